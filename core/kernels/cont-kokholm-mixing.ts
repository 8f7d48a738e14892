// Cont and Kokholm's mixing formula (their Proposition 1) on a sample in single precision.
import { PATHS } from './lib/block';
import { seedRandom } from './lib/random';
import { centredQuantile, expSingle, fillSingleNormals, mulAddSingle, single } from './lib/single';
import {
  AGES,
  DIFFUSION_STREAM,
  drawJumps,
  jumpList,
  ownerOf,
  OWNERS,
  REMAINS,
  SIZES,
  Span,
} from './lib/variance-jumps';

const ROW: usize = PATHS << 2;
const NORMALS = memory.data(2 * 4 * PATHS, 16);
/** Beyond this logarithm of √(V / V₀), single precision would overflow. */
const LARGEST_LOG_ROOT: f64 = 20;

function addTo(place: usize, amount: f64): void {
  store<f32>(place, load<f32>(place) + <f32>amount);
}

/**
 * Carries one block's factors across a span, and writes √(V / V₀) as it starts, ΔZ, and the sum of
 * the jumps that come more than `cut` years before its end. `jumps` is working space.
 */
export function drive(
  table: usize,
  jumps: usize,
  diffusion: usize,
  jump: usize,
  roots: usize,
  increments: usize,
  jumpSums: usize,
  cut: f64,
  seed: u32,
  block: u32,
): void {
  const span = changetype<Span>(table);
  seedRandom(seed, block, <u32>span.firstStream + DIFFUSION_STREAM);
  fillSingleNormals(NORMALS, 2 * PATHS);
  const omega = single(span.omega);
  const logMean = single(span.logMean);
  const rootYears = single(Math.sqrt(span.years));
  const slope = single(span.slope);
  const rest = single(span.rest);
  const diffusionKept = single(span.diffusionKept);
  const jumpKept = single(span.jumpKept);
  for (let at: usize = 0; at < ROW; at += 16) {
    const a = v128.load(diffusion + at);
    const b = v128.load(jump + at);
    const increment = f32x4.mul(rootYears, v128.load(NORMALS + at));
    const shock = mulAddSingle(slope, increment, f32x4.mul(rest, v128.load(NORMALS + at, ROW)));
    const logRoot = f32x4.mul(f32x4.sub(mulAddSingle(omega, a, b), logMean), single(0.5));
    v128.store(roots + at, expSingle(f32x4.pmin(logRoot, single(LARGEST_LOG_ROOT))));
    v128.store(increments + at, increment);
    v128.store(jumpSums + at, single(0));
    v128.store(diffusion + at, mulAddSingle(diffusionKept, a, shock));
    v128.store(jump + at, f32x4.mul(jumpKept, b));
  }
  const bytes = (<usize>drawJumps(span, jumps, seed, block)) << 3;
  const ages = jumpList(span, jumps, AGES);
  const owners = jumpList(span, jumps, OWNERS);
  const sizes = jumpList(span, jumps, SIZES);
  const remains = jumpList(span, jumps, REMAINS);
  for (let at: usize = 0; at < bytes; at += 8) {
    const path = ownerOf(owners, at) << 2;
    addTo(jump + path, load<f64>(remains + at));
    if (load<f64>(ages + at) >= cut) addTo(jumpSums + path, load<f64>(sizes + at));
  }
}

/** Adds `years` of an interval to each path's log forward (eq. 23) and total variance (eq. 22). */
export function mix(
  table: usize,
  roots: usize,
  increments: usize,
  jumpSums: usize,
  logForwards: usize,
  variances: usize,
  count: i32,
  years: f64,
  rho: f64,
  forwardVariance: f64,
  b: f64,
): void {
  const span = changetype<Span>(table);
  const gaussian = span.gaussian !== 0;
  const least = single(span.leastScale);
  const greatest = single(span.greatestScale);
  const unitJumpVariance = single(span.unitJumpVariance);
  const expectedJumps = single(span.lambda * years);
  const mean = single(span.mean);
  const halfVariance = single((span.stdDev * span.stdDev) / 2);
  const upShare = single(span.p);
  const downShare = single(1 - span.p);
  const alphaUp = single(span.alphaUp);
  const alphaDown = single(span.alphaDown);
  const size = single(b);
  const level = single(forwardVariance);
  const correlation = single(rho);
  const sharedDrift = single((-rho * rho * years) / 2);
  const ownYears = single((1 - rho * rho) * years);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    const root = v128.load(roots + at);
    const scale = f32x4.pmin(f32x4.pmax(f32x4.mul(root, size), least), greatest);
    const carried = f32x4.mul(f32x4.mul(scale, scale), unitJumpVariance);
    const variance = f32x4.pmax(f32x4.sub(f32x4.mul(f32x4.mul(root, root), level), carried), single(0));
    const meanJump = gaussian
      ? f32x4.sub(expSingle(f32x4.mul(scale, mulAddSingle(scale, halfVariance, mean))), single(1))
      : f32x4.mul(
          scale,
          f32x4.sub(
            f32x4.div(upShare, f32x4.sub(alphaUp, scale)),
            f32x4.div(downShare, f32x4.add(alphaDown, scale)),
          ),
        );
    const jumped = f32x4.sub(f32x4.mul(scale, v128.load(jumpSums + at)), f32x4.mul(expectedJumps, meanJump));
    const shared = f32x4.mul(f32x4.mul(correlation, f32x4.sqrt(variance)), v128.load(increments + at));
    const move = f32x4.add(jumped, mulAddSingle(variance, sharedDrift, shared));
    v128.store(logForwards + at, f32x4.add(v128.load(logForwards + at), move));
    v128.store(variances + at, mulAddSingle(variance, ownYears, v128.load(variances + at)));
  }
}

