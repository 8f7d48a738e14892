import type { ReactElement } from 'react';
import type { CurveFit, FutureFit } from '#core/calibration/report.ts';
import { MATURITY, pointsAxis, VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import type { Point } from '../shared/chart/series.ts';
import { signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { byDate, settlementAxis } from './dates.ts';
import type { Session, TabProps } from './state.ts';

const ACROSS = { ...MATURITY, scale: 'linear' } as const;

const FUTURES = [
  textColumn<FutureFit>('Settles', ({ expiry }) => expiry),
  numberColumn<FutureFit>('Market', ({ market }) => market),
  numberColumn<FutureFit>('Model', ({ model }) => model),
  numberColumn<FutureFit>('Market less model', ({ basis }) => basis, signed),
];

const CURVE = [
  textColumn<CurveFit>('From', ({ start }) => start),
  textColumn<CurveFit>('To', ({ end }) => end),
  numberColumn<CurveFit>('Strip (%)', ({ stripVol }) => stripVol),
  numberColumn<CurveFit>('Model (%)', ({ modelVol }) => modelVol),
  numberColumn<CurveFit>('Model less strip', ({ modelVol, stripVol }) => modelVol - stripVol, signed),
];

const futuresOf = (session: Session | undefined, field: 'market' | 'model'): Point[] =>
  session
    ? byDate(
        session.date,
        session.report.futures,
        ({ expiry }) => expiry,
        (row) => row[field],
      )
    : [];

function stepsOf(session: Session | undefined, field: 'stripVol' | 'modelVol'): Point[] {
  const points = session
    ? byDate(
        session.date,
        session.report.curve,
        ({ end }) => end,
        (row) => row[field],
      )
    : [];
  return points.length > 0 ? [{ x: 0, y: points[0].y }, ...points] : [];
}

export function CurvesTab({ session, compared }: TabProps): ReactElement {
  const { futures, curve } = session.report;
  const rival = { name: compared?.name ?? '', colour: 'amber', dashed: true } as const;
  return (
    <Tiles columns="1fr 1fr" rows="6fr 5fr">
      <Panel
        title="VIX futures"
        note={session.report.joint && 'The model’s are before its basis, and prices include it'}
        style={futures.length === 0 ? { gridRow: '1 / -1' } : undefined}
      >
        {futures.length === 0 ? (
          <Empty title="No VIX futures">
            The market of this session had neither futures nor VIX options.
          </Empty>
        ) : (
          <Chart
            name="VIX futures of the model and the market"
            x={settlementAxis(session.date, futures)}
            y={pointsAxis('VIX (points)')}
            series={[
              { name: 'Market', kind: 'dots', colour: 'green', points: futuresOf(session, 'market') },
              { name: 'Model', kind: 'line', colour: 'blue', points: futuresOf(session, 'model') },
              { ...rival, kind: 'line', points: futuresOf(compared, 'model') },
            ]}
          />
        )}
      </Panel>
      <Panel title="Forward variance" note="From each expiry to the next, as a volatility">
        <Chart
          name="Forward variance of the model and the strip"
          x={ACROSS}
          y={VOLATILITY}
          series={[
            {
              name: 'Strip’s log contract',
              kind: 'step',
              colour: 'green',
              points: stepsOf(session, 'stripVol'),
            },
            { name: 'Model’s swap', kind: 'step', colour: 'blue', points: stepsOf(session, 'modelVol') },
            { ...rival, kind: 'step', points: stepsOf(compared, 'modelVol') },
          ]}
        />
      </Panel>
      {futures.length > 0 && (
        <Panel title="Futures by date" note="In VIX points" flush>
          <DataGrid name="Model futures" rows={futures} columns={FUTURES} />
        </Panel>
      )}
      <Panel title="Forward variance by interval" flush>
        <DataGrid name="Model forward variance" rows={curve} columns={CURVE} />
      </Panel>
    </Tiles>
  );
}
