// The Hessian of the joint model's dual. Each family of constraints touches two neighbouring columns
// on a path, so a pair of families adds one 2 × 2 block: two vector updates.
import { mulAdd } from './lib/math';

function pairAt(values: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(values));
}

/**
 * Adds Σ curvature × g gᵀ to the lower triangle of a row-major matrix. A path's g is a row of `columns`
 * (16-bit) and a row of pairs in `values` (32-bit floats). Columns rise from one family to the next.
 */
export function addCurvature(
  matrix: usize,
  size: i32,
  columns: usize,
  values: usize,
  curvatures: usize,
  paths: i32,
  families: i32,
): void {
  const rowBytes = (<usize>size) << 3;
  // One family's rows stay in the cache while every path passes through them.
  for (let family: usize = 0; family < <usize>families; family++) {
    for (let path: usize = 0; path < <usize>paths; path++) {
      let column = columns + ((path * families) << 1);
      let value = values + ((path * families) << 3);
      const own = column + (family << 1);
      const scaled = f64x2.mul(pairAt(value + (family << 3)), v128.load64_splat(curvatures + (path << 3)));
      const upper = f64x2.splat(f64x2.extract_lane(scaled, 0));
      const lower = f64x2.splat(f64x2.extract_lane(scaled, 1));
      const row = matrix + <usize>load<u16>(own) * rowBytes;
      for (; column <= own; column += 2, value += 8) {
        const pair = pairAt(value);
        const cell = row + ((<usize>load<u16>(column)) << 3);
        v128.store(cell, mulAdd(upper, pair, v128.load(cell)));
        v128.store(cell + rowBytes, mulAdd(lower, pair, v128.load(cell + rowBytes)));
      }
    }
  }
}
