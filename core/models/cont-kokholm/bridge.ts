import { contKokholmPathsKernel } from '../../numerics/generated/cont-kokholm-paths.ts';
import { BLOCK_PATHS, type PathBlock } from '../model.ts';
import type { Dynamics } from './dynamics.ts';
import type { Knot } from './knots.ts';
import type { SkeletonStep } from './skeleton.ts';

/** The requested times that lie in one interval. */
export interface Columns {
  /** Years since the interval started, rising. */
  readonly offsets: readonly number[];
  readonly first: number;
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
  { offsets, first }: Columns,
  seed: number,
): (block: number, out: PathBlock) => void {
  const years = step.tenor.end - step.tenor.start;
  const inside = offsets
    .map((offset, i) => {
      const anchor = knots.findLast((knot) => knot.offset < offset);
      const [from, later] = [anchor?.offset ?? 0, offsets[i + 1] ?? years];
      const share = (offset - from) / (later - from);
      const knot = knots.find((one) => one.offset === offset);
      return {
        offset,
        at: (first + i) * BLOCK_PATHS,
        knot,
        anchor,
        share,
        noise: Math.sqrt(share * (later - offset)),
      };
    })
    .reverse();
  const atStart = inside.filter(({ offset }) => offset === 0);
  const later = inside.filter(({ offset }) => offset > 0);

  return (block, out) => {
    for (const { at } of atStart) {
      out.logLevels.set(step.logLevel, at);
      out.variation.set(step.variation, at);
    }
    if (later.length === 0) return;
    const kernel = contKokholmPathsKernel.shared();
    const { startBridge, stepBack, readBridge } = kernel.exports;
    const arrays = kernel.scratch(
      step.table.length,
      step.packed.length,
      BLOCK_PATHS,
      BLOCK_PATHS,
      BLOCK_PATHS,
      BLOCK_PATHS,
      BLOCK_PATHS,
    );
    const [table, work, brownian, anchored, origin, logLevels, variation] = arrays;
    const [tableAt, workAt, brownianAt, anchoredAt, originAt, logLevelsAt, variationAt] = arrays.map(
      ({ byteOffset }) => byteOffset,
    );
    table.set(step.table);
    work.set(step.packed);
    origin.fill(0);
    startBridge(tableAt, workAt, step.jumpCount, rho, brownianAt, seed, block);
    let undone = 0;
    for (const { offset, at, knot, anchor, share, noise } of later) {
      if (knot) brownian.set(knot.brownian);
      else {
        if (anchor) anchored.set(anchor.brownian);
        stepBack(brownianAt, anchor ? anchoredAt : originAt, share, noise);
      }
      undone = readBridge(
        tableAt,
        workAt,
        step.jumpCount,
        undone,
        offset,
        brownianAt,
        logLevelsAt,
        variationAt,
      );
      out.logLevels.set(logLevels, at);
      out.variation.set(variation, at);
    }
  };
}
