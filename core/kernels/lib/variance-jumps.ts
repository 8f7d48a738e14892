// What Cont and Kokholm's paths and their mixing formula share: the jumps of a block of paths.
import { PATHS } from './block';
import { exp, log, mulAdd, splat } from './math';
import { fillNormals, fillUniforms, nextUniforms, seedRandom } from './random';

/** The streams of one interval, counted from its first. */
export const DIFFUSION_STREAM: u32 = 0;
const ARRIVAL_STREAM: u32 = 1;
const SIZE_STREAM: u32 = 2;

/** As `spanTable` in core/models/cont-kokholm/span.ts writes it. */
@unmanaged
export class Span {
  years: f64;
  omega: f64;
  /** ln E exp(ωA + B) as the span starts. */
  logMean: f64;
  diffusionKept: f64;
  jumpKept: f64;
  /** The shock to A is slope × ΔZ + rest × an independent normal. */
  slope: f64;
  rest: f64;
  lambda: f64;
  k2: f64;
  /** λ E Y², and the range of c in an index jump cY. */
  unitJumpVariance: f64;
  leastScale: f64;
  greatestScale: f64;
  /** The most jumps that a block can hold: a multiple of four. */
  room: f64;
  firstStream: f64;
  /** 1 for Gaussian jumps, which take the next two; double-exponential ones take the last three. */
  gaussian: f64;
  mean: f64;
  stdDev: f64;
  p: f64;
  alphaUp: f64;
  alphaDown: f64;
}

/** A block's jumps are four lists, each with `room` entries, latest first. */
export const AGES: usize = 0;
export const OWNERS: usize = 1;
export const SIZES: usize = 2;
/** What is left of each size at the span's end. */
export const REMAINS: usize = 3;

export function jumpList(span: Span, jumps: usize, list: usize): usize {
  return jumps + list * ((<usize>span.room) << 3);
}

export function ownerOf(owners: usize, at: usize): usize {
  return <usize>(<i32>load<f64>(owners + at));
}

/**
 * One Poisson process for the block, dealt to its paths at random. It runs back from the span's end,
 * so that a day's passing leaves the later jumps where they were.
 */
function drawArrivals(span: Span, ages: usize, owners: usize): i32 {
  const meanGap = splat(1 / (PATHS * span.lambda));
  let age: f64 = 0;
  let count: i32 = 0;
  for (; count < <i32>span.room; count += 2) {
    // The leading bits of a uniform choose the path; the rest are a uniform again.
    const scaled = f64x2.mul(nextUniforms(), splat(PATHS));
    const owner = f64x2.floor(scaled);
    const gaps = f64x2.mul(log(f64x2.sub(scaled, owner)), meanGap);
    const first = age - f64x2.extract_lane(gaps, 0);
    age = first - f64x2.extract_lane(gaps, 1);
    v128.store(owners + (count << 3), owner);
    v128.store(ages + (count << 3), f64x2.replace_lane(splat(first), 1, age));
    if (!(age < span.years)) return first < span.years ? count + 1 : count;
  }
  return count;
}

function drawSizes(span: Span, sizes: usize, count: i32): void {
  const end = sizes + (count << 3);
  if (span.gaussian) {
    fillNormals(sizes, count);
    for (let at = sizes; at < end; at += 16)
      v128.store(at, mulAdd(v128.load(at), splat(span.stdDev), splat(span.mean)));
    return;
  }
  fillUniforms(sizes, count);
  const one = splat(1);
  for (let at = sizes; at < end; at += 16) {
    const u = v128.load(at);
    const up = f64x2.lt(u, splat(span.p));
    const tail = f64x2.div(
      v128.bitselect(u, f64x2.sub(one, u), up),
      v128.bitselect(splat(span.p), splat(1 - span.p), up),
    );
    v128.store(
      at,
      f64x2.mul(log(tail), v128.bitselect(splat(-1 / span.alphaUp), splat(1 / span.alphaDown), up)),
    );
  }
}

/** Returns the number of jumps. */
export function drawJumps(span: Span, jumps: usize, seed: u32, block: u32): i32 {
  const ages = jumpList(span, jumps, AGES);
  const sizes = jumpList(span, jumps, SIZES);
  const remains = jumpList(span, jumps, REMAINS);
  seedRandom(seed, block, <u32>span.firstStream + ARRIVAL_STREAM);
  const count = drawArrivals(span, ages, jumpList(span, jumps, OWNERS));
  seedRandom(seed, block, <u32>span.firstStream + SIZE_STREAM);
  drawSizes(span, sizes, (count + 3) & ~3);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(
      remains + at,
      f64x2.mul(v128.load(sizes + at), exp(f64x2.mul(v128.load(ages + at), splat(-span.k2)))),
    );
  }
  return count;
}
