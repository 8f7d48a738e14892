import * as z from 'zod';
import type { Contract } from './contract.ts';
import { realisedContract } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import { variancePayoff } from './swaps.ts';
import { checkSwap, fault, level, strikeLevel, swapTerms } from './terms.ts';
import type { Timeline } from './timeline.ts';

const corridorTerms = {
  ...swapTerms,
  /** Spot levels, inclusive. */
  lower: strikeLevel.optional(),
  upper: level.optional(),
  test: z.enum(['previous', 'last', 'both', 'clamped']).optional(),
};

function checkBarriers({ lower, upper }: { lower?: number; upper?: number }, context: z.RefinementCtx): void {
  if (lower !== undefined && upper !== undefined && lower >= upper) {
    fault(context, 'upper', `must be above the lower barrier, ${lower}, but is ${upper}`);
  }
}

export const corridorVarianceSwap = z
  .strictObject({ product: z.literal('corridor-variance-swap'), ...corridorTerms })
  .superRefine(checkSwap('variance'))
  .superRefine(checkBarriers);

export const conditionalVarianceSwap = z
  .strictObject({ product: z.literal('conditional-variance-swap'), ...corridorTerms })
  .superRefine(checkSwap('variance'))
  .superRefine(checkBarriers);

export type CorridorSwap = z.infer<typeof corridorVarianceSwap | typeof conditionalVarianceSwap>;

export function resolveCorridorSwap(swap: CorridorSwap, line: Timeline): Contract {
  const { lower = 0, upper = Infinity, test = 'previous' } = swap;
  return realisedContract(swap, resolveLeg(swap, line, { lower, upper, test, levelWeighted: false }), line, {
    payoff: variancePayoff(swap),
    strikePower: 2,
    conditional: swap.product === 'conditional-variance-swap',
  });
}
