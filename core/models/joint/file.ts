import * as z from 'zod';
import { isoDate } from '../../time/date.ts';
import { contKokholmFile } from '../cont-kokholm/file.ts';
import { fittedTo } from '../origin.ts';
import { BLOCK_PATHS } from '../model.ts';

export const FAMILY_KINDS = [
  /** The weights have a mean of one. */
  'mass',
  /** The forward and the options of one index expiry. */
  'index',
  /** The future and the options of one VIX expiry. */
  'vix',
  /** The log contract to a date, and the gain of holding a constant amount of the index until then. */
  'log-contract',
  /** The next interval's gain is nil, wherever the index or its variance stands. */
  'drift-by-level',
  'drift-by-variance',
  /** The squared VIX is the log contract of its window, wherever it stands: hedged once, or all along. */
  'window-return',
  'window-variance',
] as const;
export type FamilyKind = (typeof FAMILY_KINDS)[number];

const MAX_KNOTS = 100;
const MAX_FAMILIES = 600;
const MAX_BLOCKS = 4000;

export const isOptions = (kind: FamilyKind): boolean => kind === 'index' || kind === 'vix';

/** Options have one constraint a strike, after their forward. A condition on a state has one a knot. */
export function constraintCount({ kind, knots }: { kind: FamilyKind; knots: readonly number[] }): number {
  if (kind === 'mass') return 1;
  if (kind === 'log-contract') return 2;
  return knots.length + Number(isOptions(kind));
}

const numbers = z.array(z.number()).max(MAX_KNOTS + 1);

/** Constraints that are read off one quantity of a path. */
const family = z
  .object({
    kind: z.enum(FAMILY_KINDS),
    /** The end of one of the prior's intervals. */
    date: isoDate,
    /** Where a VIX window ends. */
    until: isoDate.optional(),
    /** Of options, in points. Their knots and targets are multiples of it. */
    forward: z.number().positive().optional(),
    knots: numbers,
    targets: numbers,
    tolerances: numbers,
    multipliers: numbers,
  })
  .refine(({ knots }) => knots.every((knot, i) => i === 0 || knot > knots[i - 1]), 'must have rising knots')
  .refine(
    ({ kind, knots, forward }) =>
      isOptions(kind)
        ? forward !== undefined && knots.every((knot) => knot > 0)
        : kind === 'mass' || kind === 'log-contract' || knots.length >= 2,
    'must have a forward and positive strikes if it holds options, and two knots if it is a condition',
  )
  .refine(
    (one) =>
      [one.targets, one.tolerances, one.multipliers].every(({ length }) => length === constraintCount(one)),
    'must have a target, a tolerance and a multiplier for each constraint',
  );
export type Family = z.infer<typeof family>;

/** Cont–Kokholm paths of one seed, and the multipliers that give each path its weight. */
export const jointFile = z
  .object({
    model: z.literal('joint'),
    /** The market's moment. The model's times count from it. */
    date: isoDate,
    time: z
      .string()
      .regex(/^([01]\d|2[0-3]):[0-5]\d$/)
      .optional(),
    prior: contKokholmFile,
    fittedTo,
    seed: z.int().min(0).max(0xffffffff),
    paths: z
      .int()
      .positive()
      .max(MAX_BLOCKS * BLOCK_PATHS)
      .multipleOf(BLOCK_PATHS),
    weightCap: z.number().gt(1).max(1000),
    /** The quoted VIX of an expiry is the model's times this factor. */
    basis: z.array(z.object({ expiry: isoDate, factor: z.number().positive() })),
    families: z.array(family).min(1).max(MAX_FAMILIES),
    /** The sum of the last block's squared weights, which shows that the paths are the fit's own. */
    checksum: z.number().positive(),
    /** What the fit had to give up. Every price repeats it. */
    caveats: z.array(z.string()).default([]),
  })
  .refine(
    ({ date: today, prior, families, basis }) => {
      const ends = new Set(prior.intervals.map(({ end }) => end).filter((end) => end > today));
      return (
        basis.every(({ expiry }, i) => ends.has(expiry) && (i === 0 || expiry > basis[i - 1].expiry)) &&
        families.every(({ kind, date, until }) =>
          kind.startsWith('window')
            ? ends.has(date) && until !== undefined && ends.has(until) && until > date
            : ends.has(date),
        )
      );
    },
    { path: ['families'], error: "must be dated on the ends of the prior's intervals" },
  );
export type JointFile = z.infer<typeof jointFile>;
