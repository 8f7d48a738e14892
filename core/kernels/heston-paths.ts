// One step of Andersen's quadratic-exponential scheme (2008, section 3.2) with his martingale
// correction (4.3), for a block of paths at once. A step is worked in f32, four paths at a time, and
// summed in f64. Short separate loops overlap better than one long one.
import { PATHS } from './lib/block';
import { seedRandom } from './lib/random';
import { centredQuantile, fillCentredUniforms, logSingle, mulAddSingle, single, widened } from './lib/single';

/** Bytes of one f32 for each path of a block. */
const ROW: usize = PATHS << 2;

// The rows of `work`, all f32.
const VARIANCE: usize = 0;
const UNIFORM: usize = ROW;
const OWN_NORMAL: usize = 2 * ROW;
const NORMAL: usize = 3 * ROW;
const MEAN: usize = 4 * ROW;
const SPREAD: usize = 5 * ROW;
const SURPRISE: usize = 6 * ROW;
const MOVE: usize = 7 * ROW;
const ACCRUED: usize = 8 * ROW;

/** Andersen's switch between the two laws of the next variance, as a bound on its variance over mean². */
const CRITICAL_RATIO: f64 = 1.5;

export function startPaths(work: usize, v0: f64): void {
  for (let cell = work; cell < work + ROW; cell += 16) v128.store(cell, single(v0), VARIANCE);
}

export function startStream(seed: u32, block: u32, stream: u32): void {
  seedRandom(seed, block, stream);
}

/**
 * Draws the next variance's surprise, given its conditional mean (`decay` v + `pull`) and variance
 * (`spreadSlope` v + `spreadFloor`). The index's move starts as minus the logarithm of the mean of
 * exp(`leverage` × surprise).
 */
export function drawVariances(
  work: usize,
  decay: f64,
  pull: f64,
  spreadSlope: f64,
  spreadFloor: f64,
  leverage: f64,
): void {
  const end = work + ROW;
  const one = single(1);
  const half = single(0.5);
  const lever = single(leverage);
  const kept = single(decay);
  const added = single(pull);
  const slope = single(spreadSlope);
  const floor = single(spreadFloor);
  const critical = single(CRITICAL_RATIO);
  fillCentredUniforms(work + UNIFORM, <i32>(ROW >> 1));
  for (let cell = work; cell < end; cell += 16) {
    v128.store(cell, centredQuantile(v128.load(cell, UNIFORM)), NORMAL);
    v128.store(cell, centredQuantile(v128.load(cell, OWN_NORMAL)), OWN_NORMAL);
  }

  // v′ = (√centre + √width Z)², written as a surprise so that nothing cancels when ξ is small.
  for (let cell = work; cell < end; cell += 16) {
    const z = v128.load(cell, NORMAL);
    const mean = mulAddSingle(v128.load(cell, VARIANCE), kept, added);
    const spread = mulAddSingle(v128.load(cell, VARIANCE), slope, floor);
    const halfSpread = f32x4.mul(spread, half);
    const centre = f32x4.sqrt(f32x4.abs(f32x4.sub(f32x4.mul(mean, mean), halfSpread)));
    const width = f32x4.div(halfSpread, f32x4.add(mean, centre));
    const cross = f32x4.mul(f32x4.sqrt(f32x4.mul(centre, width)), f32x4.add(z, z));
    const halfY = f32x4.mul(lever, width);
    const y = f32x4.add(halfY, halfY);
    const rest = f32x4.sub(one, y);
    v128.store(cell, mean, MEAN);
    v128.store(cell, spread, SPREAD);
    v128.store(cell, mulAddSingle(width, f32x4.sub(f32x4.mul(z, z), one), cross), SURPRISE);
    v128.store(cell, f32x4.sub(halfY, f32x4.div(f32x4.mul(f32x4.mul(lever, centre), y), rest)), MOVE);
    v128.store(cell, rest, NORMAL);
  }
  for (let cell = work; cell < end; cell += 16) {
    v128.store(cell, mulAddSingle(logSingle(v128.load(cell, NORMAL)), half, v128.load(cell, MOVE)), MOVE);
  }

  // Near zero: a mass there and an exponential tail, from the same uniform, so that bumped paths stay close.
  for (let cell = work; cell < end; cell += 16) {
    const mean = v128.load(cell, MEAN);
    const spread = v128.load(cell, SPREAD);
    const meanSquared = f32x4.mul(mean, mean);
    const nearZero = f32x4.gt(spread, f32x4.mul(meanSquared, critical));
    if (!v128.any_true(nearZero)) continue;
    const rate = f32x4.div(f32x4.add(mean, mean), f32x4.add(spread, meanSquared));
    const alive = f32x4.mul(rate, mean);
    const above = f32x4.mul(f32x4.sub(one, v128.load(cell, UNIFORM)), half);
    const drawn = f32x4.div(logSingle(f32x4.pmax(f32x4.div(alive, above), one)), rate);
    const moment = f32x4.add(one, f32x4.div(f32x4.mul(alive, lever), f32x4.sub(rate, lever)));
    const move = f32x4.sub(f32x4.mul(lever, mean), logSingle(moment));
    v128.store(cell, v128.bitselect(f32x4.sub(drawn, mean), v128.load(cell, SURPRISE), nearZero), SURPRISE);
    v128.store(cell, v128.bitselect(move, v128.load(cell, MOVE), nearZero), MOVE);
  }
}

/**
 * Completes the step: its variation is `weight` (v + v′) + `floor`, of which `ownShare` is 1 − ρ². The
 * f64 columns of log levels and variation are read at `before` bytes back, and written in place.
 */
export function moveIndex(
  work: usize,
  logLevels: usize,
  variation: usize,
  before: usize,
  leverage: f64,
  weight: f64,
  floor: f64,
  ownShare: f64,
): void {
  const lever = single(leverage);
  const ends = single(weight);
  const least = single(floor);
  const share = single(ownShare);
  const minusHalf = single(-0.5);
  for (let cell = work; cell < work + ROW; cell += 16) {
    const surprise = v128.load(cell, SURPRISE);
    const after = f32x4.pmax(f32x4.add(v128.load(cell, MEAN), surprise), single(0));
    const accrued = mulAddSingle(f32x4.add(v128.load(cell, VARIANCE), after), ends, least);
    const own = f32x4.mul(accrued, share);
    const drift = mulAddSingle(own, minusHalf, mulAddSingle(lever, surprise, v128.load(cell, MOVE)));
    v128.store(cell, mulAddSingle(f32x4.sqrt(own), v128.load(cell, OWN_NORMAL), drift), MOVE);
    v128.store(cell, accrued, ACCRUED);
    v128.store(cell, after, VARIANCE);
  }
  for (let at: usize = 0; at < 2 * ROW; at += 16) {
    v128.store(logLevels + at, f64x2.add(v128.load(logLevels + at - before), widened(work + MOVE, at)));
    v128.store(variation + at, f64x2.add(v128.load(variation + at - before), widened(work + ACCRUED, at)));
  }
}
