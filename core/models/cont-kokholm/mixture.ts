import { blackMixtureKernel } from '../../numerics/generated/black-mixture.ts';
import { dot } from '../../numerics/linear.ts';
import { clamp } from '../../numerics/search.ts';
import type { OptionPrices } from '../model.ts';

/** An even number of weighted lognormal laws with a mean of 1, standing for a sample of paths. */
export interface Mixture {
  readonly weights: Float64Array;
  readonly forwards: Float64Array;
  readonly deviations: Float64Array;
  /** The part of each law's variance that is a spread of forwards among its paths, and so sampled. */
  readonly spreads: Float64Array;
  readonly paths: number;
}

/** Of m, v, m², v², 1 and mv, over its paths' log forwards m and variances v. */
export const SUMS_A_CELL = 6;
const LEAST_DEVIATION = 1e-9;

/** Forwards that vary by less than this differ by rounding alone. */
const LEAST_VARIANCE = 1e-10;

/**
 * Makes the mean forward exactly 1, which keeps put–call parity. The weights do it, as a regression
 * on the forward would for every payoff at once; scaling takes up what positive weights cannot.
 */
function centre(weights: Float64Array, forwards: Float64Array): void {
  const mean = dot(weights, forwards);
  const variance = weights.reduce(
    (sum, weight, i) => sum + weight * (forwards[i] - mean) ** 2,
    LEAST_VARIANCE,
  );
  let mass = 0;
  for (let i = 0; i < weights.length; i++)
    mass += weights[i] *= Math.max(1 + ((1 - mean) * (forwards[i] - mean)) / variance, 0);
  const scale = mass / dot(weights, forwards);
  for (let i = 0; i < weights.length; i++) {
    weights[i] /= mass;
    forwards[i] *= scale;
  }
}

/** Past this variance a cell's paths are not alike, and their spread must not inflate its forward. */
const LARGEST_SPREAD = 0.25;

/**
 * Each cell of paths whose laws nearly coincide becomes two laws, with the cell's means, variances and
 * covariance of m and v: one law alone would lose the skew that the covariance carries. A thousand or
 * so then price a whole smile, to far less than the sample's own error.
 */
export function mixtureOf(sums: Float64Array, cells: number, paths: number): Mixture {
  const [weights, forwards, deviations, spreads] = [0, 0, 0, 0].map(() => new Float64Array(2 * cells));
  for (let cell = 0, at = 0; cell < cells; cell++, at += SUMS_A_CELL) {
    const count = sums[at + 4];
    const [mean, variance] = [sums[at] / count, sums[at + 1] / count];
    const spread = clamp(sums[at + 2] / count - mean * mean, 0, LARGEST_SPREAD);
    const gap = Math.min(Math.sqrt(Math.max(sums[at + 3] / count - variance * variance, 0)), variance);
    const lean =
      gap > 0
        ? clamp((sums[at + 5] / count - mean * variance) / gap, -Math.sqrt(spread), Math.sqrt(spread))
        : 0;
    const rest = Math.max(spread - lean * lean, 0);
    for (let law = 2 * cell, side = -1; side <= 1; law++, side += 2) {
      weights[law] = count / paths / 2;
      forwards[law] = Math.exp(Math.max(mean + side * lean + rest / 2, -600));
      deviations[law] = Math.max(Math.sqrt(variance + side * gap + rest), LEAST_DEVIATION);
      spreads[law] = rest;
    }
  }
  centre(weights, forwards);
  return { weights, forwards, deviations, spreads, paths };
}

/** Eq. 25 for a whole smile, with the standard errors of the sample behind it. */
export function priceMixture(
  { weights, forwards, deviations, spreads, paths }: Mixture,
  ks: readonly number[],
): Required<OptionPrices> {
  const kernel = blackMixtureKernel.shared();
  const cells = weights.length;
  const [weight, forward, deviation, spread, logForward, strikes, prices, variances] = kernel.scratch(
    cells,
    cells,
    cells,
    cells,
    cells,
    ks.length,
    ks.length,
    ks.length,
  );
  weight.set(weights);
  forward.set(forwards);
  deviation.set(deviations);
  spread.set(spreads);
  strikes.set(ks);
  kernel.exports.priceSmile(
    weight.byteOffset,
    forward.byteOffset,
    deviation.byteOffset,
    spread.byteOffset,
    logForward.byteOffset,
    cells,
    strikes.byteOffset,
    prices.byteOffset,
    variances.byteOffset,
    ks.length,
  );
  return {
    prices: prices.map((price) => Math.max(price, 0)),
    errors: variances.map((variance) => Math.sqrt(Math.max(variance, 0) / paths)),
  };
}
