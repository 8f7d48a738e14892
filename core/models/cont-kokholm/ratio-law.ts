import { linspace } from '../../numerics/quadrature.ts';
import { diffusiveVariance, type Factors } from './factors.ts';
import { powerSmile } from './fourier.ts';
import { decayedYears } from './jumps.ts';

const NODES_A_SIDE = 60;
const WIDEST_LOG_RATIO = 12;

/** The mean of a smooth function of R, the ratio of a forward variance to what it was. */
export type RatioMean = (f: (ratio: number) => number) => number;

/**
 * Over the last `years` before the variance's interval starts. The function is replicated with
 * options on R, so a tail too heavy to sample is priced all the same.
 */
export function ratioMean(factors: Factors, years: number): RatioMean {
  const { lambda, law, k2 } = factors;
  const deviation = Math.sqrt(
    diffusiveVariance(factors, years) + lambda * law.secondMoment * decayedYears(2 * k2, years),
  );
  if (deviation < 1e-6) return (f) => f(1);
  const reach = Math.asinh(Math.min(WIDEST_LOG_RATIO / deviation, 100));
  const ks = linspace(-reach, reach, 2 * NODES_A_SIDE + 1).map((x) => deviation * Math.sinh(x));
  const ratios = ks.map(Math.exp);
  const smile = powerSmile(factors, 1, years);
  // With no option at either end, the function goes on straight beyond them.
  const prices = ks.map((k, j) => (j === 0 || j === ks.length - 1 ? 0 : smile(k)));
  // A butterfly's price is the weight of its middle strike.
  const slopes = ratios.slice(1).map((ratio, j) => (prices[j + 1] - prices[j]) / (ratio - ratios[j]));
  const weights = ratios.map((_, j) => (slopes[j] ?? 0) - (slopes[j - 1] ?? 0) + Number(j === NODES_A_SIDE));
  return (f) => {
    let mean = 0;
    for (let j = 0; j < ratios.length; j++) mean += weights[j] * f(ratios[j]);
    return mean;
  };
}
