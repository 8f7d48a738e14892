import { blackMixtureKernel } from '../../numerics/generated/black-mixture.ts';
import type { OptionPrices } from '../model.ts';

/** A weighted set of lognormal laws with a mean of 1, standing for a sample of paths. */
export interface Mixture {
  readonly weights: Float64Array;
  readonly forwards: Float64Array;
  readonly deviations: Float64Array;
  readonly paths: number;
}

/** Rows of cells are quarters of an octave of variance, read from the leading bits of a 32-bit float. */
const ROW_SHIFT = 21;
const ROWS = 80;
const ROWS_BELOW_TYPICAL = 44;
const COLUMNS = 1024;
const COLUMNS_BELOW_ZERO = 768;
/** A cell's width in deviations of its own laws, and its least width in those of the whole sample. */
const WIDTH = 0.6;
const LEAST_WIDTH = 0.05;
const LEAST_DEVIATION = 1e-9;

/**
 * Merges paths whose normal laws of ln(S / F) nearly coincide, keeping each cell's mean and
 * variance. A thousand or so laws then price a whole smile, to far less than the sample's own error.
 */
export class Cells {
  private readonly places = new Int32Array(ROWS * COLUMNS);
  private readonly inverseWidths = new Float64Array(ROWS);
  private readonly single = new Float32Array(1);
  private readonly bits = new Int32Array(this.single.buffer);
  /** For each cell in use: its paths, and their sums of mean, mean squared and variance. */
  private sums = new Float64Array(4 * 4096);

  /** Each path has a log forward and a variance; `typical` is about the variance of the whole sample. */
  merge(logForwards: Float32Array, variances: Float32Array, typical: number): Mixture {
    const { places, inverseWidths, single, bits } = this;
    single[0] = typical;
    const firstRow = (bits[0] >> ROW_SHIFT) - ROWS_BELOW_TYPICAL;
    for (let row = 0; row < ROWS; row++) {
      bits[0] = (firstRow + row) << ROW_SHIFT;
      inverseWidths[row] = 1 / Math.max(WIDTH * Math.sqrt(single[0]), LEAST_WIDTH * Math.sqrt(typical));
    }
    const varianceBits = new Int32Array(variances.buffer, variances.byteOffset, variances.length);
    places.fill(-1);
    let sums = this.sums.fill(0);
    let used = 0;
    for (let path = 0; path < logForwards.length; path++) {
      const mean = logForwards[path];
      const row = Math.min(Math.max((varianceBits[path] >> ROW_SHIFT) - firstRow, 0), ROWS - 1);
      const column = Math.min(Math.max(mean * inverseWidths[row] + COLUMNS_BELOW_ZERO, 0), COLUMNS - 1) | 0;
      let at = places[row * COLUMNS + column];
      if (at < 0) {
        at = places[row * COLUMNS + column] = 4 * used++;
        if (at === sums.length) sums = this.grow();
      }
      sums[at]++;
      sums[at + 1] += mean;
      sums[at + 2] += mean * mean;
      sums[at + 3] += variances[path];
    }
    return mixtureOf(sums, used, logForwards.length);
  }

  private grow(): Float64Array<ArrayBuffer> {
    const larger = new Float64Array(2 * this.sums.length);
    larger.set(this.sums);
    return (this.sums = larger);
  }
}

/** Past this variance a cell's paths are not alike, and their spread must not inflate its forward. */
const LARGEST_SPREAD = 0.25;

/** Forwards are scaled to a mean of exactly 1, which keeps put–call parity and acts as a control variate. */
function mixtureOf(sums: Float64Array, cells: number, paths: number): Mixture {
  const [weights, forwards, deviations] = [0, 0, 0].map(() => new Float64Array(cells));
  let total = 0;
  for (let cell = 0; cell < cells; cell++) {
    const count = sums[4 * cell];
    const mean = sums[4 * cell + 1] / count;
    const spread = Math.min(Math.max(sums[4 * cell + 2] / count - mean * mean, 0), LARGEST_SPREAD);
    const variance = sums[4 * cell + 3] / count;
    weights[cell] = count / paths;
    forwards[cell] = Math.exp(Math.max(mean + spread / 2, -600));
    deviations[cell] = Math.max(Math.sqrt(variance + spread), LEAST_DEVIATION);
    total += weights[cell] * forwards[cell];
  }
  for (let cell = 0; cell < cells; cell++) forwards[cell] /= total;
  return { weights, forwards, deviations, paths };
}

/** Eq. 25 for a whole smile, with the standard errors of the sample behind it. */
export function priceMixture(
  { weights, forwards, deviations, paths }: Mixture,
  ks: readonly number[],
): Required<OptionPrices> {
  const kernel = blackMixtureKernel.shared();
  const cells = weights.length + (weights.length % 2);
  const [weight, forward, deviation, logForward, strikes, prices, variances] = kernel.scratch(
    cells,
    cells,
    cells,
    cells,
    ks.length,
    ks.length,
    ks.length,
  );
  weight.fill(0).set(weights);
  forward.fill(1).set(forwards);
  deviation.fill(1).set(deviations);
  strikes.set(ks);
  kernel.exports.priceSmile(
    weight.byteOffset,
    forward.byteOffset,
    deviation.byteOffset,
    logForward.byteOffset,
    cells,
    strikes.byteOffset,
    prices.byteOffset,
    variances.byteOffset,
    ks.length,
  );
  return {
    prices: prices.map((price) => Math.max(price, 0)),
    errors: variances.map((variance) => Math.sqrt(Math.max(variance, 0) / paths)),
  };
}
