import { Refusal } from '../../refusal.ts';
import type { Run, Task } from '../../run.ts';
import { BLOCK_PATHS } from '../model.ts';
import { featureWriter } from './features.ts';
import { type Design } from './reader.ts';
import { layoutOf, matrixToConstraints, toColumns, toConstraints, type Layout } from './layout.ts';
import { score, weightedProducts, weightedSums, type Part, type WeightedPart } from './sums.ts';

// The features of every path, in memory that all threads share, and the sums over them. The shards do
// not depend on the number of threads, so neither do the digits.

const SHARDS = 8;
/** Each shard of the curvature returns a whole matrix, so there are fewer. */
const CURVATURE_SHARDS = 4;
/** Paths times families: 900 MB of features. */
const MAX_ENTRIES = 9e7;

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

const drawTask: Task<Part & { readonly design: Design }, void> = {
  name: 'joint.draw',
  run({ design, features, from, to }) {
    const write = featureWriter(design);
    for (let path = from; path < to; path += BLOCK_PATHS) write(path / BLOCK_PATHS, features, path);
  },
};

const scoreTask: Task<Part & { readonly multipliers: Float64Array; readonly out: Float64Array }, void> = {
  name: 'joint.score',
  run: (part) => score(part, part.multipliers, part.out),
};

const sumTask: Task<WeightedPart, Float64Array> = { name: 'joint.sum', run: weightedSums };
const curvatureTask: Task<WeightedPart, Float64Array> = { name: 'joint.curvature', run: weightedProducts };

export const sampleTasks = [drawTask, scoreTask, sumTask, curvatureTask];

/** Means over the paths of the constraints' payoffs g. Arrays by path come from `pathArray`. */
export interface Sample {
  readonly paths: number;
  readonly layout: Layout;
  /** Writes each path's multipliers · g. */
  scores(multipliers: ArrayLike<number>, out: Float64Array): Promise<void>;
  /** The mean of weight × g. */
  means(weights: Float64Array): Promise<Float64Array>;
  /** The mean of weight × g gᵀ, row-major, over the first `upTo` paths or all. */
  secondMoments(weights: Float64Array, upTo?: number): Promise<Float64Array>;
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
  const parts = <Extra>(extra: Extra, count?: number, upTo = paths): (Part & Extra)[] =>
    shardsOf(upTo, count).map((shard) => ({ ...shard, features, ...extra }));

  async function mean(
    task: Task<WeightedPart, Float64Array>,
    weights: Float64Array,
    count?: number,
    upTo = paths,
  ): Promise<Float64Array> {
    const [total, ...others] = await run.spread(task, parts({ weights, size: layout.columns }, count, upTo));
    for (const other of others) for (let i = 0; i < total.length; i++) total[i] += other[i];
    for (let i = 0; i < total.length; i++) total[i] /= upTo;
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
    secondMoments: async (weights, upTo) =>
      matrixToConstraints(layout, await mean(curvatureTask, weights, CURVATURE_SHARDS, upTo)),
  };
}
