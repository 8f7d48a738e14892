import { dot } from '../../numerics/linear.ts';
import { Refusal } from '../../refusal.ts';
import { BLOCK_PATHS, type PathBlock } from '../model.ts';
import { featureWriter } from './features.ts';
import type { JointFile } from './file.ts';
import { gather, layoutOf, toColumns } from './layout.ts';
import { score } from './sums.ts';

/** Logistic in the score: one at a score of nil, and never above the cap. */
export const weightOf = (pathScore: number, cap: number): number =>
  cap / (1 + (cap - 1) * Math.exp(-pathScore));

/** The slope of a weight in its score. */
export const weightSlope = (weight: number, cap: number): number => weight * (1 - weight / cap);

const CHECKSUM_TOLERANCE = 1e-5;

/** Of the weights of the last block. */
export const checksumOf = (weights: Float64Array): number => dot(weights, weights);

type BlockWeights = (block: number) => Required<Pick<PathBlock, 'weights' | 'held'>>;

function blockWeights(file: JointFile): BlockWeights {
  const write = featureWriter(file);
  const multipliers = toColumns(layoutOf(file.families), gather(file.families, 'multipliers'));
  const families = file.families.length;
  const features = {
    families,
    columns: new Uint16Array(BLOCK_PATHS * families),
    values: new Float32Array(2 * BLOCK_PATHS * families),
  };
  // At the dual's optimum a constraint misses its target by its multiplier times its squared tolerance.
  const logContracts = file.families.flatMap(
    ({ kind, targets, tolerances, multipliers: [multiplier] }, family) =>
      kind === 'log-contract' ? [{ family, mean: targets[0] - multiplier * tolerances[0] ** 2 }] : [],
  );
  const known: ReturnType<BlockWeights>[] = [];
  function weigh(block: number): ReturnType<BlockWeights> {
    const scores = new Float64Array(BLOCK_PATHS);
    write(block, features, 0);
    score({ features, from: 0, to: BLOCK_PATHS }, multipliers, scores);
    const held = logContracts.map(({ family, mean }) => {
      const row = new Float32Array(BLOCK_PATHS);
      for (let path = 0; path < BLOCK_PATHS; path++)
        row[path] = features.values[2 * (path * families + family)] / mean - 1;
      return row;
    });
    return { weights: scores.map((pathScore) => weightOf(pathScore, file.weightCap)), held };
  }
  if (
    !(
      Math.abs(checksumOf(weigh(file.paths / BLOCK_PATHS - 1).weights) / file.checksum - 1) <
      CHECKSUM_TOLERANCE
    )
  )
    throw new Refusal(
      "The joint model's paths are not those that it was fitted on: its file was edited. Weights belong to one prior, seed and number of paths, so calibrate again to change any of them.",
    );
  return (block) => (known[block] ??= weigh(block));
}

let latest: { readonly text: string; readonly weights: BlockWeights } | undefined;

/** A weight costs more than the path that it weighs, and every trade needs the same ones, so a thread keeps its latest model's. */
export function weightsFor(file: JointFile): BlockWeights {
  const text = JSON.stringify(file);
  if (latest?.text !== text) latest = { text, weights: blockWeights(file) };
  return latest.weights;
}
