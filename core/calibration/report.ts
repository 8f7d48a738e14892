import * as z from 'zod';
import { isoDate } from '../time/date.ts';
import { settlement } from '../time/moment.ts';

// Volatilities and VIX levels are points, as in every result. Model parameters are plain decimals.

const score = z.object({
  quotes: z.int(),
  /** The share priced between bid and ask, from 0 to 1. */
  inside: z.number(),
  /** Against the mid, in volatility points. */
  rmse: z.number(),
  /** Cont and Kokholm's eq. 43, in percent. */
  error: z.number(),
});
export type Score = z.infer<typeof score>;

const quoteFit = z.object({
  strike: z.number(),
  type: z.enum(['call', 'put']),
  bidVol: z.number(),
  askVol: z.number(),
  modelVol: z.number(),
  /** Model less mid. */
  residual: z.number(),
  inside: z.boolean(),
});
export type QuoteFit = z.infer<typeof quoteFit>;

const smileFit = z.object({
  expiry: isoDate,
  settlement,
  years: z.number(),
  forward: z.number(),
  score,
  quotes: z.array(quoteFit),
});
export type SmileFit = z.infer<typeof smileFit>;

/** The fit to one market's options. */
export const marketFit = z.object({ score, smiles: z.array(smileFit) });
export type MarketFit = z.infer<typeof marketFit>;

const fittedParameter = z.object({
  /** As bounds, locks and sliders name it: `omega`, or `b.2025-06-20` in one interval. */
  name: z.string(),
  symbol: z.string(),
  label: z.string(),
  /** The end of its interval, where it has one. */
  end: isoDate.optional(),
  value: z.number(),
  lower: z.number(),
  upper: z.number(),
  locked: z.boolean(),
  atBound: z.enum(['lower', 'upper']).optional(),
});
export type FittedParameter = z.infer<typeof fittedParameter>;

const futureFit = z.object({
  expiry: isoDate,
  market: z.number(),
  /** The model's own future. */
  model: z.number(),
  /** Market less model: how far the VIX market stands above the index options. */
  basis: z.number(),
});
export type FutureFit = z.infer<typeof futureFit>;

/** Forward variance between two index expiries, as a volatility. */
const curveFit = z.object({
  start: isoDate,
  end: isoDate,
  /** From the log contracts of the fitted surface. */
  stripVol: z.number(),
  /** The model's forward variance swap rate. */
  modelVol: z.number(),
});
export type CurveFit = z.infer<typeof curveFit>;

/** Cont and Kokholm's Tables 6 and 7 for one interval. Variances are decimals, as there. */
const jumpShare = z.object({
  start: isoDate,
  end: isoDate,
  forwardVariance: z.number(),
  diffusionVariance: z.number(),
  jumpVariance: z.number(),
  /** By how much the swap rate exceeds the log contract (eq. 44), in percent of the swap rate. */
  jumpContribution: z.number(),
});
export type JumpShare = z.infer<typeof jumpShare>;

/** A column of their Table 1. A figure is absent where too few days meet the condition. */
const correlation = z.object({
  condition: z.string(),
  model: z.number().optional(),
  historical: z.number().optional(),
  historicalDays: z.int().optional(),
});
export type CorrelationFit = z.infer<typeof correlation>;

export const fitReport = z.object({
  index: marketFit,
  /** Absent without VIX options. */
  vix: marketFit.optional(),
  parameters: z.array(fittedParameter),
  futures: z.array(futureFit),
  curve: z.array(curveFit),
  /** Only of Cont–Kokholm, alone or as a prior. */
  diagnostics: z.object({ jumps: z.array(jumpShare), correlations: z.array(correlation) }).optional(),
  warnings: z.array(z.string()),
});
export type FitReport = z.infer<typeof fitReport>;

/** The part of a report that comes from pricing with the model. */
export type Measured = Pick<FitReport, 'index' | 'vix' | 'futures' | 'curve'>;
