import { BLOCK_PATHS, type PathBlock } from '../../models/model.ts';
import { payoffsKernel } from '../../numerics/generated/payoffs.ts';

/** The most columns that one sample has: a one, the weight, outputs and controls. */
const MOST_COLUMNS = 20;

export const STEP_NUMBERS = 4;

const ACCRUAL = ['first', 'last', 'squares', 'sum', 'weights', 'inRange', 'fixings'] as const;

/** A block of paths in the payoff kernel's memory, with room to work. It lasts until the next is loaded. */
export interface Table {
  readonly kernel: ReturnType<typeof payoffsKernel.shared>['exports'];
  readonly block: PathBlock;
  readonly levels: Float64Array;
  readonly variation: Float64Array;
  readonly zeros: Float64Array;
  readonly steps: Float64Array;
  /** Each path's running sums, side by side in the kernel's order. */
  readonly accrual: Record<(typeof ACCRUAL)[number], Float64Array>;
  readonly hedge: readonly Float64Array[];
  /** Side by side, for `crossProducts`. */
  readonly sample: readonly Float64Array[];
  readonly products: Float64Array;
}

export function loadTable(block: PathBlock): Table {
  const kernel = payoffsKernel.shared();
  const cells = block.logLevels.length;
  const [levels, variation, steps, products, zeros, ...columns] = kernel.scratch(
    cells,
    cells,
    (STEP_NUMBERS * cells) / BLOCK_PATHS,
    MOST_COLUMNS ** 2,
    BLOCK_PATHS,
    ...Array.from({ length: ACCRUAL.length + 3 + MOST_COLUMNS }, () => BLOCK_PATHS),
  );
  levels.set(block.logLevels);
  variation.set(block.variation);
  zeros.fill(0);
  const [first, last, squares, sum, weights, inRange, fixings] = columns.splice(0, ACCRUAL.length);
  const accrual = { first, last, squares, sum, weights, inRange, fixings };
  const hedge = columns.splice(0, 3);
  return {
    kernel: kernel.exports,
    block,
    levels,
    variation,
    zeros,
    steps,
    accrual,
    hedge,
    sample: columns,
    products,
  };
}

export const columnOf = (cells: Float64Array, column: number): Float64Array =>
  cells.subarray(column * BLOCK_PATHS, (column + 1) * BLOCK_PATHS);
