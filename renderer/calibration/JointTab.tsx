import type { ReactElement, ReactNode } from 'react';
import type { Basis, JointReport, MartingaleCheck, SwapCheck } from '#core/calibration/joint/report.ts';
import { pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { Facts, type Fact } from '../shared/Figures.tsx';
import { fixed, percent, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { byDate, settlementAxis } from './dates.ts';
import { familiesOf, type Session, type TabProps } from './state.ts';

/** Below this share of the paths, or beyond so many standard errors, a figure is marked. */
const SOUND_SAMPLE = 0.4;
const DRIFT = 3;

const MARTINGALE = [
  textColumn<MartingaleCheck>('Trading rule', ({ rule }) => rule, {
    flex: 4.5,
    wrapText: true,
    autoHeight: true,
    cellClass: 'wrapped',
  }),
  numberColumn<MartingaleCheck>(
    'Gain (bp)',
    ({ residual }) => residual,
    (gain) => signed(gain, 1),
  ),
  numberColumn<MartingaleCheck>(
    'Standard errors',
    ({ standardErrors }) => standardErrors,
    (errors) => signed(errors, 1),
    {
      minWidth: 66,
      cellClassRules: { bad: ({ value }) => Math.abs(value) > DRIFT },
    },
  ),
];

const SWAPS = [
  textColumn<SwapCheck>('Expiry', ({ expiry }) => expiry),
  numberColumn<SwapCheck>('Market log contract', ({ marketLogContract }) => marketLogContract),
  numberColumn<SwapCheck>('Model log contract', ({ modelLogContract }) => modelLogContract),
  numberColumn<SwapCheck>('Variance swap', ({ varianceSwap }) => varianceSwap),
  numberColumn<SwapCheck>(
    'Swap less log',
    ({ varianceSwap, modelLogContract }) => varianceSwap - modelLogContract,
    signed,
  ),
];

const BASIS = [
  textColumn<Basis>('VIX expiry', ({ expiry }) => expiry),
  numberColumn<Basis>('Index options', ({ indexVol }) => indexVol),
  numberColumn<Basis>('VIX options', ({ vixVol }) => vixVol),
  numberColumn<Basis>('Basis', ({ vixVol, indexVol }) => vixVol - indexVol, signed),
  numberColumn<Basis>('Ratio', ({ factor }) => factor, 4),
];

const sampleFacts = (joint: JointReport): Fact[] => [
  {
    label: 'Effective sample',
    value: percent(joint.effectiveSample),
    unit: `of ${whole(joint.paths)}`,
    tone: joint.effectiveSample < SOUND_SAMPLE ? 'bad' : undefined,
    hint: 'The number of equally weighted paths that would be as precise',
  },
  {
    label: 'Largest weight',
    value: `${fixed(joint.largestWeight, 1)} ×`,
    unit: `cap ${whole(joint.weightCap)} ×`,
    hint: 'In multiples of the mean weight',
  },
  {
    label: 'Distance from the prior',
    value: fixed(joint.distance, 3),
    unit: 'nats',
    hint: 'Relative entropy',
  },
  {
    label: 'Constraints',
    value: whole(joint.constraints),
    unit: joint.slack > 1 ? `eased ${fixed(joint.slack, 1)} ×` : 'in full',
    tone: joint.slack > 1 ? 'warn' : undefined,
  },
];

const insideFacts = (session: Session, joint: JointReport): Fact[] =>
  familiesOf(session).flatMap(({ family, symbol, fit }) => {
    const heldOut = joint.heldOut[family];
    return [
      { label: `${symbol} inside, before`, value: percent(joint.before[family]?.score.inside) },
      {
        label: `${symbol} inside, after`,
        value: percent(fit.score.inside),
        unit: `of ${whole(fit.score.quotes)}`,
      },
      {
        label: `${symbol} inside, held out`,
        value: percent(heldOut?.inside),
        unit: heldOut ? `of ${whole(heldOut.quotes)}` : 'none',
        hint: 'The share inside the spread among the strikes that were not constraints',
      },
    ];
  });

/** What the reweighting did to the prior, and the checks that it was not asked to pass. */
export function JointTab({ session }: TabProps): ReactNode {
  const { joint } = session.report;
  if (!joint) return null;
  const basisPanel = (body: ReactElement): ReactElement =>
    joint.basis.length > 0 ? body : <Empty title="No basis">It needs VIX options.</Empty>;
  return (
    <Tiles rows="minmax(290px,1fr) 1fr">
      <Tiles columns="290px 1fr 1fr">
        <Panel title="The weighted sample">
          <Facts facts={[...sampleFacts(joint), ...insideFacts(session, joint)]} />
          <p className="prose">The Pricer gives a trade’s spread across seeds.</p>
        </Panel>
        <Panel title="Basis" note="Above zero, VIX options are rich">
          {basisPanel(
            <Chart
              name="Basis between the two markets"
              x={settlementAxis(session.date, joint.basis)}
              y={pointsAxis('VIX less index (points)')}
              series={[
                {
                  name: 'Basis',
                  kind: 'bars',
                  points: byDate(
                    session.date,
                    joint.basis,
                    ({ expiry }) => expiry,
                    ({ vixVol, indexVol }) => vixVol - indexVol,
                  ),
                },
              ]}
              references={[{ y: 0 }]}
            />,
          )}
        </Panel>
        <Panel title="Basis by expiry" note="Each market’s 30-day volatility, in %" flush>
          {basisPanel(<DataGrid name="Basis by expiry" rows={joint.basis} columns={BASIS} />)}
        </Panel>
      </Tiles>
      <Tiles columns="1fr 1fr">
        <Panel
          title="Martingale conditions not fitted"
          note={`Beyond ${DRIFT} standard errors is a drift`}
          flush
        >
          <DataGrid name="Martingale checks" rows={joint.martingale} columns={MARTINGALE} />
        </Panel>
        <Panel title="Variance swap against the log contract" note="In %; the gap is the jumps’" flush>
          <DataGrid name="Swap checks" rows={joint.swaps} columns={SWAPS} />
        </Panel>
      </Tiles>
    </Tiles>
  );
}
