import { leastSquares } from '../../numerics/least-squares.ts';
import type { Slice } from '../market.ts';

/**
 * A slice of Gatheral and Jacquier's SSVI. It is the shape that the fitted density follows where no
 * quote speaks. The wings are the slopes of total variance far out, over the at-the-money deviation.
 */
export interface Reference {
  readonly deviation: number;
  readonly putWing: number;
  readonly callWing: number;
}

/** What is assumed of a smile as far as its quotes leave it open. */
export interface Expectation {
  /** The put wing less the call wing, and their product. */
  readonly skew: number;
  readonly curvature: number;
}

export const INDEX_SMILE: Expectation = { skew: 0.75, curvature: 0.2 };
export const VIX_SMILE: Expectation = { skew: -0.7, curvature: 0.05 };

export function referenceDeviation({ deviation, putWing, callWing }: Reference, k: number): number {
  const z = k / deviation;
  const tilted = 1 + (callWing - putWing) * z;
  return deviation * Math.sqrt((tilted + Math.sqrt(tilted * tilted + 4 * putWing * callWing * z * z)) / 2);
}

const LEAST_WING = 1e-4;
const STEEPEST_PUT_SLOPE = 1;
const STEEPEST_CALL_SLOPE = 0.6;

/** Inside the conditions for a positive density (Gatheral and Jacquier 2014, theorem 4.2). */
function admissible({ deviation, putWing, callWing }: Reference): Reference {
  const put = Math.min(putWing, STEEPEST_PUT_SLOPE / deviation);
  const call = Math.min(callWing, STEEPEST_CALL_SLOPE / deviation);
  const scale = Math.min(1, Math.sqrt(2 / ((put + call) * Math.max(put, call))));
  return { deviation, putWing: scale * put, callWing: scale * call };
}

const SAMPLED_QUOTES = 24;
/** A relative miss in volatility beyond this counts less and less, so that one wild quote cannot steer. */
const ORDINARY_MISS = 0.05;
const CURVATURE_PULL = 0.05;
const SKEW_PULL = 0.002;

/** At most so many of the items, both ends included. */
export function evenSample<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

export function fitReference({ quotes, forward, years }: Slice, expected: Expectation): Reference {
  const sample = evenSample(quotes, SAMPLED_QUOTES);
  const count = sample.length;
  const ks = sample.map(({ strike }) => Math.log(strike / forward));
  const mids = sample.map(({ bidVol, askVol }) => ((bidVol + askVol) / 2) * Math.sqrt(years));
  const doubts = sample.map(({ bidVol, askVol }) =>
    Math.hypot(1, (askVol - bidVol) / (askVol + bidVol) / ORDINARY_MISS),
  );
  const nearest = ks.reduce((best, k, i) => (Math.abs(k) < Math.abs(ks[best]) ? i : best), 0);
  const toReference = ([level, putWing, callWing]: readonly number[]): Reference => ({
    deviation: level * mids[nearest],
    putWing,
    callWing,
  });
  const { x } = leastSquares({
    start: [1, 0.2 + Math.max(expected.skew, 0), 0.2 + Math.max(-expected.skew, 0)],
    lower: [0.2, LEAST_WING, LEAST_WING],
    upper: [5, 1.4, 1.4],
    maxSteps: 20,
    tolerance: 1e-3,
    residuals(x) {
      const reference = toReference(x);
      const residuals = new Float64Array(count + 2);
      for (let i = 0; i < count; i++) {
        const miss = (referenceDeviation(reference, ks[i]) / mids[i] - 1) / doubts[i];
        residuals[i] = miss / Math.sqrt(count * Math.sqrt(1 + (miss / ORDINARY_MISS) ** 2));
      }
      residuals[count] = CURVATURE_PULL * (x[1] * x[2] - expected.curvature);
      residuals[count + 1] = SKEW_PULL * (x[1] - x[2] - expected.skew);
      return residuals;
    },
  });
  return admissible(toReference(x));
}

/** Expiries this far apart in log time share much of their wings. */
const KINSHIP = 0.3;
const FULL_REACH = 5;

/**
 * References for all expiries of an index, from their `own`. Each wing is averaged over neighbouring
 * expiries, by how far their quotes reach into it, so that a thinly quoted expiry borrows from a rich one;
 * and no wing is thinner than the one before.
 */
export function poolReferences(slices: readonly Slice[], own: readonly Reference[]): Reference[] {
  const pooled = (wing: 'putWing' | 'callWing', years: number): number => {
    let [sum, total] = [0, 0];
    slices.forEach((other, j) => {
      const { strike } = other.quotes[wing === 'putWing' ? 0 : other.quotes.length - 1];
      const reach = ((wing === 'putWing' ? -1 : 1) * Math.log(strike / other.forward)) / own[j].deviation;
      const distance = Math.log(other.years / years) / KINSHIP;
      const weight = Math.min(Math.max(reach, 0.5), FULL_REACH) ** 3 / (1 + distance * distance) ** 2;
      sum += weight * own[j][wing];
      total += weight;
    });
    return sum / total;
  };
  let before: Reference = { deviation: 0, putWing: 0, callWing: 0 };
  return slices.map(({ years }, i) => {
    const deviation = Math.max(own[i].deviation, before.deviation);
    const wing = (side: 'putWing' | 'callWing'): number =>
      Math.max(pooled(side, years), (before[side] * before.deviation) / deviation);
    before = admissible({ deviation, putWing: wing('putWing'), callWing: wing('callWing') });
    return before;
  });
}
