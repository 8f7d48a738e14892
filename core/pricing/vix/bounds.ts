import type { Market } from '../../market/market.ts';
import { black } from '../../numerics/black.ts';
import { linspace } from '../../numerics/quadrature.ts';
import { findMinimum } from '../../numerics/roots.ts';
import { VIX_YEARS } from '../../products/vix.ts';
import { toPoints } from '../../units.ts';
import { smileAt, totalVariance } from '../replication/static.ts';
import { dispersionOf, forwardRateDispersion } from '../variance/dispersion.ts';

/** What the index's options say of the VIX future that expires at one time, in points. */
export interface VixBounds {
  /** The forward volatility swap: thesis Proposition 2, which takes the variances before and after as independent. */
  readonly lower: number;
  /** The forward variance swap. */
  readonly upper: number;
  /** Thesis eq. 2.49, with the variance of the VIX taken from the smile. */
  readonly estimate: number;
}

/** The variance swap rate for the 30 days from a time, in points. */
export function forwardVix(market: Market, years: number): number {
  const variance = totalVariance(market, years + VIX_YEARS) - totalVariance(market, years);
  return toPoints(Math.sqrt(Math.max(variance, 0) / VIX_YEARS));
}

/** Thesis eq. 2.47. */
export function vixBounds(market: Market, years: number): VixBounds {
  const upper = forwardVix(market, years);
  const end = years + VIX_YEARS;
  const varianceOfVariance = (time: number): number =>
    time > 0 ? totalVariance(market, time) ** 2 * Math.expm1(dispersionOf(smileAt(market, time))) : 0;
  const mean = totalVariance(market, end) - totalVariance(market, years);
  const spread = Math.max(varianceOfVariance(end) - varianceOfVariance(years), 0);
  const estimate = upper * Math.exp(-forwardRateDispersion(market, years, end) / 8);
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
