import { meanJumpContribution } from '../../models/cont-kokholm/diagnostics.ts';
import { jumpVariance } from '../../models/cont-kokholm/dynamics.ts';
import type { Factors } from '../../models/cont-kokholm/factors.ts';
import type { Interval } from '../../models/cont-kokholm/file.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import { findRoot } from '../../numerics/roots.ts';
import { clamp } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import type { SearchRange } from '../parameters.ts';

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
interface Chart {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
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

/** Wide, since merging paths into cells leaves the prices a little rough. */
const BUMP = 2e-3;
const MAX_STEPS = 25;

export interface IntervalFit extends IntervalValues {
  readonly missed: Float64Array;
}

export type IntervalSearch = (
  missesAt: (values: IntervalValues) => Float64Array,
  start: IntervalValues,
  tolerance: number,
) => IntervalFit;

const searchOver =
  (chart: Chart): IntervalSearch =>
  (missesAt, from, tolerance) => {
    const seen = new Map<string, Float64Array>();
    function residuals(x: readonly number[]): Float64Array {
      const missed = seen.get(String(x)) ?? missesAt(chart.values(x));
      seen.set(String(x), missed);
      return missed;
    }
    const { lower, upper } = chart;
    const jacobian = (x: readonly number[]): Float64Array[] =>
      x.map((value, i) => {
        const base = residuals(x);
        const [up, down] = [Math.min(BUMP, upper[i] - value), Math.min(BUMP, value - lower[i])];
        const bump = up >= down ? up : -down;
        if (bump === 0) return new Float64Array(base.length);
        return residuals(x.map((other, j) => (j === i ? other + bump : other))).map(
          (miss, row) => (miss - base[row]) / bump,
        );
      });
    const { x } = leastSquares({
      start: chart.coordinates(from),
      lower,
      upper,
      residuals,
      jacobian,
      tolerance,
      maxSteps: MAX_STEPS,
    });
    return { ...chart.values(x), missed: residuals(x) };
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
  return (missesAt, start, tolerance) => {
    const fit = unbounded(missesAt, start, tolerance);
    const bounded = clamp(fit.forwardVariance, lower, upper);
    return bounded === fit.forwardVariance ? fit : heldAt(bounded)(missesAt, fit, tolerance);
  };
}
