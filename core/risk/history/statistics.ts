import { roundTicks } from '../../figures.ts';
import { clamp } from '../../numerics/search.ts';

export interface Distribution {
  readonly count: number;
  readonly mean: number;
  readonly stdDev: number;
  readonly least: number;
  /** Percentiles. */
  readonly p5: number;
  readonly p25: number;
  readonly median: number;
  readonly p75: number;
  readonly p95: number;
  readonly most: number;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: ArrayLike<number>): number => sumOf(values) / values.length;

/** Linear between the order statistics, as a spreadsheet's PERCENTILE. */
function quantile(sorted: Float64Array, share: number): number {
  const at = share * (sorted.length - 1);
  const below = sorted[Math.floor(at)];
  return below + (at % 1) * (sorted[Math.ceil(at)] - below);
}

/** Of one value or more. */
export function distributionOf(values: ArrayLike<number>): Distribution {
  const sorted = Float64Array.from(values).sort();
  const count = sorted.length;
  const mean = meanOf(sorted);
  const stdDev = Math.sqrt(sumOf(sorted.map((value) => (value - mean) ** 2)) / Math.max(count - 1, 1));
  const [least, p5, p25, median, p75, p95, most] = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1].map((share) =>
    quantile(sorted, share),
  );
  return { count, mean, stdDev, least, p5, p25, median, p75, p95, most };
}

export interface Bin {
  readonly centre: number;
  readonly share: number;
}

const MOST_BINS = 30;
const TAIL = 0.002;

/** Bins of one round width. So that an outlier cannot flatten them, the two at the ends hold all beyond. */
export function histogramOf(values: ArrayLike<number>): Bin[] {
  const sorted = Float64Array.from(values).sort();
  const trimmed = Math.floor(TAIL * sorted.length);
  const [low, high] = [sorted[trimmed], sorted[sorted.length - 1 - trimmed]];
  const ticks = roundTicks([low, high], clamp(2 * Math.sqrt(sorted.length), 6, MOST_BINS));
  const width = ticks[1] - ticks[0];
  if (!(width > 0)) return [{ centre: low, share: 1 }];
  const first = Math.floor(low / width);
  const counts = new Float64Array(Math.floor(high / width) - first + 1);
  for (const value of sorted) counts[clamp(Math.floor(value / width) - first, 0, counts.length - 1)]++;
  return Array.from(counts, (count, i) => ({
    centre: (first + i + 0.5) * width,
    share: count / sorted.length,
  }));
}
