import { hestonPathsKernel } from '../../numerics/generated/heston-paths.ts';
import { clamp } from '../../numerics/search.ts';
import { DAYS_PER_YEAR, MINUTES_PER_YEAR } from '../../time/moment.ts';
import { BLOCK_PATHS, VIX_YEARS, type PathGenerator, type PathRequest } from '../model.ts';
import type { HestonParameters } from './parameters.ts';
import { decayIntegral, variationAhead } from './transform.ts';

/** The scheme divides by ξ; at this value the variance is as good as certain. */
const LEAST_XI = 1e-6;
/** Keeps the conditional mean of the variance above zero. */
const LEAST_PULL = 1e-15;
/** Rows of f32 that the kernel works in; the first holds the variances. */
const WORK_ROWS = 9;

/** A weekend is one step, unless the variance moves too fast for that. */
const longestStep = ({ kappa, xi }: HestonParameters): number =>
  clamp(Math.min(0.1 / kappa, 0.02 / xi), 1 / 16 / DAYS_PER_YEAR, 3.01 / DAYS_PER_YEAR);

interface Stride {
  readonly steps: number;
  readonly decay: number;
  readonly pull: number;
  readonly spreadSlope: number;
  readonly spreadFloor: number;
  readonly leverage: number;
  readonly weight: number;
  readonly floor: number;
}

/** The equal steps that cross `years`: Andersen's (2008) eq. 17 and 18, and his K₂ + K₄ / 2. */
function stride(parameters: HestonParameters, years: number): Stride {
  const { kappa, theta, rho } = parameters;
  const xi = Math.max(parameters.xi, LEAST_XI);
  const steps = Math.ceil(years / longestStep(parameters));
  const step = years / steps;
  const decay = Math.exp(-kappa * step);
  const lasting = decayIntegral(kappa, step);
  // In place of the trapezium's step / 2, the weight that gives the variation its exact mean.
  const weight = lasting / (1 + decay);
  return {
    steps,
    decay,
    pull: kappa * theta * lasting + LEAST_PULL,
    spreadSlope: xi * xi * decay * lasting,
    spreadFloor: (xi * xi * kappa * theta * lasting * lasting) / 2,
    leverage: (rho * (1 + kappa * weight)) / xi - (rho * rho * weight) / 2,
    weight,
    floor: theta * Math.max(step - 2 * weight, 0),
  };
}

/**
 * Random numbers belong to the minute on which a stride ends, counted from `firstMinute`, so that
 * a path keeps its future as days pass.
 */
export function hestonPaths(
  parameters: HestonParameters,
  request: PathRequest,
  firstMinute: number,
): PathGenerator {
  const { times, vixTimes, forwardWindows, seed } = request;
  const strides = Array.from(times, (time, i) => stride(parameters, time - (i > 0 ? times[i - 1] : 0)));
  const ownShare = 1 - parameters.rho ** 2;
  const vixWindows = vixTimes.map((start) => ({ start, end: start + VIX_YEARS }));
  const rates = [vixWindows, forwardWindows].flatMap((windows, table) =>
    windows.map(({ start, end }, column) => {
      const { floor, slope } = variationAhead(parameters, end - start);
      return { start, table, column, floor: floor / (end - start), slope: slope / (end - start) };
    }),
  );
  const ratesAt = Array.from(times, (time) => rates.filter(({ start }) => start === time));
  const n = BLOCK_PATHS;

  return (block) => {
    const kernel = hestonPathsKernel.shared();
    const { startPaths, startStream, drawVariances, moveIndex } = kernel.exports;
    // Each table has a column of zeros before its first.
    const cells = n * (times.length + 1);
    const [work, levels, accrued, vix, forwardVariances] = kernel.scratch(
      (WORK_ROWS * n) / 2,
      cells,
      cells,
      n * vixTimes.length,
      n * forwardWindows.length,
    );
    const variances = new Float32Array(work.buffer, work.byteOffset, n);
    const [logLevels, variation] = [levels, accrued].map((table) => table.fill(0, 0, n).subarray(n));
    const [at, x, q] = [work.byteOffset, logLevels.byteOffset, variation.byteOffset];
    const column = n * Float64Array.BYTES_PER_ELEMENT;
    startPaths(at, parameters.v0);
    for (let i = 0; i < times.length; i++) {
      const { steps, decay, pull, spreadSlope, spreadFloor, leverage, weight, floor } = strides[i];
      startStream(seed, block, (firstMinute + Math.round(times[i] * MINUTES_PER_YEAR)) >>> 0);
      for (let step = 0; step < steps; step++) {
        drawVariances(at, decay, pull, spreadSlope, spreadFloor, leverage);
        moveIndex(
          at,
          x + i * column,
          q + i * column,
          step === 0 ? column : 0,
          leverage,
          weight,
          floor,
          ownShare,
        );
      }
      for (const rate of ratesAt[i]) {
        for (let path = 0; path < n; path++) {
          const variance = rate.floor + rate.slope * variances[path];
          if (rate.table === 0) vix[rate.column * n + path] = Math.sqrt(variance);
          else forwardVariances[rate.column * n + path] = variance;
        }
      }
    }
    return { logLevels, variation, vix, forwardVariances };
  };
}
