import { jointSumsKernel } from '../../numerics/generated/joint-sums.ts';
import { BLOCK_PATHS } from '../model.ts';
import type { Features } from './features.ts';

/** A range of paths, in whole blocks. */
export interface Part {
  readonly features: Features;
  readonly from: number;
  readonly to: number;
}

export interface WeightedPart extends Part {
  readonly weights: Float64Array;
  /** The number of columns. */
  readonly size: number;
}

/** The kernel's memory: `whole` lasts through a part, and the rest holds one block, which stays in the cache. */
interface Room {
  readonly whole: Float64Array;
  readonly byPath: Float64Array;
  /** Copies in the features of the block that starts at a path, and gives the kernel's last five arguments. */
  load(first: number): [columns: number, values: number, byPath: number, paths: number, families: number];
}

function roomFor({ families, columns, values }: Features, length: number): Room {
  const entries = BLOCK_PATHS * families;
  const [whole, byPath, columnRoom, valueRoom] = jointSumsKernel
    .shared()
    .scratch(length, BLOCK_PATHS, entries / 4, entries);
  const blockColumns = new Uint16Array(whole.buffer, columnRoom.byteOffset, entries);
  const blockValues = new Float32Array(whole.buffer, valueRoom.byteOffset, 2 * entries);
  return {
    whole,
    byPath,
    load(first) {
      const at = first * families;
      blockColumns.set(columns.subarray(at, at + entries));
      blockValues.set(values.subarray(2 * at, 2 * (at + entries)));
      return [columnRoom.byteOffset, valueRoom.byteOffset, byPath.byteOffset, BLOCK_PATHS, families];
    },
  };
}

/** Writes to `out` the sum of each path's features times the columns' multipliers. */
export function score({ features, from, to }: Part, multipliers: Float64Array, out: Float64Array): void {
  const room = roomFor(features, multipliers.length);
  room.whole.set(multipliers);
  for (let first = from; first < to; first += BLOCK_PATHS) {
    jointSumsKernel.shared().exports.writeScores(room.whole.byteOffset, ...room.load(first));
    out.set(room.byPath, first);
  }
}

function sumOver(
  { features, weights, from, to }: WeightedPart,
  length: number,
  add: (sums: number, ...block: ReturnType<Room['load']>) => void,
): Float64Array {
  const room = roomFor(features, length);
  room.whole.fill(0);
  for (let first = from; first < to; first += BLOCK_PATHS) {
    room.byPath.set(weights.subarray(first, first + BLOCK_PATHS));
    add(room.whole.byteOffset, ...room.load(first));
  }
  return room.whole.slice();
}

/** Σ weight × g. */
export const weightedSums = (part: WeightedPart): Float64Array =>
  sumOver(part, part.size, jointSumsKernel.shared().exports.addWeighted);

/** The lower triangle of Σ weight × g gᵀ, row-major. */
export const weightedProducts = (part: WeightedPart): Float64Array =>
  sumOver(part, part.size ** 2, (matrix, ...block) =>
    jointSumsKernel.shared().exports.addCurvature(matrix, part.size, ...block),
  );
