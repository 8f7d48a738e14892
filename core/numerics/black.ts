import { millsRatio, normalCdf, normalDensity, SQRT_TWO_PI } from './normal.ts';

export type OptionType = 'call' | 'put';

export const intrinsic = (type: OptionType, level: number, strike: number): number =>
  Math.max(type === 'call' ? level - strike : strike - level, 0);

/** Below this half deviation the two terms of Black's formula cancel, and a series takes over. */
const SERIES_BELOW = 0.02;

/** millsRatio(h − t) − millsRatio(h + t), by its odd Taylor terms in t. */
function millsDifference(h: number, t: number): number {
  let lower = millsRatio(h);
  let derivative = 1 - h * lower;
  let power = t;
  let sum = 0;
  for (let order = 1; order <= 7; order += 2) {
    sum += derivative * power;
    lower = order * lower - h * derivative;
    derivative = (order + 1) * derivative - h * lower;
    power *= (t * t) / ((order + 1) * (order + 2));
  }
  return 2 * sum;
}

/**
 * The undiscounted out-of-the-money price on a unit forward: the put where k = ln(strike / forward)
 * is negative, otherwise the call. `deviation` is volatility × √years.
 */
export function blackOutOfTheMoney(k: number, deviation: number): number {
  if (!(deviation > 0)) return 0;
  const h = Math.abs(k) / deviation;
  const t = deviation / 2;
  const scale = Math.exp(0.5 * (k - h * h - t * t)) / SQRT_TWO_PI;
  if (t < SERIES_BELOW) return scale === 0 ? 0 : scale * millsDifference(h, t);
  if (h >= t) return scale * (millsRatio(h - t) - millsRatio(h + t));
  return Math.exp(Math.min(k, 0)) * normalCdf(t - h) - scale * millsRatio(h + t);
}

/** The derivative of a unit-forward price with respect to `deviation`. */
export const blackVega = (k: number, deviation: number): number =>
  normalDensity(deviation / 2 - k / deviation);

/** Black's undiscounted price. */
export function black(type: OptionType, forward: number, strike: number, deviation: number): number {
  const timeValue = strike > 0 ? forward * blackOutOfTheMoney(Math.log(strike / forward), deviation) : 0;
  return timeValue + intrinsic(type, forward, strike);
}

/** The size of the out-of-the-money option's forward delta. */
export const outOfTheMoneyDelta = (k: number, deviation: number): number =>
  normalCdf((k < 0 ? -1 : 1) * (deviation / 2 - k / deviation));
