/** What `voldesk history` prints for people. */
import { counted, level, percent } from '#core/figures.ts';
import type { Study } from '#core/risk/history/closes.ts';
import type { CorrelationHistory } from '#core/risk/history/correlation.ts';
import type { Cone, RealisedHistory } from '#core/risk/history/realised.ts';
import type { RollBacktest } from '#core/risk/history/rolls.ts';
import type { RebalancedHedge, SimulatedHedge } from '#core/risk/history/simulated-hedge.ts';
import type { StripHedge } from '#core/risk/history/strip-hedge.ts';
import { fixed, oneLine, table } from '../text.ts';
import {
  CONE,
  CORRELATIONS,
  HEDGE_DAYS,
  HEDGES,
  percentiles,
  realisedColumns,
  ROLL_SUMMARY,
  ROLLS,
} from './sheets.ts';

const title = (what: string, { underlying, from, to, synthetic }: Study): string =>
  oneLine(`${what} ${underlying}, ${from} to ${to}${synthetic ? ' (synthetic data)' : ''}`);

const paragraphs = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join('\n\n');

type Fact = readonly [label: string, value: string, remark?: string];

const facts = (rows: readonly Fact[]): string =>
  table(
    rows.filter(([, value]) => value !== ''),
    [
      { heading: '', cell: ([label]) => label },
      { heading: '', cell: ([, value]) => value, align: 'right' },
      { heading: '', cell: ([, , remark]) => remark },
    ],
  );

export function realisedReport(history: RealisedHistory, listed: boolean): string {
  const { window, volIndex, premium, days } = history;
  const latest = days.findLast(({ realised }) => realised !== undefined);
  return paragraphs(
    title('Realised volatility of', history),
    facts([
      [`Last ${window} returns`, fixed(latest?.realised, 2), `vol points, to ${latest?.date}`],
      [volIndex, fixed(latest?.implied, 2), 'on that day'],
      ['Variance swap of that length', fixed(history.swapRate, 2), 'on the valuation date'],
    ]),
    table(
      [history.realised],
      [
        { heading: 'Windows', cell: (row) => row.count, decimals: 0 },
        { heading: 'Mean', cell: (row) => row.mean, decimals: 2 },
        ...percentiles(2),
      ],
    ),
    premium &&
      facts([
        [`Mean ${volIndex}`, fixed(premium.meanImplied, 2), `over ${counted(premium.days, 'day')}`],
        ['Mean realised in the next 30 days', fixed(premium.meanRealised, 2)],
        ['Variance risk premium', fixed(premium.mean, 2), 'vol points'],
        ['', fixed(premium.meanVariance, 1), 'variance points'],
        ['Days with a positive premium', percent(premium.sharePositive)],
        ['Worst', fixed(premium.worst.premium, 2), `from ${premium.worst.date}`],
      ]),
    listed && table(days, realisedColumns(volIndex)),
  );
}

export const coneReport = (cone: Cone): string =>
  paragraphs(
    title('Volatility cone of', cone),
    table(cone.windows, CONE),
    cone.windows.some(({ swapRate }) => swapRate) &&
      `In vol points. The variance swaps are those of ${cone.date}.`,
  );

export const correlationReport = (history: CorrelationHistory): string =>
  paragraphs(
    title(`Daily log returns of ${history.volIndex} and`, history),
    table(history.correlations, CORRELATIONS),
  );

export const rollReport = (test: RollBacktest, listed: boolean): string =>
  paragraphs(
    [
      title(`${test.id}, ${test.side}: payoffs in ${test.currency} on`, test),
      ...test.notes.map(oneLine),
    ].join('\n'),
    table([test], ROLL_SUMMARY),
    listed && table(test.rolls, ROLLS),
  );

export function stripReport(hedge: StripHedge): string {
  const { final, missing, strip, vegaNotional } = hedge;
  const amount = (label: string, value: number): Fact => [
    label,
    fixed(value, 0),
    `${fixed(value / vegaNotional, 3).padStart(8)} vol points`,
  ];
  return paragraphs(
    [
      title('A long variance swap and its hedge on', hedge),
      `Struck at ${fixed(hedge.strike, 2)} for ${fixed(vegaNotional, 0)} vega; it realised ${fixed(hedge.realisedVol, 2)}.`,
      `The strip is ${counted(strip.length, 'option')} sold, from ${level(strip[0].strike)} to ${level(strip.at(-1)?.strike)}.`,
    ].join('\n'),
    facts([
      amount('Swap', final.swap),
      amount('Options', final.options),
      amount('Futures', final.futures),
      amount('Error', final.error),
      amount('  Cubic term', final.cubic),
      amount('  Missing strikes', final.missingStrikes),
      amount('  Basis of futures to closes', final.basis),
      amount('  The rest', final.rest),
    ]),
    [
      `The missing strikes were worth ${fixed(missing.price, 0)} at the start, and ${fixed(missing.payoff, 0)} at expiry.`,
      `Selling the strip at its bids would have cost ${fixed(hedge.spreadCost, 0)} more.`,
    ].join('\n'),
    `Profits since the start\n${table(hedge.days, HEDGE_DAYS)}`,
  );
}

const BAR_WIDTH = 40;

function histogram({ histogram: bins }: RebalancedHedge): string {
  const tallest = Math.max(...bins.map(({ share }) => share));
  return table(bins, [
    { heading: 'Error', cell: ({ centre }) => centre, decimals: 3 },
    { heading: 'Paths %', cell: ({ share }) => 100 * share, decimals: 1 },
    { heading: '', cell: ({ share }) => '#'.repeat(Math.round((BAR_WIDTH * share) / tallest)) },
  ]);
}

export function simulationReport(result: SimulatedHedge, every: number): string {
  const { simulation, unit, price, unhedged, hedges } = result;
  const { product, days, paths, v0, kappa, theta, xi, rho } = simulation;
  const chosen = hedges.find((hedge) => hedge.every === every) ?? hedges[0];
  return paragraphs(
    [
      product === 'volatility-swap'
        ? `The Carr–Lee hedge of a long ${days}-day volatility swap, struck at ${fixed(price, 3)}`
        : `The delta hedge of a ${simulation.strike}% timer call on a budget of ${simulation.budgetVol} for ${days} days, bought at ${fixed(price, 3)}${unit}`,
      `Synthetic data: ${counted(paths, 'path')} of Heston's model, v0 ${v0}, kappa ${kappa}, theta ${theta}, xi ${xi}, rho ${rho}`,
      `Errors are in ${unit}. Unhedged, the standard deviation is ${fixed(unhedged.stdDev, 3)}.`,
    ].join('\n'),
    table(hedges, HEDGES),
    table(chosen.parts, [
      { heading: `Rebalanced every ${every === 1 ? 'day' : `${every} days`}`, cell: (part) => part.name },
      { heading: 'Mean', cell: (part) => part.mean, decimals: 3 },
      { heading: 'Std dev', cell: (part) => part.stdDev, decimals: 3 },
    ]),
    histogram(chosen),
  );
}
