import type { ReactElement } from 'react';
import type { CorrelationFit, JumpShare } from '#core/calibration/report.ts';
import type { Selection } from '#core/calibration/settings.ts';
import { Facts, type Fact } from '../shared/Figures.tsx';
import { counted, duration, level, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid, gridHeight } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { MODELS, WEIGHTS, type Session, type TabProps } from './state.ts';

const JUMPS = [
  textColumn<JumpShare>('From', ({ start }) => start),
  textColumn<JumpShare>('To', ({ end }) => end),
  numberColumn<JumpShare>('Forward variance', ({ forwardVariance }) => forwardVariance, 4),
  numberColumn<JumpShare>('Diffusion', ({ diffusionVariance }) => diffusionVariance, 4),
  numberColumn<JumpShare>('Jumps', ({ jumpVariance }) => jumpVariance, 4),
  numberColumn<JumpShare>(
    'Share of jumps (%)',
    ({ jumpVariance, forwardVariance }) => (100 * jumpVariance) / forwardVariance,
    1,
  ),
  numberColumn<JumpShare>('Swap less log contract (%)', ({ jumpContribution }) => jumpContribution, signed, {
    headerTooltip: 'What jumps add to the variance swap rate, in percent of it',
  }),
];

const CORRELATIONS = [
  textColumn<CorrelationFit>('Days counted', ({ condition }) => condition, { flex: 3 }),
  numberColumn<CorrelationFit>('Model', ({ model }) => model),
  numberColumn<CorrelationFit>('Historical', ({ historical }) => historical),
  numberColumn<CorrelationFit>('Historical days', ({ historicalDays }) => historicalDays, 0),
];

function describe({ expiries, minDays, maxDays, minDelta }: Selection): string {
  const dates = Array.isArray(expiries)
    ? counted(expiries.length, 'picked date')
    : `${expiries === 'all' ? 'All' : 'Monthly'}, ${minDays}–${maxDays} days`;
  return `${dates}, delta ≥ ${level(100 * minDelta)}%`;
}

function factsOf({ settings, underlying, report }: Session): Fact[] {
  const count = (table: object): string => whole(Object.keys(table).length);
  return [
    { label: 'Model', value: MODELS[settings.model] },
    { label: underlying, value: describe(settings.index) },
    ...(report.vix ? [{ label: 'VIX', value: describe(settings.vix) }] : []),
    { label: 'Weights', value: WEIGHTS[settings.weights ?? 'own'] },
    { label: 'Locks', value: count(settings.locks) },
    { label: 'Own bounds', value: count(settings.bounds) },
    { label: 'Start', value: Object.keys(settings.start).length > 0 ? 'An earlier session' : 'None given' },
    { label: 'Seed', value: `${settings.seed}` },
    { label: 'Paths', value: settings.paths ? whole(settings.paths) : 'Automatic' },
  ];
}

export function DiagnosticsTab({ session }: TabProps): ReactElement {
  const { diagnostics, joint } = session.report;
  const whose = joint ? 'Of the prior. ' : '';
  return (
    <Tiles columns="1fr 360px">
      {diagnostics ? (
        <Tiles rows={`1fr ${gridHeight(diagnostics.correlations.length)}`}>
          <Panel
            title="Diffusion and jumps"
            note={`${whose}Variances as decimals, as in Cont and Kokholm’s Tables 6 and 7`}
            flush
          >
            <DataGrid name="Diffusion and jumps" rows={diagnostics.jumps} columns={JUMPS} />
          </Panel>
          <Panel
            title="Correlation of index and VIX"
            note={`${whose}Of daily moves; history needs the closes of both`}
            flush
          >
            <DataGrid name="Conditional correlation" rows={diagnostics.correlations} columns={CORRELATIONS} />
          </Panel>
        </Tiles>
      ) : (
        <Panel title="Diffusion and jumps">
          <Empty title="Heston has no jumps">
            Its variance swap equals its log contract. Calibrate Cont–Kokholm to see what jumps add.
          </Empty>
        </Panel>
      )}
      <Tiles rows="auto 1fr">
        <Panel title="Settings">
          <Facts facts={factsOf(session)} />
        </Panel>
        <Panel title="Timings">
          <Facts
            facts={session.timings.map(({ stage, milliseconds }) => ({
              label: stage,
              value: duration(milliseconds),
            }))}
          />
        </Panel>
      </Tiles>
    </Tiles>
  );
}
