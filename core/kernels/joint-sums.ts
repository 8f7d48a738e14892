// Sums over the joint model's features. Each family of constraints touches two neighbouring columns on a
// path, which is one vector. A path's g is a row of `columns` (16-bit) and a row of pairs in `values`
// (32-bit floats). Columns rise from one family to the next.
import { exp, mulAdd, splat, sumLanes } from './lib/math';

function pairAt(values: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(values));
}

/** Writes each path's multipliers · g. */
export function writeScores(
  multipliers: usize,
  columns: usize,
  values: usize,
  out: usize,
  paths: i32,
  families: i32,
): void {
  for (let path: usize = 0; path < <usize>paths; path++) {
    let sum = splat(0);
    for (const end = columns + ((<usize>families) << 1); columns < end; columns += 2, values += 8)
      sum = mulAdd(v128.load(multipliers + ((<usize>load<u16>(columns)) << 3)), pairAt(values), sum);
    store<f64>(out + (path << 3), sumLanes(sum));
  }
}

/** Adds Σ weight × g. */
export function addWeighted(
  sums: usize,
  columns: usize,
  values: usize,
  weights: usize,
  paths: i32,
  families: i32,
): void {
  for (let path: usize = 0; path < <usize>paths; path++) {
    const weight = v128.load64_splat(weights + (path << 3));
    for (const end = columns + ((<usize>families) << 1); columns < end; columns += 2, values += 8) {
      const cell = sums + ((<usize>load<u16>(columns)) << 3);
      v128.store(cell, mulAdd(weight, pairAt(values), v128.load(cell)));
    }
  }
}

/** Adds Σ curvature × g gᵀ to the lower triangle of a row-major matrix: a 2 × 2 block for each pair of families. */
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

/**
 * Writes the logistic weights of score + length × along, for an even count of paths. `sums` gets
 * Σ weight × along, and its slope in the length.
 */
export function weighAlong(
  scores: usize,
  along: usize,
  weights: usize,
  paths: i32,
  length: f64,
  cap: f64,
  sums: usize,
): void {
  const one = splat(1);
  let slope = splat(0);
  let curvature = slope;
  for (let at: usize = 0; at < (<usize>paths) << 3; at += 16) {
    const move = v128.load(along + at);
    const score = mulAdd(splat(length), move, v128.load(scores + at));
    const share = f64x2.div(one, mulAdd(splat(cap - 1), exp(f64x2.neg(score)), one));
    const weight = f64x2.mul(splat(cap), share);
    const moved = f64x2.mul(weight, move);
    v128.store(weights + at, weight);
    slope = f64x2.add(slope, moved);
    curvature = mulAdd(f64x2.mul(moved, move), f64x2.sub(one, share), curvature);
  }
  store<f64>(sums, sumLanes(slope));
  store<f64>(sums + 8, sumLanes(curvature));
}
