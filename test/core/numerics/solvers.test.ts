import { expect, it } from 'vitest';
import { leastSquares } from '#core/numerics/least-squares.ts';
import { solveSymmetric } from '#core/numerics/linear.ts';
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

it('finds roots and minima', () => {
  expect(findRoot(Math.cos, 0, 3)).toBeCloseTo(Math.PI / 2, 12);
  expect(findRoot(Math.exp, 0, 3)).toBeUndefined();
  expect(findMinimum(Math.cos, 2, 5)).toBeCloseTo(Math.PI, 6);
});
