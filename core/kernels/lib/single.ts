// Four lanes of f32, good to about 1e-6: for samples, whose own error is a thousand times that.
import { nextBits } from './random';

export function single(x: f64): v128 {
  return f32x4.splat(<f32>x);
}

export function mulAddSingle(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

function entry(table: usize, index: i32): v128 {
  return v128.load32_splat(table + ((<usize>index) << 2));
}

function cubic(table: usize, first: i32, x: v128, square: v128): v128 {
  const low = mulAddSingle(entry(table, first + 1), x, entry(table, first));
  return mulAddSingle(mulAddSingle(entry(table, first + 3), x, entry(table, first + 2)), square, low);
}

/** Adding 1.5 × 2²³ rounds to a whole number and leaves it in the low bits. */
const EXP_REDUCTION = memory.data<f32>([-80, 80, 1.44269504, 12582912, -0.693359375, 2.1219444e-4]);
const EXP_SERIES = memory.data<f32>([
  1, 1, 0.5, 1.66666667e-1, 4.16666667e-2, 8.33333333e-3, 1.38888889e-3, 1.98412698e-4,
]);

/** Saturates beyond ±80. */
export function expSingle(x: v128): v128 {
  const clamped = f32x4.pmin(f32x4.pmax(x, entry(EXP_REDUCTION, 0)), entry(EXP_REDUCTION, 1));
  const shifted = mulAddSingle(clamped, entry(EXP_REDUCTION, 2), entry(EXP_REDUCTION, 3));
  const twos = f32x4.sub(shifted, entry(EXP_REDUCTION, 3));
  const r = mulAddSingle(twos, entry(EXP_REDUCTION, 5), mulAddSingle(twos, entry(EXP_REDUCTION, 4), clamped));
  const r2 = f32x4.mul(r, r);
  const series = mulAddSingle(cubic(EXP_SERIES, 4, r, r2), f32x4.mul(r2, r2), cubic(EXP_SERIES, 0, r, r2));
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

const LOG_REDUCTION = memory.data<f32>([0.70710678, 1, 0.69314718]);
const LOG_SERIES = memory.data<f32>([2, 0.66666667, 0.4, 0.28571429]);

/** For positive normal numbers. */
export function logSingle(x: v128): v128 {
  const twos = i32x4.shr_s(i32x4.sub(x, entry(LOG_REDUCTION, 0)), 23);
  const m = i32x4.sub(x, i32x4.shl(twos, 23));
  const s = f32x4.div(f32x4.sub(m, entry(LOG_REDUCTION, 1)), f32x4.add(m, entry(LOG_REDUCTION, 1)));
  const z = f32x4.mul(s, s);
  const series = f32x4.mul(s, cubic(LOG_SERIES, 0, z, f32x4.mul(z, z)));
  return mulAddSingle(f32x4.convert_i32x4_s(twos), entry(LOG_REDUCTION, 2), series);
}

/**
 * Φ⁻¹((1 + x) / 2) / x as a polynomial in √(1 − ln(1 − x²)), moved onto [−1, 1] and interpolated at
 * twelve Chebyshev nodes. It holds to 2e-6 out to 5.4 deviations, the last of 2²⁴ even steps.
 */
const QUANTILE_SERIES = memory.data<f32>([
  3.1026069, 2.32166006, 0.0800050227, -0.226179711, 0.251828746, -0.0927686257, -0.127606297, 0.142582305,
  0.0321606832, -0.0811873333, -0.00234446468, 0.0192313602,
]);
const QUANTILE_REDUCTION = memory.data<f32>([1, 0.641825275, -1.641825275]);

/** The normal quantile of (1 + x) / 2, for |x| < 1. */
export function centredQuantile(x: v128): v128 {
  const one = entry(QUANTILE_REDUCTION, 0);
  const reach = f32x4.sqrt(f32x4.sub(one, logSingle(f32x4.mul(f32x4.sub(one, x), f32x4.add(one, x)))));
  const t = mulAddSingle(reach, entry(QUANTILE_REDUCTION, 1), entry(QUANTILE_REDUCTION, 2));
  const t2 = f32x4.mul(t, t);
  const t4 = f32x4.mul(t2, t2);
  const high = mulAddSingle(cubic(QUANTILE_SERIES, 8, t, t2), t4, cubic(QUANTILE_SERIES, 4, t, t2));
  return f32x4.mul(x, mulAddSingle(high, t4, cubic(QUANTILE_SERIES, 0, t, t2)));
}

/** From 24 signed bits to the middle of their step in (−1, 1). */
const STEPS = memory.data<f32>([0.5, 1.1920928955e-7]);

/** Uniforms on (−1, 1) from the current stream; `count` is a multiple of four. */
export function fillCentredUniforms(target: usize, count: i32): void {
  const end = target + ((<usize>count) << 2);
  for (let at = target; at < end; at += 16) {
    const step = f32x4.add(f32x4.convert_i32x4_s(i32x4.shr_s(nextBits(), 8)), entry(STEPS, 0));
    v128.store(at, f32x4.mul(step, entry(STEPS, 1)));
  }
}

/** Standard normals from the current stream; `count` is a multiple of four. */
export function fillSingleNormals(target: usize, count: i32): void {
  const end = target + ((<usize>count) << 2);
  fillCentredUniforms(target, count);
  for (let at = target; at < end; at += 16) v128.store(at, centredQuantile(v128.load(at)));
}

/** Two of an array of f32, as f64. `at` is their place in an array of f64. */
export function widened(array: usize, at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(array + (at >> 1)));
}
