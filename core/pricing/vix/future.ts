import type { Market } from '../../market/market.ts';
import { interpolate } from '../../numerics/search.ts';
import { signOf } from '../../products/terms.ts';
import type { Trade } from '../../products/trade.ts';
import {
  quotedVixFuture,
  VIX_FUTURE_MULTIPLIER,
  type VixFuture,
  vixExpiryOf,
  VIX_YEARS,
} from '../../products/vix.ts';
import { unlessRefused } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { yearsUntil } from '../../time/moment.ts';
import { type Estimate, type Setting, VAR_POINTS, VOL_POINTS, type Working } from '../pricer.ts';
import { noteDates } from '../replication/extrapolation.ts';
import { forwardVix, impliedFuture, type VixBounds, vixBounds } from './bounds.ts';

/** A market may hold VIX quotes and nothing of the index. */
const hasSurface = (market: Market): boolean => unlessRefused(() => market.surface()) !== undefined;

/** The future for a date that has no quote. */
function estimateFuture(market: Market, years: number, working?: Working): number {
  const quotes = [...market.vix().futures];
  const times = quotes.map(([expiry]) => yearsUntil(market, expiry, 'AM'));
  const levels = quotes.map(([, level]) => level);
  const between = years > times[0] && years < times[times.length - 1];
  if (between || (quotes.length > 0 && !hasSurface(market))) {
    const how = between ? 'interpolated between the quoted ones' : 'extrapolated flat from the nearest';
    working?.warn(`No future is quoted for this date, so it is ${how}.`);
    return interpolate(times, levels, years);
  }
  const upper = forwardVix(market, years);
  const byQuote = (nearest: number): ReturnType<typeof impliedFuture> => {
    // The nearest quote's convexity and basis go on beyond it, and fade towards today.
    const ratio = levels[nearest] / Math.max(forwardVix(market, times[nearest]), 0.5 * levels[nearest]);
    const share = years < times[nearest] ? years / times[nearest] : 1;
    return { future: upper * (1 + share * (ratio - 1)), source: 'the nearest quoted future' };
  };
  const { future, source } =
    quotes.length > 0 ? byQuote(years < times[0] ? 0 : quotes.length - 1) : impliedFuture(market, years);
  if (working) {
    working.step('forwardVariance', 'Forward variance over its 30 days', upper * upper, VAR_POINTS);
    working.step(
      'varianceOfVix',
      'Variance of the VIX, less any basis',
      upper * upper - future * future,
      VAR_POINTS,
    );
    noteDates(working, market, years, years + VIX_YEARS);
    working.warn(
      'No future is quoted for this date. It is estimated as √(forward variance − variance of the VIX), with the ' +
        `latter from ${source}.`,
    );
  }
  return future;
}

/** The quote where there is one, and otherwise the estimate of thesis eq. 2.49. */
export function futureOf(market: Market, expiry: IsoDate, years: number, working?: Working): number {
  const quoted = quotedVixFuture(market, expiry);
  const future = quoted ?? estimateFuture(market, years, working);
  working?.step(
    'future',
    quoted === undefined ? 'Future, estimated' : 'Future, as quoted',
    future,
    VOL_POINTS,
  );
  return future;
}

/** The terms with which to let time pass: a VIX contract that expires meanwhile settles on today's future. */
export function settlingOnFuture(
  trade: Trade,
  { contract, market }: Pick<Setting, 'contract' | 'market'>,
): Trade {
  if (contract.settled || (trade.product !== 'vix-future' && trade.product !== 'vix-option')) return trade;
  return { ...trade, finalLevel: futureOf(market, vixExpiryOf(trade), contract.times()[0]) };
}

/** Undefined where the market holds no options on the index. */
export function compareBounds(
  working: Working,
  market: Market,
  years: number,
  future: number,
): VixBounds | undefined {
  if (!hasSurface(market)) return undefined;
  const bounds = vixBounds(market, years);
  working.compare('upperBound', 'Upper bound: the forward variance swap', bounds.upper, VOL_POINTS);
  working.compare('lowerBound', 'Lower bound: the forward volatility swap', bounds.lower, VOL_POINTS);
  working.compare('convexity', 'Convexity: upper bound less future', bounds.upper - future, VOL_POINTS);
  working.compare(
    'impliedFuture',
    'Estimate: √(forward variance − variance of the VIX)',
    bounds.estimate,
    VOL_POINTS,
  );
  return bounds;
}

export const aboveBound = (future: number, upper: number): string =>
  `The VIX future, ${future.toFixed(2)}, is above its bound of ${upper.toFixed(2)}, the forward variance swap rate ` +
  "from the index's options";

export function priceVixFuture(trade: VixFuture, { contract, market, working }: Setting): Estimate {
  const [years] = contract.times();
  const future = futureOf(market, vixExpiryOf(trade), years, working);
  if (working) {
    working.step('strike', 'Traded level', trade.strike, VOL_POINTS);
    const size = signOf(trade) * (trade.quantity ?? 1) * VIX_FUTURE_MULTIPLIER;
    working.step(
      'size',
      'Quantity × 1,000, negative for a short; margined, so not discounted',
      size,
      'a vol point',
    );
    const bounds = compareBounds(working, market, years, future);
    if (bounds && future > bounds.upper + 0.005) {
      working.warn(
        `${aboveBound(future, bounds.upper)}. The two markets trade with a basis, and the strip's far wings are uncertain.`,
      );
    }
  }
  return { presentValue: contract.payoff(future, 1), fairStrike: future };
}
