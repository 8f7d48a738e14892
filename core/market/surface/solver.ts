import { smileMassesKernel } from '../../numerics/generated/smile-masses.ts';
import { type Basis, KNOT_STEP } from './basis.ts';

/** What is asked of the price at one strike. Its miss is measured from `price` in units of `scale`. */
export interface Target {
  readonly x: number;
  readonly price: number;
  readonly scale: number;
  /** The weight of √(1 + miss²): the square of a small miss, and the size of a large one. */
  readonly pull: number;
  /** Bounds on the miss, which may be infinite, and the cost of each unit beyond them. */
  readonly low: number;
  readonly high: number;
  readonly penalty: number;
}

const TARGET_LENGTH = 7;

/** Weights of half the squared second and first differences of ln(mass / reference mass). */
export const STIFFNESS = 0.3 / KNOT_STEP ** 3;
export const TENSION = 0.6 / KNOT_STEP;

/** The positive masses, with total and mean one, that minimise their roughness plus the targets' costs. */
export function solveMasses(basis: Basis, targets: readonly Target[]): Float64Array {
  const kernel = smileMassesKernel.shared();
  const count = basis.centres.length;
  const [knots, centres, prices, masses, packed, work] = kernel.scratch(
    basis.knots.length,
    count,
    count,
    count,
    TARGET_LENGTH * targets.length,
    kernel.exports.workLength(count, targets.length),
  );
  knots.set(basis.knots);
  centres.set(basis.centres);
  prices.set(basis.startingPrices);
  masses.set(basis.referenceMasses);
  let at = 0;
  for (const { x, price, scale, pull, low, high, penalty } of targets) {
    packed[at++] = x;
    packed[at++] = price;
    packed[at++] = scale;
    packed[at++] = pull;
    packed[at++] = low;
    packed[at++] = high;
    packed[at++] = penalty;
  }
  kernel.exports.solve(
    knots.byteOffset,
    centres.byteOffset,
    prices.byteOffset,
    masses.byteOffset,
    count,
    packed.byteOffset,
    targets.length,
    TENSION,
    STIFFNESS,
    work.byteOffset,
  );
  return masses.slice();
}
