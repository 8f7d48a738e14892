import { dot, solveSymmetric } from './linear.ts';
import { clamp } from './search.ts';

export interface LeastSquaresProblem {
  readonly start: readonly number[];
  /** A parameter whose two bounds are equal is locked. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** A new array each call. A point with a residual that is not finite is stepped back from. */
  residuals(x: readonly number[]): Float64Array;
  /** One column a parameter, at the point last given to `residuals`. By default, forward differences. */
  jacobian?(x: readonly number[]): readonly Float64Array[];
  readonly maxSteps?: number;
  /** Stop once a step lowers the cost by less than this share. */
  readonly tolerance?: number;
  onStep?(x: readonly number[], cost: number): void;
}

export interface LeastSquaresFit {
  readonly x: number[];
  /** The sum of squared residuals; Infinity where even the start has none. */
  readonly cost: number;
  readonly steps: number;
  readonly converged: boolean;
}

function differences(problem: LeastSquaresProblem, x: readonly number[], base: Float64Array): Float64Array[] {
  return x.map((value, i) => {
    if (problem.lower[i] === problem.upper[i]) return new Float64Array(base.length);
    const size = 1e-6 * Math.max(Math.abs(value), 0.01);
    const bump = value + size > problem.upper[i] ? -size : size;
    const bumped = problem.residuals(x.map((other, j) => (j === i ? other + bump : other)));
    for (let row = 0; row < bumped.length; row++)
      bumped[row] = Number.isFinite(bumped[row]) ? (bumped[row] - base[row]) / bump : 0;
    return bumped;
  });
}

/** Levenberg–Marquardt inside a box: a parameter pressed against its bound sits out that step. */
export function leastSquares(problem: LeastSquaresProblem): LeastSquaresFit {
  const { lower, upper, maxSteps = 100, tolerance = 1e-8 } = problem;
  let x = problem.start.map((value, i) => clamp(value, lower[i], upper[i]));
  let residuals = problem.residuals(x);
  let cost = dot(residuals, residuals);
  if (!Number.isFinite(cost)) return { x, cost: Infinity, steps: 0, converged: false };
  const scale = x.map(() => 1e-300);
  let damping = 1e-3;

  for (let steps = 1; steps <= maxSteps; steps++) {
    const columns = problem.jacobian?.(x) ?? differences(problem, x, residuals);
    const descent = columns.map((column) => -dot(column, residuals));
    const free = [...x.keys()].filter((i) =>
      descent[i] > 0 ? x[i] < upper[i] : descent[i] < 0 && x[i] > lower[i],
    );
    const normal = new Float64Array(
      free.flatMap((i) => free.map((j) => (j > i ? 0 : dot(columns[i], columns[j])))),
    );
    free.forEach((i, at) => (scale[i] = Math.max(scale[i] / 4, normal[at * free.length + at])));

    const before = cost;
    for (let attempt = 0; attempt < 16 && cost === before; attempt++) {
      const damped = normal.slice();
      free.forEach((i, at) => (damped[at * free.length + at] += damping * scale[i]));
      const move = solveSymmetric(
        damped,
        free.map((i) => descent[i]),
      );
      damping *= 4;
      if (!move) continue;
      const trial = [...x];
      free.forEach((i, at) => (trial[i] = clamp(x[i] + move[at], lower[i], upper[i])));
      const trialResiduals = problem.residuals(trial);
      const trialCost = dot(trialResiduals, trialResiduals);
      if (!(trialCost < cost)) continue;
      [x, residuals, cost] = [trial, trialResiduals, trialCost];
      damping = Math.max(damping / 20, 1e-12);
    }
    problem.onStep?.(x, cost);
    if (before - cost <= tolerance * before) return { x, cost, steps, converged: true };
  }
  return { x, cost, steps: maxSteps, converged: false };
}
