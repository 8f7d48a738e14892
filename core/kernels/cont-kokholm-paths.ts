// A block of Cont and Kokholm's paths over one interval (their eq. 11 and 15), and the index within it.
import { PATHS } from './lib/block';
import { exp, mulAdd, splat } from './lib/math';
import { seedRandom } from './lib/random';
import { fillSingleNormals, widened } from './lib/single';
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

/** A step is these rows, in the order of `ROWS` in skeleton.ts, and then its jumps. */
const ROW: usize = PATHS << 3;
const DIFFUSION: usize = 0;
const JUMP = 1 * ROW;
const LOG_LEVEL = 2 * ROW;
const VARIATION = 3 * ROW;
const GAIN = 4 * ROW;
const RATIO = 5 * ROW;
const VOL = 6 * ROW;
const SCALE = 7 * ROW;
const DRIFT = 8 * ROW;
const INCREMENT = 9 * ROW;
const SHOCK = 10 * ROW;
const OWN_INCREMENT = 11 * ROW;
const JUMPS = 12 * ROW;

const BRIDGE_STREAM: u32 = 4;
const NORMALS = memory.data(3 * 4 * PATHS, 16);

function addTo(place: usize, amount: f64): void {
  store<f64>(place, load<f64>(place) + amount);
}

/** E exp(cY) − 1. */
function meanJump(span: Span, scale: v128): v128 {
  if (span.gaussian) {
    const exponent = f64x2.mul(
      scale,
      mulAdd(scale, splat((span.stdDev * span.stdDev) / 2), splat(span.mean)),
    );
    return f64x2.sub(exp(exponent), splat(1));
  }
  const up = f64x2.div(splat(span.p), f64x2.sub(splat(span.alphaUp), scale));
  return f64x2.mul(
    scale,
    f64x2.sub(up, f64x2.div(splat(1 - span.p), f64x2.add(splat(span.alphaDown), scale))),
  );
}

/**
 * Draws the interval's noise, and shares its variance between the diffusion and the jumps (eq. 18
 * and 27), given the factors as it starts. Returns the number of jumps.
 */
export function enterInterval(
  table: usize,
  step: usize,
  forwardVariance: f64,
  b: f64,
  seed: u32,
  block: u32,
): i32 {
  const span = changetype<Span>(table);
  seedRandom(seed, block, <u32>span.firstStream + DIFFUSION_STREAM);
  fillSingleNormals(NORMALS, 3 * PATHS);
  const rootYears = splat(Math.sqrt(span.years));
  for (let at: usize = 0; at < ROW; at += 16) {
    const path = step + at;
    const increment = f64x2.mul(rootYears, widened(NORMALS, at));
    v128.store(path, increment, INCREMENT);
    v128.store(
      path,
      mulAdd(splat(span.slope), increment, f64x2.mul(splat(span.rest), widened(NORMALS, ROW + at))),
      SHOCK,
    );
    v128.store(path, f64x2.mul(rootYears, widened(NORMALS, 2 * ROW + at)), OWN_INCREMENT);
    const factors = mulAdd(splat(span.omega), v128.load(path, DIFFUSION), v128.load(path, JUMP));
    v128.store(path, exp(f64x2.mul(f64x2.sub(factors, splat(span.logMean)), splat(0.5))), RATIO);
  }
  for (let path = step; path < step + ROW; path += 16) {
    const root = v128.load(path, RATIO);
    const ratio = f64x2.mul(root, root);
    const scale = f64x2.pmin(
      f64x2.pmax(f64x2.mul(root, splat(b)), splat(span.leastScale)),
      splat(span.greatestScale),
    );
    const carried = f64x2.mul(f64x2.mul(scale, scale), splat(span.unitJumpVariance));
    const variance = f64x2.pmax(f64x2.sub(f64x2.mul(ratio, splat(forwardVariance)), carried), splat(0));
    v128.store(path, ratio, RATIO);
    v128.store(path, scale, SCALE);
    v128.store(path, f64x2.sqrt(variance), VOL);
    v128.store(
      path,
      mulAdd(variance, splat(-0.5), f64x2.mul(meanJump(span, scale), splat(-span.lambda))),
      DRIFT,
    );
  }
  return drawJumps(span, step + JUMPS, seed, block);
}

/** The increment of the index's Brownian motion over the whole interval. */
function brownianOf(path: usize, rho: f64): v128 {
  return mulAdd(
    splat(rho),
    v128.load(path, INCREMENT),
    f64x2.mul(splat(Math.sqrt(1 - rho * rho)), v128.load(path, OWN_INCREMENT)),
  );
}

