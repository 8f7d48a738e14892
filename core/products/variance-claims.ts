import * as z from 'zod';
import { intrinsic } from '../numerics/black.ts';
import { VARIANCE_POINTS } from '../units.ts';
import type { Contract } from './contract.ts';
import { realisedContract } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import {
  amount,
  checkDates,
  commonTerms,
  optionType,
  realisedTerms,
  signOf,
  strikeLevel,
  volatility,
} from './terms.ts';
import type { Timeline } from './timeline.ts';

export const varianceClaim = z
  .strictObject({
    product: z.literal('variance-claim'),
    ...commonTerms,
    ...realisedTerms,
    shape: z.enum(['power', 'exponential']),
    exponent: z.number().min(-1000).max(1000),
    notional: amount,
  })
  .superRefine(checkDates);
export type VarianceClaim = z.infer<typeof varianceClaim>;

export const targetVolatilityOption = z
  .strictObject({
    product: z.literal('target-volatility-option'),
    ...commonTerms,
    ...realisedTerms,
    type: optionType,
    strike: strikeLevel,
    targetVol: volatility,
    quantity: amount.optional(),
  })
  .superRefine(checkDates);
export type TargetVolatilityOption = z.infer<typeof targetVolatilityOption>;

export function resolveVarianceClaim(claim: VarianceClaim, line: Timeline): Contract {
  const { shape, exponent } = claim;
  const size = signOf(claim) * claim.notional;
  return realisedContract(claim, resolveLeg(claim, line), line, {
    payoff(points) {
      const variance = points / VARIANCE_POINTS;
      return size * (shape === 'power' ? variance ** exponent : Math.exp(exponent * variance));
    },
  });
}

export function resolveTargetVolatilityOption(option: TargetVolatilityOption, line: Timeline): Contract {
  const { type, strike, targetVol } = option;
  const size = signOf(option) * (option.quantity ?? 1);
  return realisedContract(option, resolveLeg(option, line), line, {
    floating: (variance, level) => (intrinsic(type, level, strike) * targetVol) / Math.sqrt(variance),
    payoff: (perUnit) => size * perUnit,
  });
}
