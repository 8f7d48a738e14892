// The Cholesky factor of a large row-major matrix, in the place of its lower triangle.
import { mulAdd, splat, sumLanes } from './lib/math';

/** The entry at byte `at` of `row`, less the product of the two rows up to there. */
function remainder(row: usize, other: usize, at: usize): f64 {
  let sum = load<f64>(row + at);
  for (let k: usize = 0; k < at; k += 8) sum -= load<f64>(row + k) * load<f64>(other + k);
  return sum;
}

function finish(row: usize, other: usize, at: usize, products: v128): void {
  const odd = at & 8 ? load<f64>(row + at - 8) * load<f64>(other + at - 8) : 0;
  store<f64>(row + at, (load<f64>(row + at) - sumLanes(products) - odd) / load<f64>(other + at));
}

/** Four rows at once, so that the earlier row is read once for all of them. */
function solveFour(row: usize, rowBytes: usize, other: usize, at: usize): void {
  let first = splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (let k: usize = 0; k + 8 < at; k += 16) {
    const pair = v128.load(other + k);
    first = mulAdd(v128.load(row + k), pair, first);
    second = mulAdd(v128.load(row + rowBytes + k), pair, second);
    third = mulAdd(v128.load(row + 2 * rowBytes + k), pair, third);
    fourth = mulAdd(v128.load(row + 3 * rowBytes + k), pair, fourth);
  }
  finish(row, other, at, first);
  finish(row + rowBytes, other, at, second);
  finish(row + 2 * rowBytes, other, at, third);
  finish(row + 3 * rowBytes, other, at, fourth);
}

/** One if the matrix is positive definite, and otherwise zero. */
export function factorise(matrix: usize, count: i32): i32 {
  const size = <usize>count;
  const rowBytes = size << 3;
  for (let start: usize = 0; start < size; start += 4) {
    const solved = start + 4 <= size ? start : 0;
    for (let j: usize = 0; j < solved; j++)
      solveFour(matrix + start * rowBytes, rowBytes, matrix + j * rowBytes, j << 3);
    for (let i = start; i < min(start + 4, size); i++) {
      const row = matrix + i * rowBytes;
      for (let j = solved; j < i; j++) {
        const other = matrix + j * rowBytes;
        store<f64>(row + (j << 3), remainder(row, other, j << 3) / load<f64>(other + (j << 3)));
      }
      const square = remainder(row, row, i << 3);
      if (!(square > 0)) return 0;
      store<f64>(row + (i << 3), sqrt(square));
    }
  }
  return 1;
}
