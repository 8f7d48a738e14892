/** The tables of `voldesk history`, as printed and as saved. */
import type { ConditionalCorrelation } from '#core/market/conditional-correlation.ts';
import type { ConeWindow, RealisedDay } from '#core/risk/history/realised.ts';
import type { Roll, RollBacktest } from '#core/risk/history/rolls.ts';
import type { RebalancedHedge } from '#core/risk/history/simulated-hedge.ts';
import type { Distribution } from '#core/risk/history/statistics.ts';
import type { HedgeDay } from '#core/risk/history/strip-hedge.ts';
import type { Column } from '../text.ts';

const figure = <Row>(heading: string, cell: (row: Row) => number | undefined, decimals = 2): Column<Row> => ({
  heading,
  cell,
  decimals,
});

export const percentiles = (decimals: number): Column<Distribution>[] => [
  figure('Least', (row) => row.least, decimals),
  figure('5%', (row) => row.p5, decimals),
  figure('25%', (row) => row.p25, decimals),
  figure('Median', (row) => row.median, decimals),
  figure('75%', (row) => row.p75, decimals),
  figure('95%', (row) => row.p95, decimals),
  figure('Most', (row) => row.most, decimals),
];

export const realisedColumns = (volIndex: string): Column<RealisedDay>[] => [
  { heading: 'Date', cell: (row) => row.date },
  figure('Close', (row) => row.close),
  figure('Realised', (row) => row.realised),
  figure(volIndex, (row) => row.implied),
  figure('Next 30 days', (row) => row.ahead),
  figure('Premium', (row) => row.premium),
];

export const CONE: Column<ConeWindow>[] = [
  figure('Trading days', (row) => row.window, 0),
  figure('Windows', (row) => row.count, 0),
  ...percentiles(2),
  figure('Latest', (row) => row.latest),
  figure('Swap', (row) => row.swapRate),
  figure('Windows below it %', (row) => row.swapRank && 100 * row.swapRank, 0),
  figure('Extrapolated %', (row) => row.swapExtrapolated && 100 * row.swapExtrapolated, 1),
];

export const CORRELATIONS: Column<ConditionalCorrelation>[] = [
  { heading: 'Condition', cell: (row) => row.condition },
  figure('Days', (row) => row.days, 0),
  figure('Correlation', (row) => row.correlation, 3),
];

export const ROLL_SUMMARY: Column<RollBacktest>[] = [
  figure('Rolls', (row) => row.rolls.length, 0),
  figure('Above zero %', (row) => 100 * row.shareProfitable, 1),
  figure('Total', (row) => row.total, 0),
  figure('Mean', (row) => row.payoffs.mean, 0),
  figure('Std dev', (row) => row.payoffs.stdDev, 0),
  figure('Worst', (row) => row.payoffs.least, 0),
  figure('Median', (row) => row.payoffs.median, 0),
  figure('Best', (row) => row.payoffs.most, 0),
];

export const ROLLS: Column<Roll>[] = [
  { heading: 'Start', cell: (row) => row.start },
  { heading: 'End', cell: (row) => row.end },
  figure('First close', (row) => row.firstClose),
  figure('Last close', (row) => row.lastClose),
  figure('Strike', (row) => row.strike),
  figure('Lower', (row) => row.lower),
  figure('Upper', (row) => row.upper),
  figure('Realised', (row) => row.realisedVol),
  figure('Payoff', (row) => row.payoff, 0),
  figure('Total', (row) => row.total, 0),
];

export const HEDGE_DAYS: Column<HedgeDay>[] = [
  { heading: 'Date', cell: (row) => row.date },
  figure('Close', (row) => row.close),
  figure('Forward', (row) => row.forward),
  figure('Futures held', (row) => row.futuresHeld, 0),
  figure('Swap', (row) => row.swap, 0),
  figure('Options', (row) => row.options, 0),
  figure('Futures', (row) => row.futures, 0),
  figure('Error', (row) => row.error, 0),
  figure('Cubic', (row) => row.cubic, 0),
  figure('Missing strikes', (row) => row.missingStrikes, 0),
  figure('Basis', (row) => row.basis, 0),
  figure('Rest', (row) => row.rest, 0),
];

export const HEDGES: Column<RebalancedHedge>[] = [
  figure('Rebalanced, days', (row) => row.every, 0),
  figure('Mean', (row) => row.mean, 3),
  figure('Std error', (row) => row.standardError, 3),
  figure('Std dev', (row) => row.stdDev, 3),
  ...percentiles(3),
];