/** Adds jumps `from` up to `to` to the log level and the variation, or with a sign of −1 takes them out. */
function applyJumps(span: Span, step: usize, from: i32, to: i32, sign: f64): void {
  const owners = jumpList(span, step + JUMPS, OWNERS);
  const sizes = jumpList(span, step + JUMPS, SIZES);
  for (let at = (<usize>from) << 3; at < (<usize>to) << 3; at += 8) {
    const path = step + (ownerOf(owners, at) << 3);
    const jump = load<f64>(path, SCALE) * load<f64>(sizes + at);
    addTo(path + LOG_LEVEL, sign * jump);
    addTo(path + VARIATION, sign * jump * jump);
  }
}

/** Moves the state from the interval's start to its end (eq. 15 and 16). */
export function crossInterval(table: usize, step: usize, jumpCount: i32, rho: f64): void {
  const span = changetype<Span>(table);
  const years = splat(span.years);
  for (let path = step; path < step + ROW; path += 16) {
    const vol = v128.load(path, VOL);
    const move = mulAdd(v128.load(path, DRIFT), years, f64x2.mul(vol, brownianOf(path, rho)));
    const variance = f64x2.mul(f64x2.mul(vol, vol), years);
    v128.store(
      path,
      mulAdd(splat(span.diffusionKept), v128.load(path, DIFFUSION), v128.load(path, SHOCK)),
      DIFFUSION,
    );
    v128.store(path, f64x2.mul(splat(span.jumpKept), v128.load(path, JUMP)), JUMP);
    v128.store(path, f64x2.add(v128.load(path, LOG_LEVEL), move), LOG_LEVEL);
    v128.store(path, f64x2.add(v128.load(path, VARIATION), variance), VARIATION);
    v128.store(path, f64x2.add(v128.load(path, GAIN), mulAdd(variance, splat(0.5), move)), GAIN);
  }
  applyJumps(span, step, 0, jumpCount, 1);
  const owners = jumpList(span, step + JUMPS, OWNERS);
  const sizes = jumpList(span, step + JUMPS, SIZES);
  const remains = jumpList(span, step + JUMPS, REMAINS);
  for (let at: usize = 0; at < (<usize>jumpCount) << 3; at += 8) {
    const path = step + (ownerOf(owners, at) << 3);
    addTo(path + JUMP, load<f64>(remains + at));
    addTo(path + GAIN, f64x2.extract_lane(exp(splat(load<f64>(path, SCALE) * load<f64>(sizes + at))), 0) - 1);
  }
}

/** Puts a copy of a step at the interval's end, with every jump in its level and variation. */
export function startBridge(
  table: usize,
  step: usize,
  jumpCount: i32,
  rho: f64,
  brownian: usize,
  seed: u32,
  block: u32,
): void {
  const span = changetype<Span>(table);
  for (let at: usize = 0; at < ROW; at += 16) v128.store(brownian + at, brownianOf(step + at, rho));
  applyJumps(span, step, 0, jumpCount, 1);
  seedRandom(seed, block, <u32>span.firstStream + BRIDGE_STREAM);
}

/** Draws the Brownian motion at an earlier time, `share` of the way from the anchor's time to its own. */
export function stepBack(brownian: usize, anchor: usize, share: f64, noise: f64): void {
  fillSingleNormals(NORMALS, PATHS);
  for (let at: usize = 0; at < ROW; at += 16) {
    const from = v128.load(anchor + at);
    const mean = mulAdd(splat(share), f64x2.sub(v128.load(brownian + at), from), from);
    v128.store(brownian + at, mulAdd(splat(noise), widened(NORMALS, at), mean));
  }
}

/**
 * Writes the log level and the variation `offset` years into the interval. The first `undone` jumps
 * are out already; those after this time now come out too, and their number is returned.
 */
export function readBridge(
  table: usize,
  step: usize,
  jumpCount: i32,
  undone: i32,
  offset: f64,
  brownian: usize,
  logLevels: usize,
  variations: usize,
): i32 {
  const span = changetype<Span>(table);
  const ages = jumpList(span, step + JUMPS, AGES);
  let later = undone;
  while (later < jumpCount && load<f64>(ages + (later << 3)) < span.years - offset) later++;
  applyJumps(span, step, undone, later, -1);
  for (let at: usize = 0; at < ROW; at += 16) {
    const path = step + at;
    const vol = v128.load(path, VOL);
    const drifted = mulAdd(v128.load(path, DRIFT), splat(offset), v128.load(path, LOG_LEVEL));
    v128.store(logLevels + at, mulAdd(vol, v128.load(brownian + at), drifted));
    v128.store(variations + at, mulAdd(f64x2.mul(vol, vol), splat(offset), v128.load(path, VARIATION)));
  }
  return later;
}
