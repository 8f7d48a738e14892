import { BLOCK_PATHS } from '../model.ts';
import { jumpVariance, type Tenor } from './dynamics.ts';
import { logMoment, type Factors } from './factors.ts';
import { decayedYears } from './jumps.ts';

/** A stretch of time with random numbers of its own. */
export type Span = Pick<Tenor, 'start' | 'end' | 'ordinal'>;

/** The kernels take the first three for the diffusion and the jumps, and the fifth for the bridge. */
const STREAMS_A_SPAN = 8;

export const knotStream = ({ ordinal }: Span): number => STREAMS_A_SPAN * ordinal + 3;

/** Over a span, the shock ∫ exp(−k₁(end − s)) dZ to A is slope × ΔZ + rest × an independent normal. */
export function shockLaw(k1: number, years: number): { slope: number; rest: number } {
  const slope = decayedYears(k1, years) / years;
  return { slope, rest: Math.sqrt(Math.max(decayedYears(2 * k1, years) - slope * slope * years, 0)) };
}

/** The two factors of a set of paths at one time. */
export interface FactorState {
  readonly diffusion: Float64Array;
  readonly jump: Float64Array;
}

/** A block's jumps are kept as lists of their ages, paths, sizes, and sizes left at the span's end. */
export const JUMP_LISTS = 4;

/** Entries in each list: eight deviations more than a block is expected to need. */
export function jumpRoom({ lambda }: Factors, { start, end }: Span): number {
  const expected = BLOCK_PATHS * lambda * (end - start);
  return 4 * Math.ceil((expected + 8 * Math.sqrt(expected)) / 4) + 16;
}

/** Stands for the rate of a side that never jumps, whose own rate might meet a pole. */
const NO_POLE = 1e30;

/** What the kernels need of a span, in the order of `Span` in core/kernels/lib/variance-jumps.ts. */
export function spanTable(factors: Factors, span: Span): Float64Array {
  const { omega, k1, k2, lambda, jumps, law } = factors;
  const years = span.end - span.start;
  const { slope, rest } = shockLaw(k1, years);
  const sizes =
    jumps.kind === 'gaussian'
      ? [1, jumps.mean, jumps.stdDev, 0, 0, 0]
      : [0, 0, 0, jumps.p, jumps.p > 0 ? jumps.alphaUp : NO_POLE, jumps.p < 1 ? jumps.alphaDown : NO_POLE];
  return Float64Array.of(
    years,
    omega,
    logMoment(factors, 1, span.start),
    Math.exp(-k1 * years),
    Math.exp(-k2 * years),
    slope,
    rest,
    lambda,
    k2,
    jumpVariance(factors, 1),
    ...law.scales,
    jumpRoom(factors, span),
    STREAMS_A_SPAN * span.ordinal,
    ...sizes,
  );
}
