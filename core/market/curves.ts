import { countAtOrBelow, interpolate } from '../numerics/search.ts';
import { type Moment, yearsUntil } from '../time/moment.ts';
import type { RateEstimate } from './quotes/parity.ts';

/** A function of time in years. */
export type Curve = (years: number) => number;

export interface ForwardPoint {
  readonly years: number;
  readonly forward: number;
}

/** Flat forward rates between the points; the first and last zero rates go on outside them. */
function discountThrough(times: readonly number[], rates: readonly number[]): Curve {
  const exponents = rates.map((rate, i) => rate * times[i]);
  return (years) => {
    const outside = years <= times[0] || years >= times[times.length - 1];
    return Math.exp(
      outside ? -interpolate(times, rates, years) * years : -interpolate(times, exponents, years),
    );
  };
}

/** Undefined for a map with no dates. */
export function givenDiscount(rate: number | Record<string, number>, now: Moment): Curve | undefined {
  if (typeof rate === 'number') return (years) => Math.exp(-rate * years);
  const dates = Object.keys(rate).sort();
  if (dates.length === 0) return undefined;
  const times = dates.map((date) => yearsUntil(now, date));
  const rates = dates.map((date) => rate[date]);
  return discountThrough(times, rates);
}

/** How far zero rates a year apart may be expected to differ, and how far any rate lies from zero. */
const RATE_DRIFT = 0.01;
const RATE_SIZE = 0.05;

/**
 * To a tenth of a basis point or finer, and never by more than a hundredth of its standard error.
 * Without this an edit to one quote would stir the last digits of every expiry, and all would be refitted.
 */
function rounded(rate: number, error: number): number {
  const steps = 10 ** Math.max(Math.ceil(Math.log10(50 / error)), 5);
  return Math.round(rate * steps) / steps;
}

/**
 * Parity says little about a short expiry's rate, so each is the average of all, weighted by their
 * precision and nearness. `error` is that of the best-known rate.
 */
export function pooledDiscount(estimates: readonly RateEstimate[]): { discount: Curve; error: number } {
  let bestPrecision = 0;
  const rates = estimates.map(({ years }) => {
    let [sum, precision] = [0, 1 / RATE_SIZE ** 2];
    for (const other of estimates) {
      const weight = 1 / (other.error ** 2 + (RATE_DRIFT * (other.years - years)) ** 2);
      sum += weight * other.rate;
      precision += weight;
    }
    bestPrecision = Math.max(bestPrecision, precision);
    return rounded(sum / precision, 1 / Math.sqrt(precision));
  });
  const times = estimates.map(({ years }) => years);
  return { discount: discountThrough(times, rates), error: 1 / Math.sqrt(bestPrecision) };
}

/** Under this span the forwards' noise outweighs their slope. */
const SHORTEST_CARRY_YEARS = 0.04;

/** The dividend yield that the forwards imply, over the whole span of their expiries. */
export function impliedYield(points: readonly ForwardPoint[], discount: Curve): number | undefined {
  const [first, last] = [points[0], points[points.length - 1]];
  if (points.length < 2 || last.years - first.years < SHORTEST_CARRY_YEARS) return undefined;
  const prepaid = ({ years, forward }: ForwardPoint): number => forward * discount(years);
  return Math.log(prepaid(first) / prepaid(last)) / (last.years - first.years);
}

/** Log-linear through the points, which start at time zero; beyond them, the rate less the yield. */
export function forwardThrough(
  points: readonly ForwardPoint[],
  discount: Curve,
  dividendYield: number,
): Curve {
  const times = points.map(({ years }) => years);
  return (years) => {
    const next = countAtOrBelow(times, years);
    if (next === 0) return points[0].forward;
    const from = points[next - 1];
    const elapsed = years - from.years;
    if (next === points.length) {
      return from.forward * (discount(from.years) / discount(years)) * Math.exp(-dividendYield * elapsed);
    }
    return from.forward * (points[next].forward / from.forward) ** (elapsed / (times[next] - from.years));
  };
}
