import { contKokholmMixingKernel } from '../../numerics/generated/cont-kokholm-mixing.ts';
import { BLOCK_PATHS } from '../model.ts';
import { INSTANT, type Dynamics, type Tenor } from './dynamics.ts';
import type { Factors } from './factors.ts';
import { mixtureOf, SUMS_A_CELL, type Mixture } from './mixture.ts';
import { JUMP_LISTS, jumpRoom, spanTable, type Span } from './span.ts';

// The mixing formula (Proposition 1): given Z and the jumps, the index is lognormal. A whole sample
// moves one interval at a time, in single precision, which is far finer than its error.

export interface Sampling {
  readonly seed: number;
  readonly paths: number;
}

/** Enough for a standard error below a quarter of a percent of an at-the-money option. */
export const DEFAULT_SAMPLING: Sampling = { seed: 1, paths: 131_072 };

export const wholeBlocks = (paths: number): number => BLOCK_PATHS * Math.ceil(paths / BLOCK_PATHS);

/** Rows of one entry a path, end to end, as the kernel takes them. */
type Rows = Float32Array;

const asSingles = (array: Float64Array): Rows =>
  new Float32Array(array.buffer, array.byteOffset, 2 * array.length);

/** The factors A and B. */
export const factorsToday = (paths: number): Rows => new Float32Array(2 * paths);

/** What the index needs of the variance paths over an interval: the paper's second step. */
export interface Drivers {
  readonly years: number;
  readonly table: Float64Array;
  /** √(V / V₀), ΔZ, and the sum of the jumps Y. */
  readonly rows: Rows;
}

/** The drivers from the span's start to `until`, and the factors at its end. */
export function drive(
  factors: Factors,
  span: Span,
  state: Rows,
  seed: number,
  until = span.end,
): { drivers: Drivers; next: Rows } {
  const paths = state.length / 2;
  const table = spanTable(factors, span);
  const kernel = contKokholmMixingKernel.shared();
  const [known, jumps, moved, driven] = kernel.scratch(
    table.length,
    JUMP_LISTS * jumpRoom(factors, span),
    paths,
    1.5 * paths,
  );
  known.set(table);
  asSingles(moved).set(state);
  const row = paths * state.BYTES_PER_ELEMENT;
  for (let block = 0; block < paths / BLOCK_PATHS; block++) {
    const first = block * BLOCK_PATHS * state.BYTES_PER_ELEMENT;
    const [from, to] = [moved.byteOffset + first, driven.byteOffset + first];
    kernel.exports.drive(
      known.byteOffset,
      jumps.byteOffset,
      from,
      from + row,
      to,
      to + row,
      to + 2 * row,
      span.end - until,
      seed,
      block,
    );
  }
  return {
    drivers: { years: until - span.start, table, rows: asSingles(driven).slice() },
    next: asSingles(moved).slice(),
  };
}

/** The lognormal law of the index on each path. */
export interface Conditional {
  /** ln U of eq. 23, and the total variance of eq. 22. */
  readonly rows: Rows;
  /** The expected quadratic variation so far. */
  readonly variation: number;
}

export const indexToday = (paths: number): Conditional => ({
  rows: new Float32Array(2 * paths),
  variation: 0,
});

type Coefficients = Pick<Tenor, 'forwardVariance' | 'b'>;

/** The laws after an interval, left in the kernel's memory beside room for their cells. */
function mix(
  rho: number,
  { forwardVariance, b }: Coefficients,
  { years, table, rows }: Drivers,
  from: Conditional,
): Conditional & { sums: Float64Array } {
  const paths = from.rows.length / 2;
  const kernel = contKokholmMixingKernel.shared();
  const cells = Math.min(paths, kernel.exports.mostCells());
  const [known, driven, laws, sums] = kernel.scratch(table.length, 1.5 * paths, paths, SUMS_A_CELL * cells);
  known.set(table);
  asSingles(driven).set(rows);
  asSingles(laws).set(from.rows);
  const [row, at, to] = [paths * rows.BYTES_PER_ELEMENT, driven.byteOffset, laws.byteOffset];
  kernel.exports.mix(
    known.byteOffset,
    at,
    at + row,
    at + 2 * row,
    to,
    to + row,
    paths,
    years,
    rho,
    forwardVariance,
    b,
  );
  return { rows: asSingles(laws), variation: from.variation + forwardVariance * years, sums };
}

/** Carries the laws across an interval, for the sake of later ones. */
export function cross(
  rho: number,
  coefficients: Coefficients,
  drivers: Drivers,
  from: Conditional,
): Conditional {
  const { rows, variation } = mix(rho, coefficients, drivers, from);
  return { rows: rows.slice(), variation };
}

/**
 * The law of the index as the drivers end. Nothing later depends on this interval's Z, so its whole
 * diffusion is integrated exactly, as if ρ were 0.
 */
export function mixtureAfter(coefficients: Coefficients, drivers: Drivers, from: Conditional): Mixture {
  const { rows, variation, sums } = mix(0, coefficients, drivers, from);
  const paths = rows.length / 2;
  const { merge } = contKokholmMixingKernel.shared().exports;
  const cells = merge(
    rows.byteOffset,
    rows.byteOffset + rows.byteLength / 2,
    paths,
    variation,
    sums.byteOffset,
  );
  return mixtureOf(sums, cells, paths);
}

/** The sample as an interval starts. */
interface Checkpoint {
  readonly factors: Rows;
  readonly index: Conditional;
}

/** Later checkpoints are not kept, so memory stays bounded at any maturity. */
const KEPT_PATH_STEPS = 24 * DEFAULT_SAMPLING.paths;

/** The law of the index at any time, on one shared sample. */
export function indexMixtures(dynamics: Dynamics, sampling: Sampling): (years: number) => Mixture {
  const { factors, rho } = dynamics;
  const paths = wholeBlocks(sampling.paths);
  const kept: Checkpoint[] = [{ factors: factorsToday(paths), index: indexToday(paths) }];
  let furthest = { at: 0, checkpoint: kept[0] };

  return (years) => {
    const tenors = dynamics.tenorsUntil(Math.max(years - 2 * INSTANT, 0));
    const last = tenors.length - 1;
    let at = Math.min(last, kept.length - 1);
    let checkpoint = kept[at];
    if (furthest.at > at && furthest.at <= last) ({ at, checkpoint } = furthest);

    for (; ; at++) {
      const tenor = tenors[at];
      const whole = years >= tenor.end - INSTANT;
      const { index } = checkpoint;
      const { drivers, next } = drive(
        factors,
        tenor,
        checkpoint.factors,
        sampling.seed,
        whole ? tenor.end : years,
      );
      if (whole) {
        checkpoint = { factors: next, index: cross(rho, tenor, drivers, index) };
        furthest = { at: at + 1, checkpoint };
        if (kept.length === at + 1 && kept.length * paths < KEPT_PATH_STEPS) kept.push(checkpoint);
      }
      if (at === last) return mixtureAfter(tenor, drivers, index);
    }
  };
}
