import { Progress } from '@mantine/core';
import type { ReactElement } from 'react';
import { pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import { fixed } from '../shared/format.ts';
import { useCalibrationRun, type Reading } from './run.ts';

/** Each stage measures its own error, so each has its own line. */
const seriesOf = (trace: readonly Reading[]): Series[] =>
  [...new Set(trace.map(({ stage }) => stage))].map((name) => ({
    name,
    kind: 'line',
    marked: true,
    points: pointsOf(
      trace.filter(({ stage }) => stage === name),
      ({ seconds }) => seconds,
      ({ error }) => error,
    ),
  }));

/** How far the run has come, and its error falling. */
export function LiveError(): ReactElement {
  const { running, trace, failure } = useCalibrationRun();
  const error = running?.progress.error;
  return (
    <>
      {running && (
        <>
          <Progress
            size="xs"
            aria-label="Calibration"
            value={100 * running.progress.fraction}
            transitionDuration={0}
          />
          <div className="stage">
            <span>{running.progress.stage}</span>
            {error !== undefined && <b>{fixed(error)}</b>}
          </div>
        </>
      )}
      {failure && (
        <span className="bad" role="alert">
          {failure}
        </span>
      )}
      {trace.length > 0 && !failure && (
        <Chart
          name="Error of the run"
          height={164}
          legend
          x={{ ...pointsAxis('Seconds'), domain: [0, undefined] }}
          y={{ ...pointsAxis('Error (points)'), domain: [0, undefined] }}
          series={seriesOf(trace)}
        />
      )}
    </>
  );
}
