import { meanJumpContribution } from '../../models/cont-kokholm/diagnostics.ts';
import { jumpVariance } from '../../models/cont-kokholm/dynamics.ts';
import type { Factors } from '../../models/cont-kokholm/factors.ts';
import type { Interval } from '../../models/cont-kokholm/file.ts';
import { findRoot } from '../../numerics/roots.ts';
import { clamp } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import type { SearchRange } from '../parameters.ts';
import { descend, type Box } from './descent.ts';

export type IntervalValues = Pick<Interval, 'b' | 'forwardVariance'>;

/** Eq. 28 and 30 allow jumps all of the variance; a little diffusion is kept, or the index would have no density. */
export const LARGEST_JUMP_SHARE = 0.98;

/** What limits the two parameters of one interval. */
export interface IntervalLimits {
  readonly end: IsoDate;
  readonly b: SearchRange;
  readonly forwardVariance: SearchRange;
  /** The market's forward log contract over the interval, annualised. */
  readonly strip: number;
  /** The forward variance is fitted; otherwise it is the strip plus the jumps' contribution. */
  readonly free: boolean;
}

/** A box of coordinates in which every point meets eq. 28 or 30. */
interface Chart extends Box {
  coordinates(values: IntervalValues): number[];
  values(x: readonly number[]): IntervalValues;
}

/** b alone, where the forward variance follows from it. */
function lineChart(factors: Factors, { b, end }: IntervalLimits, varianceAt: (b: number) => number): Chart {
  const excess = (size: number): number =>
    jumpVariance(factors, size) - LARGEST_JUMP_SHARE * varianceAt(size);
  const least = clamp(0, b.lower, b.upper);
  if (jumpVariance(factors, least) > varianceAt(least))
    throw new Refusal(
      `With b at ${least}, jumps would carry more than the whole forward variance of the interval to ${end}. Allow b nearer to zero, or let the forward variance rise.`,
      b.lower === b.upper ? 'locks.b' : 'bounds.b',
    );
  const reach = (bound: number): number =>
    excess(bound) <= 0 ? bound : (findRoot(excess, least, bound, 1e-9) ?? least);
  return {
    lower: [reach(b.lower)],
    upper: [reach(b.upper)],
    coordinates: (values) => [values.b],
    values: ([size]) => ({ b: size, forwardVariance: varianceAt(size) }),
  };
}

/** b, and the volatility left over when the jumps have the most that they may. */
function planeChart(factors: Factors, { b, strip }: IntervalLimits): Chart {
  const needed = (size: number): number => jumpVariance(factors, size) / LARGEST_JUMP_SHARE;
  return {
    lower: [b.lower, 0],
    upper: [b.upper, Infinity],
    coordinates: (values) => [values.b, Math.max(values.forwardVariance - needed(values.b), 0) / strip],
    values: ([size, rest]) => ({
      b: size,
      forwardVariance: Math.max(needed(size) + rest * strip, Number.EPSILON),
    }),
  };
}

export interface IntervalFit extends IntervalValues {
  readonly missed: Float64Array;
}

export type IntervalSearch = (
  missesAt: (values: IntervalValues) => Float64Array,
  start: IntervalValues,
) => IntervalFit;

const searchOver =
  (chart: Chart): IntervalSearch =>
  (missesAt, from) => {
    const { x, missed } = descend((at) => missesAt(chart.values(at)), chart.coordinates(from), chart);
    return { ...chart.values(x), missed };
  };

/** The search for the parameters of an interval that starts in `years`. */
export function intervalSearch(factors: Factors, years: number, limits: IntervalLimits): IntervalSearch {
  const { lower, upper } = limits.forwardVariance;
  const heldAt = (variance: number): IntervalSearch => searchOver(lineChart(factors, limits, () => variance));
  if (lower === upper) return heldAt(lower);
  if (!limits.free) {
    const contribution = meanJumpContribution(factors, years);
    return searchOver(lineChart(factors, limits, (b) => clamp(limits.strip + contribution(b), lower, upper)));
  }
  const unbounded = searchOver(planeChart(factors, limits));
  return (missesAt, start) => {
    const fit = unbounded(missesAt, start);
    const bounded = clamp(fit.forwardVariance, lower, upper);
    return bounded === fit.forwardVariance ? fit : heldAt(bounded)(missesAt, fit);
  };
}
