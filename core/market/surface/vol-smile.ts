import { blackOutOfTheMoney } from '../../numerics/black.ts';
import { normalCdf, normalDensity } from '../../numerics/normal.ts';
import type { Smile, Surface } from '../market.ts';

/** The step of the differences in k, in standard deviations. */
const STEP = 0.01;

/** The smile with the given volatilities. It is free of arbitrage only if they are. */
export function volSmile(
  years: number,
  vol: (k: number) => number,
  quotedRange: Smile['quotedRange'],
): Smile {
  const root = Math.sqrt(Math.max(years, 0));
  const shapeAt = (k: number): { deviation: number; d2: number; slope: number; bend: number } => {
    const deviation = vol(k) * root;
    const step = STEP * deviation;
    const [down, up] = [vol(k - step) * root, vol(k + step) * root];
    const [slope, bend] = [(up - down) / (2 * step), (up - 2 * deviation + down) / step ** 2];
    return { deviation, d2: -k / deviation - deviation / 2, slope, bend };
  };
  return {
    years,
    quotedRange,
    vol,
    outOfTheMoney: (k) => blackOutOfTheMoney(k, vol(k) * root),
    cumulative(k) {
      if (root === 0 || !Number.isFinite(k)) return k < 0 ? 0 : 1;
      const { d2, slope } = shapeAt(k);
      return normalCdf(-d2) + normalDensity(d2) * slope;
    },
    density(k) {
      if (root === 0 || !Number.isFinite(k)) return 0;
      const { deviation, d2, slope, bend } = shapeAt(k);
      const convexity = (1 - (k * slope) / deviation) ** 2 - (deviation * slope) ** 2 / 4 + deviation * bend;
      return (normalDensity(d2) / deviation) * convexity;
    },
  };
}

export function flatSurface(vol: number): Surface {
  const strip = (years: number): number => vol * vol * Math.max(years, 0);
  return {
    nodes: [],
    smile: (years) => volSmile(years, () => vol, [-Infinity, Infinity]),
    logContract: strip,
    strip,
  };
}

const STRIP_STEP = 0.15;
const STRIP_POINTS = 40;

/**
 * A smile's log contract, as a flat smile's plus the integral of the difference in prices. That has no
 * kink at the money, so the trapezium rule on a sinh grid converges fast and is smooth in any shift.
 */
export function logContractOf(smile: Smile, scale: number): number {
  const root = Math.sqrt(smile.years);
  const flat = smile.vol(0) * root;
  let sum = 0;
  for (const side of [-1, 1]) {
    for (let i = 1; i <= STRIP_POINTS; i++) {
      const k = side * scale * Math.sinh(i * STRIP_STEP);
      const price = blackOutOfTheMoney(k, smile.vol(k) * root);
      const weight = Math.exp(-k) * scale * Math.cosh(i * STRIP_STEP) * STRIP_STEP;
      sum += weight * (price - blackOutOfTheMoney(k, flat));
      if (weight * price < 1e-13 * flat * flat || Math.abs(k) > 40) break;
    }
  }
  return flat * flat + 2 * sum;
}
