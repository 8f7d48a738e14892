// Two lanes of xoshiro256+ (Blackman and Vigna, 2021). The state is a hash of (seed, block, stream),
// so any thread can make any block of paths, in any order, and get the same digits.
// oxlint-disable no-loss-of-precision -- AssemblyScript reads these literals as 64-bit integers
import { broadcast, cosine, log, sinCos } from './math';

const STATE = memory.data(64, 16);
const CONSTANTS = memory.data<f64>([1, 1 - f64.EPSILON / 2, -2, 2 * Math.PI]);

/** The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
function mix(x: u64): u64 {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/** Starts the sequence of one block of paths. `stream` keeps a model's sources of noise apart. */
export function seedRandom(seed: u32, block: u32, stream: u32): void {
  let key = mix(mix((((<u64>seed) << 32) | (<u64>block)) + 1) + <u64>stream);
  for (let word: usize = 0; word < 8; word++) {
    key += 0x9e3779b97f4a7c15;
    store<u64>(STATE + (word << 3), mix(key));
  }
}

/** 128 random bits. The lowest few of each half are weak. */
export function nextBits(): v128 {
  const s0 = v128.load(STATE);
  const s1 = v128.load(STATE, 16);
  const s3 = v128.load(STATE, 48);
  const t2 = v128.xor(v128.load(STATE, 32), s0);
  const t3 = v128.xor(s3, s1);
  v128.store(STATE, v128.xor(s0, t3));
  v128.store(STATE, v128.xor(s1, t2), 16);
  v128.store(STATE, v128.xor(t2, i64x2.shl(s1, 17)), 32);
  v128.store(STATE, v128.or(i64x2.shl(t3, 45), i64x2.shr_u(t3, 19)), 48);
  return i64x2.add(s0, s3);
}

/** Two uniforms strictly between 0 and 1. */
export function nextUniforms(): v128 {
  const oneToTwo = v128.or(i64x2.shr_u(nextBits(), 12), broadcast(CONSTANTS, 0));
  return f64x2.sub(oneToTwo, broadcast(CONSTANTS, 1));
}

/** `count` is even. */
export function fillUniforms(target: usize, count: i32): void {
  for (const end = target + ((<usize>count) << 3); target < end; target += 16) {
    v128.store(target, nextUniforms());
  }
}

/** Box–Muller; `count` is a multiple of four. Short separate loops overlap better than one long one. */
export function fillNormals(target: usize, count: i32): void {
  fillUniforms(target, count);
  const end = target + ((<usize>count) << 3);
  for (let at = target; at < end; at += 32) {
    v128.store(at, f64x2.sqrt(f64x2.mul(log(v128.load(at)), broadcast(CONSTANTS, 2))));
  }
  for (let at = target; at < end; at += 32) {
    const radius = v128.load(at);
    const sine = sinCos(f64x2.mul(v128.load(at, 16), broadcast(CONSTANTS, 3)));
    v128.store(at, f64x2.mul(radius, cosine));
    v128.store(at, f64x2.mul(radius, sine), 16);
  }
}