/** Rows of cells are halves of an octave of variance, read from the leading bits of its float. */
const ROW_SHIFT: i32 = 22;
const CELL_ROWS: i32 = 48;
const ROWS_BELOW_TYPICAL: i32 = 24;
const COLUMNS: i32 = 1024;
const COLUMNS_BELOW_ZERO: f64 = 768;
/** A cell's width in deviations of its own laws, and its least width in those of the whole sample. */
const WIDTH: f64 = 0.5;
const LEAST_WIDTH: f64 = 0.05;
/** For each cell, one more than its place among those in use. */
const PLACES = memory.data(4 * CELL_ROWS * COLUMNS, 16);
const CELL_BYTES: i32 = 48;
const CELLS = memory.data(4 * PATHS, 16);

export function mostCells(): i32 {
  return CELL_ROWS * COLUMNS;
}

/**
 * Merges paths whose normal laws nearly coincide. For each cell in use it writes the sums of m, v,
 * m², v², 1 and mv over its paths' means m and variances v, and it returns how many cells there are.
 * `typical` is about the variance of the whole sample, and `count` is whole blocks.
 */
export function merge(logForwards: usize, variances: usize, count: i32, typical: f64, sums: usize): i32 {
  const firstRow = i32x4.splat((reinterpret<i32>(<f32>typical) >> ROW_SHIFT) - ROWS_BELOW_TYPICAL);
  const leastWidth = single(LEAST_WIDTH * Math.sqrt(typical));
  memory.fill(PLACES, 0, 4 * CELL_ROWS * COLUMNS);
  let used: i32 = 0;
  for (let first: usize = 0; first < (<usize>count) << 2; first += ROW) {
    for (let at: usize = 0; at < ROW; at += 16) {
      const octaves = i32x4.sub(i32x4.shr_s(v128.load(variances + first + at), ROW_SHIFT), firstRow);
      const row = i32x4.min_s(i32x4.max_s(octaves, i32x4.splat(0)), i32x4.splat(CELL_ROWS - 1));
      const deviation = f32x4.sqrt(i32x4.shl(i32x4.add(row, firstRow), ROW_SHIFT));
      const width = f32x4.pmax(f32x4.mul(deviation, single(WIDTH)), leastWidth);
      const along = f32x4.add(
        f32x4.div(v128.load(logForwards + first + at), width),
        single(COLUMNS_BELOW_ZERO),
      );
      const column = i32x4.min_s(
        i32x4.max_s(i32x4.trunc_sat_f32x4_s(along), i32x4.splat(0)),
        i32x4.splat(COLUMNS - 1),
      );
      v128.store(CELLS + at, i32x4.add(i32x4.mul(row, i32x4.splat(COLUMNS)), column));
    }
    for (let at: usize = 0; at < ROW; at += 4) {
      const cell = PLACES + (load<u32>(CELLS + at) << 2);
      if (load<i32>(cell) === 0) {
        memory.fill(sums + used * CELL_BYTES, 0, CELL_BYTES);
        store<i32>(cell, ++used);
      }
      const place = sums + (load<i32>(cell) - 1) * CELL_BYTES;
      const mean = <f64>load<f32>(logForwards + first + at);
      const variance = <f64>load<f32>(variances + first + at);
      const both = f64x2.replace_lane(f64x2.splat(mean), 1, variance);
      v128.store(place, f64x2.add(v128.load(place), both));
      v128.store(place, f64x2.add(v128.load(place, 16), f64x2.mul(both, both)), 16);
      v128.store(
        place,
        f64x2.add(v128.load(place, 32), f64x2.replace_lane(f64x2.splat(1), 1, mean * variance)),
        32,
      );
    }
  }
  return used;
}

/** In place, the normal quantiles of (1 + x) / 2 behind every draw, for a check against a reference. */
export function centredQuantiles(values: usize, count: i32): void {
  for (const end = values + ((<usize>count) << 2); values < end; values += 16)
    v128.store(values, centredQuantile(v128.load(values)));
}
