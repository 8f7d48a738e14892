import type { Market } from '../../market/market.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { type Grid, gridOf, toMinutes } from './grid.ts';
import type { Order } from './sampler.ts';
import type { SlowYears } from './timer.ts';

/** The second trial strike, over the first. */
const STRIKE_STEP = 1.005;

export const strikesAt = (strike: number): [number, number] => [strike / STRIKE_STEP, strike * STRIKE_STEP];

/** A timer's paths go on for at least a week of fixings. */
const LEAST_YEARS = 7 / DAYS_PER_YEAR;

export function planOf(
  trade: Trade,
  contract: Contract,
  market: Market,
  slowYears: SlowYears,
): { order: Order; grid: Grid } {
  let times = contract.times();
  let until: number | undefined;
  if (contract.timer) {
    const period = contract.continuous
      ? 0
      : (times[times.length - 1] - times[0]) / Math.max(times.length - 1, 1);
    const years = times[0] + Math.max(slowYears(contract.timer.budgetLeft, period), LEAST_YEARS);
    times = times.filter((time) => time <= years);
    until = toMinutes(times[times.length - 1]);
  }
  const strikes = contract.strikePower && 'strike' in trade ? strikesAt(trade.strike || 20) : undefined;
  return { order: { trade, until, strikes }, grid: gridOf(trade, contract, times, market) };
}
