import { blackOutOfTheMoney, blackVega, intrinsic, type OptionType } from './black.ts';
import { SQRT_TWO_PI } from './normal.ts';

/** A start from the price's leading term: linear at the money, Gaussian far from it. */
function firstGuess(k: number, price: number): number {
  const symmetric = price * Math.exp(-k / 2);
  return Math.max(SQRT_TWO_PI * symmetric, Math.abs(k) / Math.sqrt(1 - 2 * Math.log(symmetric)));
}

/** The inverse of `blackOutOfTheMoney`; undefined where no volatility gives the price. */
export function impliedDeviation(k: number, price: number, guess?: number): number | undefined {
  if (!(price > 1e-300 && price < Math.exp(Math.min(k, 0)))) return undefined;
  let low = 0;
  let high = Infinity;
  let deviation = guess ?? firstGuess(k, price);
  for (let step = 0; step < 100; step++) {
    const value = blackOutOfTheMoney(k, deviation);
    if (value < price) low = deviation;
    else high = deviation;
    // Halley's method on the log price, which stays well scaled far out of the money.
    const slope = blackVega(k, deviation) / value;
    const newton = Math.log(price / value) / slope;
    const curvature = (k * k) / (deviation * deviation * deviation) - deviation / 4 - slope;
    const move = newton / Math.max(1 + 0.5 * newton * curvature, 0.25);
    // Each step triples the digits, so one this small leaves only rounding.
    if (Math.abs(move) <= 3e-6 * deviation) return deviation + move;
    deviation += move;
    if (!(deviation > low && deviation < high)) deviation = high === Infinity ? 2 * low : (low + high) / 2;
  }
  return undefined;
}

/** Black volatility, as a decimal, of an undiscounted price; undefined where there is none. */
export function impliedVol(
  type: OptionType,
  price: number,
  forward: number,
  strike: number,
  years: number,
): number | undefined {
  if (!(years > 0)) return undefined;
  const deviation = impliedDeviation(
    Math.log(strike / forward),
    (price - intrinsic(type, forward, strike)) / forward,
  );
  return deviation === undefined ? undefined : deviation / Math.sqrt(years);
}
