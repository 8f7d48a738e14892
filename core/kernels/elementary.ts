// The shared two-lane functions over whole arrays, in place. Arrays have room for an even count.
import { cosine, exp, log, normalCdf, sinCos } from './lib/math';
import { fillNormals, fillUniforms, seedRandom } from './lib/random';

export function exponentials(values: usize, count: i32): void {
  for (const end = values + ((<usize>count) << 3); values < end; values += 16) {
    v128.store(values, exp(v128.load(values)));
  }
}

export function logarithms(values: usize, count: i32): void {
  for (const end = values + ((<usize>count) << 3); values < end; values += 16) {
    v128.store(values, log(v128.load(values)));
  }
}

export function normalCdfs(values: usize, count: i32): void {
  for (const end = values + ((<usize>count) << 3); values < end; values += 16) {
    v128.store(values, normalCdf(v128.load(values)));
  }
}

/** The angles become their sines. */
export function sinesAndCosines(angles: usize, cosines: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(angles + at, sinCos(v128.load(angles + at)));
    v128.store(cosines + at, cosine);
  }
}

export function uniforms(target: usize, count: i32, seed: u32, block: u32, stream: u32): void {
  seedRandom(seed, block, stream);
  fillUniforms(target, count);
}

export function normals(target: usize, count: i32, seed: u32, block: u32, stream: u32): void {
  seedRandom(seed, block, stream);
  fillNormals(target, count);
}
