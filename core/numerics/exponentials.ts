import { elementaryKernel } from './generated/elementary.ts';

/** Writes the exponential of each value to `out`, several times as fast as `Math.exp`. */
export function exponentials(values: Float64Array, out: Float64Array): void {
  const kernel = elementaryKernel.shared();
  const [room] = kernel.scratch(values.length);
  room.set(values);
  kernel.exports.exponentials(room.byteOffset, room.length);
  out.set(room);
}
