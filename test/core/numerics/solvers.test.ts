import { expect, it } from 'vitest';
import { leastSquares } from '#core/numerics/least-squares.ts';
import { ridgedFactor, solveSymmetric } from '#core/numerics/linear.ts';
import { findMinimum, findRoot } from '#core/numerics/roots.ts';

const rosenbrock = ([x, y]: readonly number[]) => Float64Array.of(10 * (y - x * x), 1 - x);

it("finds the bottom of Rosenbrock's valley, or stops on a bound", () => {
  const problem = { start: [-1.2, 1], lower: [-5, -5], residuals: rosenbrock };
  const free = leastSquares({ ...problem, upper: [5, 5] });
  expect(free.x).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(leastSquares({ ...problem, upper: [0.5, 5] }).x).toEqual([0.5, expect.closeTo(0.25, 5)]);
});

it('solves a positive definite system and refuses another', () => {
  expect([...solveSymmetric(Float64Array.of(4, 2, 2, 3), [8, 8])!]).toEqual([
    expect.closeTo(1, 14),
    expect.closeTo(2, 14),
  ]);
  expect(solveSymmetric(Float64Array.of(1, 2, 2, 1), [1, 1])).toBeUndefined();
});

it.each([1, 4, 7, 38])(
  'factorises the covariance of a random walk of %i steps into its running sums',
  (size) => {
    // Steps of deviation 1, 2, 3…; a part of each variance comes as the ridge.
    const variance = (i: number) => ((i + 1) * (i + 2) * (2 * i + 3)) / 6;
    const places = Array.from({ length: size * size }, (_, at) => [Math.floor(at / size), at % size]);
    const matrix = () =>
      Float64Array.from(places, ([i, j]) => variance(Math.min(i, j)) - (i === j ? 0.5 : 0));
    const factor = ridgedFactor(matrix(), new Float64Array(size).fill(0.5))!;
    for (const [i, j] of places) if (j <= i) expect(factor[i * size + j]).toBeCloseTo(j + 1, 6);
    expect(ridgedFactor(matrix(), new Float64Array(size).fill(-1))).toBeUndefined();
  },
);

it('finds roots and minima', () => {
  expect(findRoot(Math.cos, 0, 3)).toBeCloseTo(Math.PI / 2, 12);
  expect(findRoot(Math.exp, 0, 3)).toBeUndefined();
  expect(findMinimum(Math.cos, 2, 5)).toBeCloseTo(Math.PI, 6);
});
