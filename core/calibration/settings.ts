import * as z from 'zod';
import { JUMP_KINDS } from '../models/cont-kokholm/file.ts';
import { isoDate } from '../time/date.ts';

export const CALIBRATED_MODELS = ['heston', 'cont-kokholm', 'joint'] as const;
export type CalibratedModel = (typeof CALIBRATED_MODELS)[number];

/** How a price error counts: over the root of its spread (eq. 42), as volatility, or as it is. */
export const WEIGHTINGS = ['spread', 'volatility', 'price'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

export const MIN_CALIBRATION_PATHS = 1000;
export const MAX_CALIBRATION_PATHS = 1_000_000;

const [indexSelection, vixSelection] = [0.02, 0.05].map((minDelta) =>
  z
    .object({
      /** Listed dates are taken whatever their distance. */
      expiries: z.union([z.enum(['monthly', 'all']), z.array(isoDate)]).default('monthly'),
      minDays: z.number().min(0).default(14),
      maxDays: z.number().positive().default(366),
      /** The smallest size of an out-of-the-money option's delta, as a decimal. */
      minDelta: z.number().min(0).max(0.5).default(minDelta),
    })
    .refine(({ minDays, maxDays }) => minDays <= maxDays, 'must not have minDays above maxDays')
    .prefault({}),
);

/** Values by parameter name. A parameter of one interval is named like `b.2025-06-20`. */
const parameterValues = z.record(z.string(), z.number());
export type ParameterValues = z.infer<typeof parameterValues>;

const range = z
  .tuple([z.number(), z.number()])
  .refine(([lower, upper]) => lower <= upper, 'must give the lower bound first');

/** Only `model` is required: `calibrationSettings.parse({ model })` gives the defaults. */
export const calibrationSettings = z.object({
  model: z.enum(CALIBRATED_MODELS),
  /** By default Gaussian. */
  jumps: z.enum(JUMP_KINDS).optional(),
  /** Fits the forward variances to the options too, instead of taking them from the strip. */
  freeCurve: z.boolean().default(false),
  index: indexSelection,
  vix: vixSelection,
  /** By default `volatility` for Heston, and `spread` otherwise. */
  weights: z.enum(WEIGHTINGS).optional(),
  /** In place of a parameter's own bounds. */
  bounds: z.record(z.string(), range).default({}),
  /** Parameters held at these values. */
  locks: parameterValues.default({}),
  /** Where the search begins, such as yesterday's parameters. Names that the model lacks are ignored. */
  start: parameterValues.default({}),
  seed: z.int().min(0).max(0xffffffff).default(1),
  /** By default the model's own number. */
  paths: z.int().min(MIN_CALIBRATION_PATHS).max(MAX_CALIBRATION_PATHS).optional(),
});
export type CalibrationSettings = z.infer<typeof calibrationSettings>;
export type Selection = CalibrationSettings['index'];
