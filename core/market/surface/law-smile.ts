import { impliedDeviation } from '../../numerics/implied-vol.ts';
import { clamp } from '../../numerics/search.ts';
import { once } from '../lazy.ts';
import type { Smile } from '../market.ts';
import type { Law } from './law.ts';

/** Where an option is worth less than this share of its strike or forward, its volatility is continued, not implied. */
const FAINT = 1e-9;

interface FarWing {
  readonly k: number;
  readonly variance: number;
  readonly slope: number;
}

export function lawSmile(law: Law, years: number, quotedRange: Smile['quotedRange']): Smile {
  const outOfTheMoney = (k: number): number => law.outOfTheMoney(Math.exp(k));
  const isFaint = (k: number, price: number): boolean => price <= FAINT * Math.exp(Math.min(k, 0));
  const deviation = (k: number, price = outOfTheMoney(k)): number => impliedDeviation(k, price) ?? 0;

  /** Total variance goes on in a straight line, inside Lee's bound on its slope. */
  const farWing = (end: number): FarWing => {
    let [k, far] = [0, Math.log(end)];
    for (let step = 0; step < 40; step++) {
      const middle = (k + far) / 2;
      if (isFaint(middle, outOfTheMoney(middle))) far = middle;
      else k = middle;
    }
    const variance = deviation(k) ** 2;
    return { k, variance, slope: clamp((variance - deviation(0.8 * k) ** 2) / Math.abs(0.2 * k), 0, 1) };
  };
  const [left, right] = [once(() => farWing(law.lowest)), once(() => farWing(law.highest))];

  return {
    years,
    quotedRange,
    outOfTheMoney,
    vol(k) {
      const price = outOfTheMoney(k);
      if (!isFaint(k, price)) return deviation(k, price) / Math.sqrt(years);
      const wing = k < 0 ? left() : right();
      return Math.sqrt((wing.variance + wing.slope * Math.abs(k - wing.k)) / years);
    },
    cumulative: (k) => law.cumulative(Math.exp(k)),
    density(k) {
      const x = Math.exp(k);
      return x < law.highest ? x * law.density(x) : 0;
    },
  };
}
