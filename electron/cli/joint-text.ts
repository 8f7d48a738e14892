import type { JointReport } from '#core/calibration/joint/report.ts';
import { fixed, table } from './text.ts';

const percent = (share: number): string => `${fixed(100 * share, 1)}%`;

function sampleTable(joint: JointReport, underlying: string): string {
  const { before, heldOut } = joint;
  const rows: [string, string | undefined][] = [
    ['Paths', fixed(joint.paths, 0)],
    ['Constraints', fixed(joint.constraints, 0)],
    ['Effective sample', percent(joint.effectiveSample)],
    [`Largest weight, capped at ${joint.weightCap}`, fixed(joint.largestWeight, 1)],
    ['Distance from the prior, nats', fixed(joint.distance, 3)],
    [`${underlying} inside before weighting`, percent(before.index.score.inside)],
    ['VIX inside before weighting', before.vix && percent(before.vix.score.inside)],
    [`${underlying} inside at strikes not fitted`, heldOut.index && percent(heldOut.index.inside)],
    ['VIX inside at strikes not fitted', heldOut.vix && percent(heldOut.vix.inside)],
  ];
  return table(
    rows.filter(([, value]) => value !== undefined),
    [
      { heading: 'Weighted paths', cell: ([label]) => label },
      { heading: 'Value', cell: ([, value]) => value, align: 'right' },
    ],
  );
}

/** What the reweighting did, and the checks on it. */
export const jointTables = (joint: JointReport, underlying: string): string[] => [
  sampleTable(joint, underlying),
  table(joint.swaps, [
    { heading: 'Rate to', cell: ({ expiry }) => expiry },
    { heading: 'Log contract, market', cell: (row) => row.marketLogContract, decimals: 2 },
    { heading: 'Log contract, model', cell: (row) => row.modelLogContract, decimals: 2 },
    { heading: 'Variance swap', cell: (row) => row.varianceSwap, decimals: 2 },
  ]),
  ...(joint.basis.length === 0
    ? []
    : [
        table(joint.basis, [
          { heading: '30 days after', cell: ({ expiry }) => expiry },
          { heading: `${underlying} options`, cell: (row) => row.indexVol, decimals: 2 },
          { heading: 'VIX options', cell: (row) => row.vixVol, decimals: 2 },
          { heading: 'Basis factor', cell: (row) => row.factor, decimals: 3 },
        ]),
      ]),
  table(joint.martingale, [
    { heading: 'Trading rule that was not fitted', cell: ({ rule }) => rule },
    { heading: 'Gain, bp', cell: (row) => row.residual, decimals: 1 },
    { heading: 'Standard errors', cell: (row) => row.standardErrors, decimals: 1 },
  ]),
];
