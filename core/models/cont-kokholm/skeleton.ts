import { contKokholmPathsKernel } from '../../numerics/generated/cont-kokholm-paths.ts';
import { BLOCK_PATHS } from '../model.ts';
import type { Dynamics, Tenor } from './dynamics.ts';
import type { Factors } from './factors.ts';
import { JUMP_LISTS, jumpRoom, spanTable } from './span.ts';

/** One interval of a block of paths. Each row has one entry a path. */
export interface SkeletonStep {
  readonly tenor: Tenor;
  /** As the interval starts: the factors A and B, ln(S / F), and the quadratic variation so far. */
  readonly diffusion: Float64Array;
  readonly jump: Float64Array;
  readonly logLevel: Float64Array;
  readonly variation: Float64Array;
  /** ∫ dS / S so far, with S over its forward: the gain of holding a constant amount of the index. */
  readonly gain: Float64Array;
  /** Over the interval: its variance as a multiple of its forward variance, and σ, c and μ of eq. 15. */
  readonly ratio: Float64Array;
  readonly vol: Float64Array;
  readonly scale: Float64Array;
  readonly drift: Float64Array;
  /** ΔZ, and the shock ∫ exp(−k₁(end − s)) dZ to A. */
  readonly increments: Float64Array;
  readonly shocks: Float64Array;
  /** The increment of the part of the index's Brownian motion that is independent of Z. */
  readonly ownIncrements: Float64Array;
  /** The block's jumps, latest first: how long before the interval's end, on which path, and how large. */
  jumpCount: number;
  readonly jumpAges: Float64Array;
  readonly jumpPaths: Float64Array;
  readonly jumpSizes: Float64Array;
  /** All of those arrays as the kernel lays them out, and its table of the interval. */
  readonly packed: Float64Array;
  readonly table: Float64Array;
}

const ROWS = [
  'diffusion',
  'jump',
  'logLevel',
  'variation',
  'gain',
  'ratio',
  'vol',
  'scale',
  'drift',
  'increments',
  'shocks',
  'ownIncrements',
] as const;
/** The rows that carry over from one interval to the next. */
const STATE_ROWS = ROWS.indexOf('ratio');

function emptyStep(factors: Factors, tenor: Tenor): SkeletonStep {
  const room = jumpRoom(factors, tenor);
  const jumpsAt = ROWS.length * BLOCK_PATHS;
  const packed = new Float64Array(jumpsAt + JUMP_LISTS * room);
  const rows = Object.fromEntries(
    ROWS.map((name, i) => [name, packed.subarray(i * BLOCK_PATHS, (i + 1) * BLOCK_PATHS)]),
  ) as Record<(typeof ROWS)[number], Float64Array>;
  const [jumpAges, jumpPaths, jumpSizes] = [0, 1, 2].map((i) =>
    packed.subarray(jumpsAt + i * room, jumpsAt + (i + 1) * room),
  );
  return {
    tenor,
    ...rows,
    jumpCount: 0,
    jumpAges,
    jumpPaths,
    jumpSizes,
    packed,
    table: spanTable(factors, tenor),
  };
}

export interface Skeleton {
  /** One for each interval that has started by the horizon. Their arrays hold the block last drawn. */
  readonly steps: readonly SkeletonStep[];
  draw(block: number): void;
}

/** Exact paths on the tenor dates, with no time steps. They depend on the parameters, the seed and the block alone. */
export function skeletonOf(dynamics: Dynamics, horizon: number, seed: number): Skeleton {
  const steps = dynamics.tenorsUntil(horizon).map((tenor) => emptyStep(dynamics.factors, tenor));
  const longest = Math.max(...steps.map(({ packed }) => packed.length));

  function draw(block: number): void {
    const kernel = contKokholmPathsKernel.shared();
    const { enterInterval, crossInterval } = kernel.exports;
    const [table, work] = kernel.scratch(steps[0].table.length, longest);
    work.fill(0, 0, STATE_ROWS * BLOCK_PATHS);
    steps.forEach((step, i) => {
      const { forwardVariance, b } = step.tenor;
      table.set(step.table);
      step.jumpCount = enterInterval(table.byteOffset, work.byteOffset, forwardVariance, b, seed, block);
      step.packed.set(work.subarray(0, step.packed.length));
      if (i + 1 < steps.length)
        crossInterval(table.byteOffset, work.byteOffset, step.jumpCount, dynamics.rho);
    });
  }
  return { steps, draw };
}
