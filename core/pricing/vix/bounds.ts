import type { Closes } from '../../market/data.ts';
import { byTime } from '../../market/lazy.ts';
import type { Market } from '../../market/market.ts';
import { black } from '../../numerics/black.ts';
import { dot } from '../../numerics/linear.ts';
import { linspace } from '../../numerics/quadrature.ts';
import { findMinimum } from '../../numerics/roots.ts';
import { VIX_YEARS } from '../../products/vix.ts';
import { toPoints } from '../../units.ts';
import { perObject } from '../cache.ts';
import { smileAt, totalVariance } from '../replication/static.ts';
import { dispersionOf, forwardRateDispersion } from '../variance/dispersion.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';

/** What the index's options say of the VIX future that expires at one time, in points. */
export interface VixBounds {
  /** The forward volatility swap: thesis Proposition 2, which takes the variances before and after as independent. */
  readonly lower: number;
  /** The forward variance swap. */
  readonly upper: number;
  /** Thesis eq. 2.49, which needs no quote of a future. */
  readonly estimate: number;
}

/** The variance swap rate for the 30 days from a time, in points. */
export function forwardVix(market: Market, years: number): number {
  const variance = totalVariance(market, years + VIX_YEARS) - totalVariance(market, years);
  return toPoints(Math.sqrt(Math.max(variance, 0) / VIX_YEARS));
}

const HISTORY_YEARS = 5;

/** The variance of ln VIX over a horizon, from recent closes; NaN where they are too few. */
const historicalSpread = perObject(({ levels }: Closes) =>
  byTime((lag) => {
    const recent = levels.slice(-HISTORY_YEARS * TRADING_DAYS_PER_YEAR - lag);
    const moves = recent.slice(lag).map((level, i) => Math.log(level / recent[i]));
    return moves.length < Math.max(TRADING_DAYS_PER_YEAR, 2 * lag) ? NaN : dot(moves, moves) / moves.length;
  }),
);

/** Thesis eq. 2.49, √(forward variance − variance of the VIX), for a lognormal VIX. */
export function impliedFuture(market: Market, years: number): { future: number; source: string } {
  const upper = forwardVix(market, years);
  const closes = market.vix().slices.length === 0 ? market.closes('VIX') : undefined;
  const lag = Math.max(Math.round(years * TRADING_DAYS_PER_YEAR), 1);
  const historical = closes
    ? historicalSpread(closes)(lag) * Math.min(years * TRADING_DAYS_PER_YEAR, 1)
    : NaN;
  if (historical >= 0) return { future: upper * Math.exp(-historical / 2), source: 'the history of the VIX' };
  const { value, source } = forwardRateDispersion(market, years, years + VIX_YEARS);
  return { future: upper * Math.exp(-value / 8), source };
}

/** Thesis eq. 2.47. */
export function vixBounds(market: Market, years: number): VixBounds {
  const upper = forwardVix(market, years);
  const end = years + VIX_YEARS;
  const varianceOfVariance = (time: number): number =>
    time > 0 ? totalVariance(market, time) ** 2 * Math.expm1(dispersionOf(smileAt(market, time))) : 0;
  const mean = totalVariance(market, end) - totalVariance(market, years);
  const spread = Math.max(varianceOfVariance(end) - varianceOfVariance(years), 0);
  const { future: estimate } = impliedFuture(market, years);
  const lower = mean > 0 ? upper * (1 + spread / mean ** 2) ** (-1 / 8) : 0;
  return { lower: Math.min(lower, estimate), upper, estimate };
}

/** Of ln VIX, under the lognormal law through the future and the forward variance: thesis eq. 2.24. */
export const vixDeviation = (future: number, upper: number): number =>
  Math.sqrt(Math.max(2 * Math.log(upper / future), 0));

/** The most that a lognormal call is worth for any future within the bounds: thesis Proposition 3, corrected. */
export function vixCallBound({ lower, upper }: VixBounds, strike: number): number {
  const call = (future: number): number =>
    future > 0 ? black('call', future, strike, vixDeviation(future, upper)) : 0;
  const futures = linspace(lower, upper, 17);
  const prices = futures.map(call);
  const best = prices.indexOf(Math.max(...prices));
  const [from, to] = [futures[Math.max(best - 1, 0)], futures[Math.min(best + 1, futures.length - 1)]];
  return to > from
    ? Math.max(prices[best], call(findMinimum((future) => -call(future), from, to)))
    : prices[best];
}
