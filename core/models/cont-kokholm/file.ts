import * as z from 'zod';
import { isoDate } from '../../time/date.ts';
import { settlement } from '../../time/moment.ts';
import { fittedTo } from '../origin.ts';

export const JUMP_KINDS = ['gaussian', 'double-exponential'] as const;
export type JumpKind = (typeof JUMP_KINDS)[number];

const MAX_INTERVALS = 600;

const jumps = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('gaussian'),
    mean: z.number().min(-5).max(5),
    stdDev: z.number().min(0).max(3),
  }),
  z.object({
    kind: z.literal('double-exponential'),
    /** The probability that a jump in variance is upward. */
    p: z.number().min(0).max(1),
    alphaUp: z.number().gt(1, 'must be above 1, or forward variance has no mean'),
    alphaDown: z.number().positive(),
  }),
]);
export type Jumps = z.infer<typeof jumps>;

const interval = z.object({
  end: isoDate,
  /** When on that day it ends, where the market has a time of day. By default at the close. */
  settlement: settlement.optional(),
  forwardVariance: z.number().positive().max(100),
  /** The index's jump for a unit jump in log variance (eq. 27). */
  b: z.number(),
});
export type Interval = z.infer<typeof interval>;

/** The parameters of Cont and Kokholm (2010), as plain decimals. */
export const contKokholmFile = z.object({
  model: z.literal('cont-kokholm'),
  lambda: z.number().min(0).max(500),
  omega: z.number().min(0).max(50),
  k1: z.number().min(0).max(1000),
  k2: z.number().min(0).max(1000),
  rho: z.number().min(-1).max(1),
  jumps,
  /** Index jumps grow with the root of variance (eq. 27) only until their root mean square is this. */
  largestIndexJump: z.number().positive().optional(),
  intervals: z
    .array(interval)
    .min(1)
    .max(MAX_INTERVALS)
    .refine((all) => all.every(({ end }, i) => i === 0 || end > all[i - 1].end), 'must end on rising dates'),
  fittedTo,
});
export type ContKokholmFile = z.infer<typeof contKokholmFile>;

/** What moves forward variance: all that options on the VIX and on forward variance depend on. */
export type VarianceDynamics = Pick<
  ContKokholmFile,
  'lambda' | 'omega' | 'k1' | 'k2' | 'jumps' | 'largestIndexJump'
>;
