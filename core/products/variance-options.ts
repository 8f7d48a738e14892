import * as z from 'zod';
import { intrinsic } from '../numerics/black.ts';
import type { Contract } from './contract.ts';
import { realisedContract } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import { capVariance } from './swaps.ts';
import { checkSwap, optionType, signOf, swapTerms, varianceNotionalOf, vegaNotionalOf } from './terms.ts';
import type { Timeline } from './timeline.ts';

export const varianceOption = z
  .strictObject({ product: z.literal('variance-option'), ...swapTerms, type: optionType })
  .superRefine(checkSwap('variance'));
export type VarianceOption = z.infer<typeof varianceOption>;

export const volatilityOption = z
  .strictObject({ product: z.literal('volatility-option'), ...swapTerms, type: optionType })
  .superRefine(checkSwap('vega'));
export type VolatilityOption = z.infer<typeof volatilityOption>;

export function resolveVarianceOption(option: VarianceOption, line: Timeline): Contract {
  const { type, strike, cap } = option;
  const size = signOf(option) * varianceNotionalOf(option);
  return realisedContract(option, resolveLeg(option, line), line, {
    payoff: (variance) => size * intrinsic(type, capVariance(variance, strike, cap), strike * strike),
  });
}

export function resolveVolatilityOption(option: VolatilityOption, line: Timeline): Contract {
  const { type, strike, cap } = option;
  const size = signOf(option) * vegaNotionalOf(option);
  return realisedContract(option, resolveLeg(option, line), line, {
    payoff: (variance) => size * intrinsic(type, Math.sqrt(capVariance(variance, strike, cap)), strike),
  });
}
