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
  const prices = ks.map(powerSmile(factors, 1, years));
  return (f) => {
    const values = ratios.map(f);
    const slope = (j: number): number => (values[j + 1] - values[j]) / (ratios[j + 1] - ratios[j]);
    let mean = values[NODES_A_SIDE];
    for (let j = 1; j < 2 * NODES_A_SIDE; j++) mean += (slope(j) - slope(j - 1)) * prices[j];
    return mean;
  };
}
