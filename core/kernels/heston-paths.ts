// One step of Andersen's quadratic-exponential scheme (2008, section 3.2) with his martingale
// correction (4.3), for a block of paths at once. `count` is even.
import { log, mulAdd, normalCdf, splat } from './lib/math';
import { seedRandom } from './lib/random';
import { fillSingleNormals, widened } from './lib/single';

/** Andersen's switch between the two laws of the next variance, as a bound on its variance over mean². */
const CRITICAL_RATIO: f64 = 1.5;

export function start(seed: u32, block: u32, stream: u32): void {
  seedRandom(seed, block, stream);
}

/**
 * Draws the next variance from its conditional mean (`decay` v + `pull`) and variance (`spreadSlope` v
 * + `spreadFloor`). `normals` receives two f32 a path, and `drifts` the step's drift from
 * correlation: `leverage` × (v′ − mean) less the logarithm of its own exponential mean.
 */
export function drawVariances(
  variances: usize,
  next: usize,
  normals: usize,
  drifts: usize,
  count: i32,
  decay: f64,
  pull: f64,
  spreadSlope: f64,
  spreadFloor: f64,
  leverage: f64,
): void {
  fillSingleNormals(normals, 2 * count);
  const one = splat(1);
  const half = splat(0.5);
  const lever = splat(leverage);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const v = v128.load(variances + at);
    const z = widened(normals, at);
    const mean = mulAdd(v, splat(decay), splat(pull));
    const spread = mulAdd(v, splat(spreadSlope), splat(spreadFloor));
    const meanSquared = f64x2.mul(mean, mean);
    const nearZero = f64x2.gt(spread, f64x2.mul(meanSquared, splat(CRITICAL_RATIO)));

    // v′ = (√centre + √width Z)², written as a surprise so that nothing cancels when ξ is small.
    const halfSpread = f64x2.mul(spread, half);
    const centre = f64x2.sqrt(f64x2.abs(f64x2.sub(meanSquared, halfSpread)));
    const width = f64x2.div(halfSpread, f64x2.add(mean, centre));
    const cross = f64x2.mul(f64x2.sqrt(f64x2.mul(centre, width)), f64x2.add(z, z));
    let surprise = mulAdd(width, f64x2.sub(f64x2.mul(z, z), one), cross);
    const halfY = f64x2.mul(lever, width);
    const y = f64x2.add(halfY, halfY);
    let logged = f64x2.sub(one, y);
    let power = half;
    let rest = f64x2.sub(halfY, f64x2.div(f64x2.mul(f64x2.mul(lever, centre), y), logged));

    if (v128.any_true(nearZero)) {
      // A mass at zero and an exponential tail, from the same normal, so that bumped paths stay close.
      const rate = f64x2.div(f64x2.add(mean, mean), f64x2.add(spread, meanSquared));
      const alive = f64x2.mul(rate, mean);
      const drawn = f64x2.div(log(f64x2.pmax(f64x2.div(alive, normalCdf(f64x2.neg(z))), one)), rate);
      const moment = f64x2.add(one, f64x2.div(f64x2.mul(alive, lever), f64x2.sub(rate, lever)));
      surprise = v128.bitselect(f64x2.sub(drawn, mean), surprise, nearZero);
      logged = v128.bitselect(moment, logged, nearZero);
      power = v128.bitselect(f64x2.neg(one), power, nearZero);
      rest = v128.bitselect(f64x2.mul(lever, mean), rest, nearZero);
    }
    v128.store(next + at, f64x2.pmax(f64x2.add(mean, surprise), splat(0)));
    v128.store(drifts + at, mulAdd(power, log(logged), mulAdd(lever, surprise, rest)));
  }
}

/** Completes the step: its variation is `weight` (v + v′) + `floor`, of which `ownShare` is 1 − ρ². */
export function moveIndex(
  variances: usize,
  next: usize,
  normals: usize,
  drifts: usize,
  logLevels: usize,
  variation: usize,
  count: i32,
  weight: f64,
  floor: f64,
  ownShare: f64,
): void {
  const bytes = (<usize>count) << 3;
  for (let at: usize = 0; at < bytes; at += 16) {
    const after = v128.load(next + at);
    const accrued = mulAdd(f64x2.add(v128.load(variances + at), after), splat(weight), splat(floor));
    const own = f64x2.mul(accrued, splat(ownShare));
    const drift = mulAdd(own, splat(-0.5), v128.load(drifts + at));
    const move = mulAdd(f64x2.sqrt(own), widened(normals, bytes + at), drift);
    v128.store(logLevels + at, f64x2.add(v128.load(logLevels + at), move));
    v128.store(variation + at, f64x2.add(v128.load(variation + at), accrued));
    v128.store(variances + at, after);
  }
}
