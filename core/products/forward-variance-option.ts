import * as z from 'zod';
import { intrinsic } from '../numerics/black.ts';
import { Refusal } from '../refusal.ts';
import type { Contract } from './contract.ts';
import { realisedContract } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import { checkSwap, fault, optionType, signOf, swapTerms, varianceNotionalOf } from './terms.ts';
import { paymentAfter, type Timeline } from './timeline.ts';

export const forwardVarianceOption = z
  .strictObject({
    product: z.literal('forward-variance-option'),
    ...swapTerms,
    type: optionType,
    /** Needed after `start`: whether the holder entered the swap. */
    exercised: z.boolean().optional(),
  })
  .superRefine(checkSwap('variance'))
  .superRefine((terms, context) => {
    for (const field of ['cap', 'initialLevel'] as const) {
      if (terms[field] !== undefined)
        fault(context, field, 'is not supported on an option on forward variance');
    }
  });
export type ForwardVarianceOption = z.infer<typeof forwardVarianceOption>;

/**
 * Until `start` the contract has a `window`. After it, the contract is the variance swap that was entered,
 * or nothing.
 */
export function resolveForwardVarianceOption(option: ForwardVarianceOption, line: Timeline): Contract {
  const { type, strike, exercised } = option;
  const size = signOf(option) * varianceNotionalOf(option);
  const start = option.start ?? line.base.date;
  if (exercised === false && start <= line.base.date) {
    const payment = paymentAfter(option, start, 0, line);
    const settled = { floating: 0, weight: 1 };
    return {
      times: () => [],
      observe: () => undefined,
      payoff: () => 0,
      payment,
      settled,
      warnings: line.warnings,
    };
  }
  if (exercised === undefined && start < line.base.date) {
    throw new Refusal(
      `The option expired on ${start}. Set exercised to true or false, to say whether the swap was entered.`,
      'exercised',
    );
  }
  const leg = resolveLeg(option, line);
  if (exercised && start <= line.base.date) {
    const entered = type === 'call' ? size : -size;
    return realisedContract(option, leg, line, {
      payoff: (variance) => entered * (variance - strike * strike),
    });
  }
  const { startYears: from, endYears: to } = leg;
  return {
    times: () => (from > 0 ? [from] : []),
    window: { kind: 'swap', from, to },
    observe(path, outcome) {
      outcome.floating = leg.scale * path.forwardVariance * Math.max(to - from, 0);
      outcome.weight = 1;
      outcome.step = 0;
    },
    payoff: (variance) => size * intrinsic(type, variance, strike * strike),
    payment: paymentAfter(option, leg.dates[leg.dates.length - 1], to, line),
    leg,
    warnings: line.warnings,
  };
}
