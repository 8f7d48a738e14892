// Elementary functions on two lanes of f64, good to about 1e-15 (the normal tail to 1e-13, relative).
// Coefficients are read from memory, which V8 does faster than it builds a vector constant.

export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

/** a·b + c, rounded twice, so that every processor gives the same digits. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

/** Entry `index` of an array of f64, in both lanes. */
export function broadcast(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((<usize>index) << 3));
}

export function sumLanes(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** Four terms of a polynomial from entry `first`, paired so that they do not wait on each other. */
function cubic(table: usize, first: i32, x: v128, square: v128): v128 {
  const low = mulAdd(broadcast(table, first + 1), x, broadcast(table, first));
  return mulAdd(mulAdd(broadcast(table, first + 3), x, broadcast(table, first + 2)), square, low);
}

function eightTerms(table: usize, first: i32, x: v128, square: v128, fourth: v128): v128 {
  return mulAdd(cubic(table, first + 4, x, square), fourth, cubic(table, first, x, square));
}

/** Adding 1.5 × 2⁵² rounds to a whole number and leaves it in the low bits. */
const ROUNDER: f64 = 6755399441055744.0;
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;

const EXP_SERIES = memory.data<f64>([
  1.0 / 1.0,
  1.0 / 2.0,
  1.0 / 6.0,
  1.0 / 24.0,
  1.0 / 120.0,
  1.0 / 720.0,
  1.0 / 5040.0,
  1.0 / 40320.0,
  1.0 / 362880.0,
  1.0 / 3628800.0,
  1.0 / 39916800.0,
  1.0 / 479001600.0,
]);
const EXP_REDUCTION = memory.data<f64>([-708, 709, Math.LOG2E, ROUNDER, -LN2_HIGH, -LN2_LOW, 1]);

/** Zero below −708; saturates above 709. */
export function exp(x: v128): v128 {
  const floor = broadcast(EXP_REDUCTION, 0);
  const clamped = f64x2.pmin(f64x2.pmax(x, floor), broadcast(EXP_REDUCTION, 1));
  const shifted = mulAdd(clamped, broadcast(EXP_REDUCTION, 2), broadcast(EXP_REDUCTION, 3));
  const twos = f64x2.sub(shifted, broadcast(EXP_REDUCTION, 3));
  const r = mulAdd(twos, broadcast(EXP_REDUCTION, 5), mulAdd(twos, broadcast(EXP_REDUCTION, 4), clamped));
  const r2 = f64x2.mul(r, r);
  const r4 = f64x2.mul(r2, r2);
  const series = mulAdd(cubic(EXP_SERIES, 8, r, r2), f64x2.mul(r4, r4), eightTerms(EXP_SERIES, 0, r, r2, r4));
  const one = broadcast(EXP_REDUCTION, 6);
  const scale = i64x2.add(i64x2.shl(shifted, 52), one);
  return v128.andnot(f64x2.mul(mulAdd(series, r, one), scale), f64x2.lt(x, floor));
}

const LOG_SERIES = memory.data<f64>([
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
]);
const LOG_REDUCTION = memory.data<f64>([Math.SQRT1_2, 1, 4503599627370496.0, 4503599627371519.0, Math.LN2]);

/** For positive normal numbers: x = 2ⁿ m with m near 1, and ln m = 2 artanh((m − 1) / (m + 1)). */
export function log(x: v128): v128 {
  const one = broadcast(LOG_REDUCTION, 1);
  const biased = i64x2.shr_u(i64x2.add(i64x2.sub(x, broadcast(LOG_REDUCTION, 0)), one), 52);
  const m = i64x2.add(i64x2.sub(x, i64x2.shl(biased, 52)), one);
  const twos = f64x2.sub(v128.or(biased, broadcast(LOG_REDUCTION, 2)), broadcast(LOG_REDUCTION, 3));
  const s = f64x2.div(f64x2.sub(m, one), f64x2.add(m, one));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const series = mulAdd(broadcast(LOG_SERIES, 8), f64x2.mul(z4, z4), eightTerms(LOG_SERIES, 0, z, z2, z4));
  return mulAdd(twos, broadcast(LOG_REDUCTION, 4), mulAdd(f64x2.mul(s, z), series, f64x2.add(s, s)));
}

const SINE_SERIES = memory.data<f64>([
  1.0 / 1.0,
  -1.0 / 6.0,
  1.0 / 120.0,
  -1.0 / 5040.0,
  1.0 / 362880.0,
  -1.0 / 39916800.0,
  1.0 / 6227020800.0,
  -1.0 / 1307674368000.0,
]);
const COSINE_SERIES = memory.data<f64>([
  -1.0 / 2.0,
  1.0 / 24.0,
  -1.0 / 720.0,
  1.0 / 40320.0,
  -1.0 / 3628800.0,
  1.0 / 479001600.0,
  -1.0 / 87178291200.0,
  1.0 / 20922789888000.0,
]);
const ANGLE_REDUCTION = memory.data<f64>([
  2 / Math.PI,
  ROUNDER,
  -1.5707963267341256,
  -6.077100506506192e-11,
  1,
]);

/** The second result of the last call to `sinCos`. */
export let cosine: v128 = f64x2(0, 0);

/** Returns the sine and leaves the cosine in `cosine`. For |x| up to about a million. */
export function sinCos(x: v128): v128 {
  const shifted = mulAdd(x, broadcast(ANGLE_REDUCTION, 0), broadcast(ANGLE_REDUCTION, 1));
  const turns = f64x2.sub(shifted, broadcast(ANGLE_REDUCTION, 1));
  const r = mulAdd(turns, broadcast(ANGLE_REDUCTION, 3), mulAdd(turns, broadcast(ANGLE_REDUCTION, 2), x));
  const z = f64x2.mul(r, r);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  const sin = f64x2.mul(r, eightTerms(SINE_SERIES, 0, z, z2, z4));
  const cos = mulAdd(z, eightTerms(COSINE_SERIES, 0, z, z2, z4), broadcast(ANGLE_REDUCTION, 4));
  // An odd quarter turn swaps the two; the next bit of the count gives the signs.
  const oddSign = i64x2.shl(shifted, 63);
  const halfSign = i64x2.shl(i64x2.shr_u(shifted, 1), 63);
  const swap = v128.and(v128.xor(sin, cos), i64x2.neg(i64x2.shr_u(oddSign, 63)));
  cosine = v128.xor(v128.xor(cos, swap), v128.xor(halfSign, oddSign));
  return v128.xor(v128.xor(sin, swap), halfSign);
}

/** Φ(−x) exp(x² / 2) / t as a polynomial in 2t − 1, t = 5 / (5 + x), interpolated at 20 Chebyshev nodes. */
const TAIL_SERIES = memory.data<f64>([
  0.1538386099500109, 0.13307650057801507, 0.09906112319438855, 0.06270663133407539, 0.033004073220774574,
  0.013823727744815072, 0.004159013532963322, 0.0005986753192412582, -0.00015957502242838471,
  -0.00010897961340107336, -1.1870793534017979e-5, 9.951848713435348e-6, 3.326087520188032e-6,
  -7.94524019060335e-7, -5.390448712819261e-7, 6.48102932629295e-8, 7.338581673834619e-8,
  -6.02258860232648e-9, -6.470499048985571e-9, 4.847121060471512e-10,
]);
const TAIL_REDUCTION = memory.data<f64>([5, 1, -0.5, 0]);

/** Φ(−x) exp(x² / 2) for x ≥ 0: the normal tail for a caller that has the Gaussian factor already. */
export function scaledNormalTail(x: v128): v128 {
  const five = broadcast(TAIL_REDUCTION, 0);
  const t = f64x2.div(five, f64x2.add(five, x));
  const u = f64x2.sub(f64x2.add(t, t), broadcast(TAIL_REDUCTION, 1));
  const u2 = f64x2.mul(u, u);
  const u4 = f64x2.mul(u2, u2);
  const u8 = f64x2.mul(u4, u4);
  const high = mulAdd(cubic(TAIL_SERIES, 16, u, u2), u8, eightTerms(TAIL_SERIES, 8, u, u2, u4));
  return f64x2.mul(t, mulAdd(high, u8, eightTerms(TAIL_SERIES, 0, u, u2, u4)));
}

export function normalCdf(x: v128): v128 {
  const gaussian = exp(f64x2.mul(f64x2.mul(x, x), broadcast(TAIL_REDUCTION, 2)));
  const tail = f64x2.mul(gaussian, scaledNormalTail(f64x2.abs(x)));
  const above = f64x2.gt(x, broadcast(TAIL_REDUCTION, 3));
  return v128.bitselect(f64x2.sub(broadcast(TAIL_REDUCTION, 1), tail), tail, above);
}
