import { elementaryKernel } from './generated/elementary.ts';

/** Names one sequence of random numbers, the same on every thread. Each part is a 32-bit whole number. */
export interface RandomStream {
  readonly seed: number;
  readonly block: number;
  /** Keeps a model's sources of noise apart. */
  readonly stream: number;
}

function fill(law: 'uniforms' | 'normals', target: Float64Array, source: RandomStream): Float64Array {
  const kernel = elementaryKernel.shared();
  const [drawn] = kernel.scratch(4 * Math.ceil(target.length / 4));
  kernel.exports[law](drawn.byteOffset, drawn.length, source.seed, source.block, source.stream);
  target.set(drawn.subarray(0, target.length));
  return target;
}

/** The start of a stream, strictly between 0 and 1. A longer array begins with the same numbers. */
export const fillUniforms = (target: Float64Array, source: RandomStream): Float64Array =>
  fill('uniforms', target, source);

/** The start of a stream, as standard normals. A longer array begins with the same numbers. */
export const fillNormals = (target: Float64Array, source: RandomStream): Float64Array =>
  fill('normals', target, source);
