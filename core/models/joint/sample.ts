import { curvatureKernel } from '../../numerics/generated/curvature.ts';
import { Refusal } from '../../refusal.ts';
import type { Run, Task } from '../../run.ts';
import { BLOCK_PATHS } from '../model.ts';
import { featureWriter, score, type Design, type Features } from './features.ts';
import { layoutOf, matrixToConstraints, toColumns, toConstraints, type Layout } from './layout.ts';

// The features of every path, in memory that all threads share, and the sums over them. The shards do
// not depend on the number of threads, so neither do the digits.

const SHARDS = 8;
/** Each shard of the curvature returns a whole matrix, so there are fewer. */
const CURVATURE_SHARDS = 4;
/** Paths times families: 900 MB of features. */
const MAX_ENTRIES = 9e7;
/** Paths that the kernel takes at once: their features stay in the cache. */
const BATCH_PATHS = 256;

export interface Shard {
  readonly from: number;
  readonly to: number;
}

/** Ranges of paths in whole blocks. */
export function shardsOf(paths: number, count = SHARDS): Shard[] {
  const edge = (i: number): number => BLOCK_PATHS * Math.round((i * paths) / BLOCK_PATHS / count);
  return Array.from({ length: count }, (_, i) => ({ from: edge(i), to: edge(i + 1) })).filter(
    ({ from, to }) => to > from,
  );
}

/** An array of one number a path, which every thread can read and write. */
export const pathArray = (paths: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * paths));

interface Part extends Shard {
  readonly features: Features;
}

interface WeightedPart extends Part {
  readonly weights: Float64Array;
  readonly size: number;
}

const drawTask: Task<Part & { readonly design: Design }, void> = {
  name: 'joint.draw',
  run({ design, features, from, to }) {
    const write = featureWriter(design);
    for (let path = from; path < to; path += BLOCK_PATHS) write(path / BLOCK_PATHS, features, path);
  },
};

const scoreTask: Task<Part & { readonly multipliers: Float64Array; readonly out: Float64Array }, void> = {
  name: 'joint.score',
  run: ({ features, multipliers, from, to, out }) => score(features, multipliers, from, to, out),
};

const sumTask: Task<WeightedPart, Float64Array> = {
  name: 'joint.sum',
  run({ features: { families, columns, values }, weights, size, from, to }) {
    const sums = new Float64Array(size);
    for (let path = from, at = from * families; path < to; path++) {
      const weight = weights[path];
      for (const end = at + families; at < end; at++) {
        const column = columns[at];
        sums[column] += weight * values[2 * at];
        sums[column + 1] += weight * values[2 * at + 1];
      }
    }
    return sums;
  },
};

const curvatureTask: Task<WeightedPart, Float64Array> = {
  name: 'joint.curvature',
  run({ features: { families, columns, values }, weights, size, from, to }) {
    const kernel = curvatureKernel.shared();
    const entries = BATCH_PATHS * families;
    const [matrix, columnRoom, valueRoom, batchWeights] = kernel.scratch(
      size * size,
      entries / 4,
      entries,
      BATCH_PATHS,
    );
    const batchColumns = new Uint16Array(matrix.buffer, columnRoom.byteOffset, entries);
    const batchValues = new Float32Array(matrix.buffer, valueRoom.byteOffset, 2 * entries);
    matrix.fill(0);
    for (let first = from; first < to; first += BATCH_PATHS) {
      const at = first * families;
      batchColumns.set(columns.subarray(at, at + entries));
      batchValues.set(values.subarray(2 * at, 2 * (at + entries)));
      batchWeights.set(weights.subarray(first, first + BATCH_PATHS));
      kernel.exports.addCurvature(
        matrix.byteOffset,
        size,
        columnRoom.byteOffset,
        valueRoom.byteOffset,
        batchWeights.byteOffset,
        BATCH_PATHS,
        families,
      );
    }
    return matrix.slice();
  },
};

export const sampleTasks = [drawTask, scoreTask, sumTask, curvatureTask];

/** Means over the paths of the constraints' payoffs g. Arrays by path come from `pathArray`. */
export interface Sample {
  readonly paths: number;
  readonly layout: Layout;
  /** Writes each path's multipliers · g. */
  scores(multipliers: ArrayLike<number>, out: Float64Array): Promise<void>;
  /** The mean of weight × g. */
  means(weights: Float64Array): Promise<Float64Array>;
  /** The mean of weight × g gᵀ, row-major. */
  secondMoments(weights: Float64Array): Promise<Float64Array>;
}

export async function drawSample(design: Design, run: Run): Promise<Sample> {
  const { paths } = design;
  const families = design.families.length;
  if (paths * families > MAX_ENTRIES)
    throw new Refusal(
      `${paths} paths on these expiries need more memory than the joint model may take. Use at most ${1000 * Math.floor(MAX_ENTRIES / families / 1000)} paths, or fewer expiries.`,
      'paths',
    );
  const layout = layoutOf(design.families);
  const features = {
    families,
    columns: new Uint16Array(new SharedArrayBuffer(2 * paths * families)),
    values: new Float32Array(new SharedArrayBuffer(8 * paths * families)),
  };
  const parts = <Extra>(extra: Extra, count?: number): (Part & Extra)[] =>
    shardsOf(paths, count).map((shard) => ({ ...shard, features, ...extra }));

  async function mean(
    task: Task<WeightedPart, Float64Array>,
    weights: Float64Array,
    count?: number,
  ): Promise<Float64Array> {
    const [total, ...others] = await run.spread(task, parts({ weights, size: layout.columns }, count));
    for (const other of others) for (let i = 0; i < total.length; i++) total[i] += other[i];
    for (let i = 0; i < total.length; i++) total[i] /= paths;
    return total;
  }

  await run.spread(drawTask, parts({ design }));
  return {
    paths,
    layout,
    scores: async (multipliers, out) => {
      await run.spread(scoreTask, parts({ multipliers: toColumns(layout, multipliers), out }));
    },
    means: async (weights) => toConstraints(layout, await mean(sumTask, weights)),
    secondMoments: async (weights) =>
      matrixToConstraints(layout, await mean(curvatureTask, weights, CURVATURE_SHARDS)),
  };
}
