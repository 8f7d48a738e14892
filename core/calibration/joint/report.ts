import * as z from 'zod';
import { isoDate } from '../../time/date.ts';
import { marketFit } from '../report.ts';

const shareInside = z.object({ quotes: z.int(), inside: z.number() });

/** A martingale condition that the fit was not asked to meet: the mean gain of a trading rule. */
const martingaleCheck = z.object({
  rule: z.string(),
  /** In basis points of the index, over the whole horizon. */
  residual: z.number(),
  /** The residual over its sampling error. Beyond about three, the weights hold a drift. */
  standardErrors: z.number(),
});
export type MartingaleCheck = z.infer<typeof martingaleCheck>;

/** Three rates to one expiry, in volatility points. */
const swapCheck = z.object({
  expiry: isoDate,
  marketLogContract: z.number(),
  modelLogContract: z.number(),
  /** Above the log contract by the effect of jumps. */
  varianceSwap: z.number(),
});
export type SwapCheck = z.infer<typeof swapCheck>;

/** The thirty days after one VIX expiry, as each market prices them, in volatility points. */
const basis = z.object({
  expiry: isoDate,
  /** The forward log contract of the index options. */
  indexVol: z.number(),
  /** The root mean square of the VIX, from its options. */
  vixVol: z.number(),
  /** `vixVol` over `indexVol`: the quoted VIX is the model's times this. */
  factor: z.number(),
});
export type Basis = z.infer<typeof basis>;

/** What the reweighting did, beside the fit that every model reports. */
export const jointReport = z.object({
  /** The prior's own fit, to the same quotes. */
  before: z.object({ index: marketFit, vix: marketFit.optional() }),
  paths: z.int(),
  constraints: z.int(),
  /** As a share of the paths, from 0 to 1. */
  effectiveSample: z.number(),
  /** In multiples of the mean weight. */
  largestWeight: z.number(),
  weightCap: z.number(),
  /** Relative entropy of the weights against the prior, in nats. */
  distance: z.number(),
  /** 1 where the constraints were held in full; more where they were loosened to keep the sample sound. */
  slack: z.number(),
  /** The fit at strikes that were not constraints. */
  heldOut: z.object({ index: shareInside.optional(), vix: shareInside.optional() }),
  martingale: z.array(martingaleCheck),
  swaps: z.array(swapCheck),
  basis: z.array(basis),
});
export type JointReport = z.infer<typeof jointReport>;
