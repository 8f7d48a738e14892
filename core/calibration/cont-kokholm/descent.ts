import { leastSquares } from '../../numerics/least-squares.ts';
import { dot } from '../../numerics/linear.ts';
import { clamp } from '../../numerics/search.ts';

export interface Box {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

export interface Point {
  readonly x: readonly number[];
  readonly missed: Float64Array;
  readonly cost: number;
}

/** Wide, since merging paths into cells leaves the prices a little rough. */
const BUMP = 2e-3;
/** As a share of the cost. */
const LEAST_GAIN = 3e-3;
const MAX_STEPS = 25;
const SHORTENINGS = 4;

/**
 * Gauss–Newton in a box, for one or two parameters whose every trial reprices a whole sample. It
 * stops on the gain that the linear model foresees, so no trial is spent on proving that it is done.
 */
export function descend(
  missesAt: (x: readonly number[]) => Float64Array,
  start: readonly number[],
  { lower, upper }: Box,
): Point {
  function pointAt(x: readonly number[]): Point {
    const missed = missesAt(x);
    return { x, missed, cost: dot(missed, missed) };
  }

  const slopesAt = ({ x, missed }: Point): Float64Array[] =>
    x.map((value, i) => {
      const [up, down] = [Math.min(BUMP, upper[i] - value), Math.min(BUMP, value - lower[i])];
      const bump = up >= down ? up : -down;
      if (bump === 0) return new Float64Array(missed.length);
      return missesAt(x.map((other, j) => (j === i ? other + bump : other))).map(
        (miss, row) => (miss - missed[row]) / bump,
      );
    });

  /** The best point of the linear model; undefined where it gains too little. */
  function foreseen({ x, missed, cost }: Point, slopes: readonly Float64Array[]): number[] | undefined {
    const residuals = (to: readonly number[]): Float64Array =>
      missed.map((miss, row) => slopes.reduce((sum, slope, i) => sum + slope[row] * (to[i] - x[i]), miss));
    const best = leastSquares({
      start: x,
      lower,
      upper,
      residuals,
      jacobian: () => slopes,
      maxSteps: 4,
      tolerance: 1e-4,
    });
    return cost - best.cost > LEAST_GAIN * cost ? best.x : undefined;
  }

  function towards(from: Point, target: readonly number[]): Point | undefined {
    for (let tries = 0, share = 1; tries < SHORTENINGS; tries++, share /= 3) {
      const trial = pointAt(target.map((to, i) => to + (1 - share) * (from.x[i] - to)));
      if (trial.cost < from.cost) return trial;
    }
    return undefined;
  }

  let point = pointAt(start.map((value, i) => clamp(value, lower[i], upper[i])));
  for (let step = 0; step < MAX_STEPS; step++) {
    const slopes = slopesAt(point);
    const target = foreseen(point, slopes);
    const next = target && towards(point, target);
    if (!next) break;
    point = next;
    if (!foreseen(point, slopes)) break;
  }
  return point;
}
