import * as z from 'zod';
import type { Contract } from './contract.ts';
import { realisedContract } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import {
  checkSwap,
  type CommonTerms,
  signOf,
  type StrikeTerms,
  swapTerms,
  varianceNotionalOf,
  vegaNotionalOf,
} from './terms.ts';
import type { Timeline } from './timeline.ts';

export const varianceSwap = z
  .strictObject({ product: z.literal('variance-swap'), ...swapTerms })
  .superRefine(checkSwap('variance'));
export type VarianceSwap = z.infer<typeof varianceSwap>;

export const volatilitySwap = z
  .strictObject({ product: z.literal('volatility-swap'), ...swapTerms })
  .superRefine(checkSwap('vega'));
export type VolatilitySwap = z.infer<typeof volatilitySwap>;

export const gammaSwap = z
  .strictObject({ product: z.literal('gamma-swap'), ...swapTerms })
  .superRefine(checkSwap('variance'));
export type GammaSwap = z.infer<typeof gammaSwap>;

/** Realised variance as far as it counts, in variance points. */
export const capVariance = (variance: number, strike: number, cap: number | undefined): number =>
  cap === undefined ? variance : Math.min(variance, (cap * strike) ** 2);

/** Nv (σ² − K² × weight), for every swap that is linear in some variance. */
export function variancePayoff(terms: CommonTerms & StrikeTerms): Contract['payoff'] {
  const size = signOf(terms) * varianceNotionalOf(terms);
  return (variance, weight, strike = terms.strike) =>
    size * (capVariance(variance, strike, terms.cap) - strike * strike * weight);
}

export const resolveVarianceSwap = (swap: VarianceSwap, line: Timeline): Contract =>
  realisedContract(swap, resolveLeg(swap, line), line, { payoff: variancePayoff(swap), strikePower: 2 });

export function resolveGammaSwap(swap: GammaSwap, line: Timeline): Contract {
  const leg = resolveLeg(swap, line, { lower: 0, upper: Infinity, test: 'previous', levelWeighted: true });
  return realisedContract(swap, leg, line, { payoff: variancePayoff(swap), strikePower: 2 });
}

export function resolveVolatilitySwap(swap: VolatilitySwap, line: Timeline): Contract {
  const size = signOf(swap) * vegaNotionalOf(swap);
  return realisedContract(swap, resolveLeg(swap, line), line, {
    payoff: (variance, _, strike = swap.strike) =>
      size * (Math.sqrt(capVariance(variance, strike, swap.cap)) - strike),
    strikePower: 2,
  });
}
