import {
  conditionalCorrelations,
  type ConditionalCorrelation,
} from '../../market/conditional-correlation.ts';
import { BLOCK_PATHS } from '../model.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { jumpContribution, jumpScale, jumpVariance, type Dynamics, type Tenor } from './dynamics.ts';
import type { Factors } from './factors.ts';
import { pathsOf } from './paths.ts';
import { ratioMean } from './ratio-law.ts';

/** Eq. 44 by b, for an interval that starts in `years`. */
export function meanJumpContribution(factors: Factors, years: number): (b: number) => number {
  const mean = ratioMean(factors, years);
  return (b) => mean((ratio) => jumpContribution(factors, b, ratio));
}

/** An interval's forward variance, as the paper's Tables 6 and 7 take it apart. */
export interface VarianceShares {
  readonly diffusionVariance: number;
  readonly jumpVariance: number;
  /** In percent of the forward variance. */
  readonly jumpContribution: number;
}

export function varianceShares(factors: Factors, { start, b, forwardVariance }: Tenor): VarianceShares {
  const jumps = ratioMean(
    factors,
    start,
  )((ratio) => jumpVariance(factors, jumpScale(factors, b, Math.sqrt(ratio))));
  return {
    diffusionVariance: Math.max(forwardVariance - jumps, 0),
    jumpVariance: jumps,
    jumpContribution: (100 * meanJumpContribution(factors, start)(b)) / forwardVariance,
  };
}

const SAMPLE = { days: 63, blocks: 8, seed: 1 };
/** A simulated correlation on fewer days is mostly noise. */
const LEAST_DAYS = 30;

/** The paper's Table 1 in the model, on the simulated days of the coming quarter. */
export function modelCorrelations(dynamics: Dynamics): ConditionalCorrelation[] {
  const { days, blocks, seed } = SAMPLE;
  const times = Float64Array.from({ length: days + 1 }, (_, day) => (day + 1) / TRADING_DAYS_PER_YEAR);
  const generate = pathsOf(dynamics, { times, vixTimes: [...times], forwardWindows: [], seed });
  const [indexReturns, vixReturns] = [0, 0].map(() => new Float64Array(blocks * BLOCK_PATHS * days));
  for (let block = 0, count = 0; block < blocks; block++) {
    const { logLevels, vix } = generate(block);
    for (let at = BLOCK_PATHS; at < vix.length; at++) {
      indexReturns[count] = logLevels[at] - logLevels[at - BLOCK_PATHS];
      vixReturns[count++] = Math.log(vix[at] / vix[at - BLOCK_PATHS]);
    }
  }
  return conditionalCorrelations(indexReturns, vixReturns).map((found) =>
    found.days < LEAST_DAYS ? { ...found, correlation: undefined } : found,
  );
}
