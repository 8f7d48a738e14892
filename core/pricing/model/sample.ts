import { BLOCK_PATHS } from '../../models/model.ts';

/** Sums over paths of the products of columns: a one, the weight, the weighted outputs, then the controls. */
export interface Moments {
  readonly outputs: number;
  readonly controls: number;
  /** A packed lower triangle. */
  readonly sums: Float64Array;
}

/** Columns before the outputs. */
export const LEADING = 2;
export const columnsIn = ({ outputs, controls }: Omit<Moments, 'sums'>): number =>
  LEADING + outputs + controls;

export function newMoments(outputs: number, controls: number): Moments {
  const size = columnsIn({ outputs, controls });
  return { outputs, controls, sums: new Float64Array((size * (size + 1)) / 2) };
}

export function addSums({ sums }: Moments, more: Float64Array): void {
  for (let i = 0; i < sums.length; i++) sums[i] += more[i];
}

export interface Sample {
  readonly paths: number;
  /** Kish's effective number of paths. */
  readonly effectivePaths: number;
  /** The controls that told something. */
  readonly controls: number;
  mean(output: number): number;
  /** The standard error of a combination of outputs, given as pairs of an output and its factor. */
  error(...terms: readonly (readonly [output: number, factor: number])[]): number;
}

/** A control with less variance than this, beyond what the others explain, is only rounding. */
const LEAST_VARIANCE = 1e-10;

/** Regresses the controls out of every output, one at a time, and divides by the mean weight. */
export function sampleOf(moments: Moments): Sample {
  const size = columnsIn(moments);
  const sum = (i: number, j: number): number =>
    moments.sums[i < j ? (j * (j + 1)) / 2 + i : (i * (i + 1)) / 2 + j];
  const paths = sum(0, 0);
  const means = Array.from({ length: size }, (_, i) => sum(i, 0) / paths);
  const covariance = means.map((a, i) => means.map((b, j) => sum(i, j) / paths - a * b));
  let controls = 0;
  for (let k = size - moments.controls; k < size; k++) {
    const [pivot, offset] = [covariance[k].slice(), means[k]];
    if (!(pivot[k] > LEAST_VARIANCE)) continue;
    controls++;
    pivot.forEach((link, i) => {
      means[i] -= (link / pivot[k]) * offset;
      pivot.forEach((other, j) => (covariance[i][j] -= (link / pivot[k]) * other));
    });
  }
  const mean = (output: number): number => means[LEADING + output] / means[1];
  return {
    paths,
    effectivePaths: sum(1, 0) ** 2 / sum(1, 1),
    controls,
    mean,
    error(...terms) {
      // A weighted mean is a ratio, whose error is that of the mean of weight × (output − its mean).
      const centre = terms.reduce((total, [output, factor]) => total + factor * mean(output), 0);
      const factors = [[1, -centre], ...terms.map(([output, factor]) => [LEADING + output, factor])];
      let variance = 0;
      for (const [i, a] of factors) for (const [j, b] of factors) variance += a * b * covariance[i][j];
      return Math.sqrt(Math.max(variance, 0) / (paths - 1 - controls)) / means[1];
    },
  };
}

export const blocksFor = (paths: number): number => Math.max(Math.ceil(paths / BLOCK_PATHS), 1);
