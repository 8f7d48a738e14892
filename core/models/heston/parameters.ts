import * as z from 'zod';
import { fittedTo } from '../origin.ts';

const within = (low: number, high: number, meaning: string): z.ZodNumber => {
  const error = `must be ${meaning}, from ${low} to ${high}`;
  return z.number({ error }).min(low, { error }).max(high, { error });
};

/** dv = κ (θ − v) dt + ξ √v dZ, where Z has correlation ρ with the index. */
export const hestonFile = z.object({
  model: z.literal('heston'),
  v0: within(0, 25, "today's variance as a decimal (0.04 for a volatility of 20%)"),
  kappa: within(0, 1000, 'the speed of mean reversion'),
  theta: within(0, 25, 'the long-run variance as a decimal (0.04 for a volatility of 20%)'),
  xi: within(0, 50, 'the volatility of variance'),
  rho: within(-1, 1, 'a correlation'),
  fittedTo,
});
export type HestonFile = z.infer<typeof hestonFile>;

export const HESTON_PARAMETERS = ['v0', 'kappa', 'theta', 'xi', 'rho'] as const;
export type HestonParameters = Readonly<Record<(typeof HESTON_PARAMETERS)[number], number>>;
