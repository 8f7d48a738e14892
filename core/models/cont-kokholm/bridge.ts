import { fillNormals } from '../../numerics/random.ts';
import { BLOCK_PATHS, type PathBlock } from '../model.ts';
import { streamOf } from './draws.ts';
import { INSTANT, type Dynamics } from './dynamics.ts';
import type { Knot } from './knots.ts';
import type { SkeletonStep } from './skeleton.ts';

/** The requested times that lie in one interval. */
export interface Columns {
  /** Years since the interval started, rising. */
  readonly offsets: readonly number[];
  readonly first: number;
  /** In a whole row. */
  readonly total: number;
}

/**
 * Fills in the index at times inside an interval without moving the skeleton or the knots: a
 * Brownian bridge, and each jump at its own time. It runs back from the interval's end, so that a
 * fixing keeps its random numbers as earlier ones pass.
 */
export function bridgeOf(
  { rho }: Dynamics,
  step: SkeletonStep,
  knots: readonly Knot[],
  { offsets, first, total }: Columns,
  seed: number,
): (block: number, out: PathBlock) => void {
  const { tenor, draws, vol, drift, scale } = step;
  const years = tenor.end - tenor.start;
  const knotAt = new Map(knots.map((knot) => [knot.offset, knot]));
  const anchors = offsets.map((offset) => knots.findLast((knot) => knot.offset < offset));
  const drawn = offsets.filter((offset) => offset > INSTANT && !knotAt.has(offset)).length;
  const normals = new Float64Array(BLOCK_PATHS * drawn);
  const row = (): Float64Array => new Float64Array(BLOCK_PATHS);
  const [brownian, level, variation, origin] = [row(), row(), row(), row()];

  function addJump(j: number, sign: number): void {
    const path = draws.jumpPaths[j];
    const jump = scale[path] * draws.jumpSizes[j];
    level[path] += sign * jump;
    variation[path] += sign * jump * jump;
  }

  /** Moves W back from the next column's time, towards the knot before this one. */
  function stepBack(column: number, at: number): void {
    const anchor = anchors[column]?.brownian ?? origin;
    const from = anchors[column]?.offset ?? 0;
    const later = offsets[column + 1] ?? years;
    const share = (offsets[column] - from) / (later - from);
    const noise = Math.sqrt(share * (later - offsets[column]));
    for (let path = 0; path < BLOCK_PATHS; path++)
      brownian[path] = anchor[path] + share * (brownian[path] - anchor[path]) + noise * normals[at + path];
  }

  function write(column: number, { logLevels, variation: variations }: PathBlock): void {
    const offset = offsets[column];
    for (let path = 0, at = first + column; path < BLOCK_PATHS; path++, at += total) {
      logLevels[at] = level[path] + drift[path] * offset + vol[path] * brownian[path];
      variations[at] = variation[path] + vol[path] * vol[path] * offset;
    }
  }

  return (block, out) => {
    if (offsets.length === 0) return;
    if (drawn > 0) fillNormals(normals, streamOf(tenor, 'bridge', seed, block));
    const own = Math.sqrt(1 - rho * rho);
    for (let path = 0; path < BLOCK_PATHS; path++)
      brownian[path] = rho * draws.increments[path] + own * step.ownIncrements[path];
    level.set(step.logLevel);
    variation.set(step.variation);
    for (let j = 0; j < draws.jumpCount; j++) addJump(j, 1);

    for (let column = offsets.length - 1, j = 0, used = 0; column >= 0; column--) {
      const knot = knotAt.get(offsets[column]);
      for (; j < draws.jumpCount && draws.jumpAges[j] < years - offsets[column]; j++) addJump(j, -1);
      if (offsets[column] <= INSTANT) {
        brownian.fill(0);
        level.set(step.logLevel);
        variation.set(step.variation);
      } else if (knot) brownian.set(knot.brownian);
      else stepBack(column, BLOCK_PATHS * used++);
      write(column, out);
    }
  };
}
