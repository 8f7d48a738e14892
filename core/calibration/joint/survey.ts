import { contKokholmModel } from '../../models/cont-kokholm/model.ts';
import type { Design } from '../../models/joint/reader.ts';
import { quotedPaths } from '../../models/joint/model.ts';
import { shardsOf, type Shard } from '../../models/joint/sample.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { exponentials } from '../../numerics/exponentials.ts';
import type { Run, Task } from '../../run.ts';
import { fromPoints } from '../../units.ts';
import type { SelectedSlice } from '../quotes.ts';
import type { TenorDate } from './prior.ts';
import { TRADING_RULES, tradeRules } from './rules.ts';

// A second look at the weighted paths, through the generator that prices trades and at times that the
// fit never saw. It gives the report its figures.

/** The strikes of one expiry, in the units of the paths, and where that expiry is in a row of them. */
interface Strikes {
  readonly onVix: boolean;
  readonly column: number;
  readonly levels: Float64Array;
}

interface Request extends Shard {
  readonly design: Design;
  readonly weights: Float64Array;
  /** Every tenor date at an odd place, and before it the middle of its interval. */
  readonly times: Float64Array;
  readonly vixTimes: readonly number[];
  readonly strikes: readonly Strikes[];
}

/** Between each two strikes: the weight, the weighted level, and the same two with even weights. */
const BUCKET = 4;

interface Sums {
  readonly buckets: Float64Array[];
  /** At each time: weight × ln S, and weight × quadratic variation. */
  readonly logLevels: Float64Array;
  readonly variation: Float64Array;
  /** For each trading rule: its weighted gain, and the square of that. */
  readonly gains: Float64Array;
  readonly squares: Float64Array;
}

function weightedSum(weights: Float64Array, table: Float64Array, column: number): number {
  let sum = 0;
  for (let path = 0; path < BLOCK_PATHS; path++) sum += weights[path] * table[column * BLOCK_PATHS + path];
  return sum;
}

function addToBuckets(
  buckets: Float64Array,
  { column, levels }: Strikes,
  table: Float64Array,
  weights: Float64Array,
): void {
  for (let path = 0; path < BLOCK_PATHS; path++) {
    const level = table[column * BLOCK_PATHS + path];
    // The count of strikes at or below it, without a branch, which would be mispredicted half the time.
    let count = 0;
    for (let span = levels.length + 1; span > 1; span -= span >> 1)
      count += (span >> 1) & -Number(levels[count + (span >> 1) - 1] <= level);
    buckets[BUCKET * count] += weights[path];
    buckets[BUCKET * count + 1] += weights[path] * level;
    buckets[BUCKET * count + 2] += 1;
    buckets[BUCKET * count + 3] += level;
  }
}

export const surveyTask: Task<Request, Sums> = {
  name: 'joint.survey',
  run({ design, weights, times, vixTimes, strikes, from, to }) {
    const generate = quotedPaths(design, contKokholmModel(design.prior, design), {
      times,
      vixTimes,
      forwardWindows: [],
      seed: design.seed,
    });
    const byTime = (): Float64Array => new Float64Array(times.length);
    const byRule = (): Float64Array => new Float64Array(TRADING_RULES.length);
    const sums = {
      buckets: strikes.map(({ levels }) => new Float64Array(BUCKET * (levels.length + 1))),
      logLevels: byTime(),
      variation: byTime(),
      gains: byRule(),
      squares: byRule(),
    };
    const levels = new Float64Array(BLOCK_PATHS * times.length);
    const [pathLevels, gains] = [byTime(), byRule()];
    for (let first = from; first < to; first += BLOCK_PATHS) {
      const block = generate(first / BLOCK_PATHS);
      const own = weights.subarray(first, first + BLOCK_PATHS);
      exponentials(block.logLevels, levels);
      for (let i = 0; i < times.length; i++) {
        sums.logLevels[i] += weightedSum(own, block.logLevels, i);
        sums.variation[i] += weightedSum(own, block.variation, i);
      }
      strikes.forEach((of, i) => addToBuckets(sums.buckets[i], of, of.onVix ? block.vix : levels, own));
      for (let path = 0; path < BLOCK_PATHS; path++) {
        for (let i = 0; i < times.length; i++) pathLevels[i] = levels[i * BLOCK_PATHS + path];
        tradeRules(pathLevels, gains);
        for (let i = 0; i < gains.length; i++) {
          const gain = own[path] * gains[i];
          sums.gains[i] += gain;
          sums.squares[i] += gain * gain;
        }
      }
    }
    return sums;
  },
};

/** Undiscounted, in points: an expiry's options in the order of its quotes, and its forward or future. */
export interface SlicePrices {
  readonly options: number[];
  readonly forward: number;
}

export interface Survey {
  /** For the index slices and then the VIX slices. */
  readonly after: SlicePrices[];
  readonly before: SlicePrices[];
  /** At each tenor date, not annualised. */
  readonly logContracts: number[];
  readonly variations: number[];
  /** For each trading rule, over the amount held. */
  readonly gains: { readonly mean: number; readonly error: number }[];
}

function pricesOf(
  slice: SelectedSlice,
  { levels, onVix }: Strikes,
  buckets: Float64Array,
  isWeighted: boolean,
): SlicePrices {
  const unit = onVix ? 1 / fromPoints(1) : slice.forward;
  const sum = (first: number, last: number, entry: number): number => {
    let total = 0;
    for (let i = first; i <= last; i++) total += buckets[BUCKET * i + entry + (isWeighted ? 0 : 2)];
    return unit * total;
  };
  const forward = sum(0, levels.length, 1);
  // Even weights miss the forward by their sampling error, which would break the prior's smile in two.
  const scale = isWeighted ? 1 : slice.forward / forward;
  const over = (first: number, last: number, strike: number): number =>
    scale * sum(first, last, 1) - strike * sum(first, last, 0);
  const options = slice.quotes.map(({ type }, i) =>
    type === 'call' ? over(i + 1, levels.length, levels[i]) : -over(0, i, levels[i]),
  );
  return { options, forward };
}

export async function survey(
  design: Design,
  weights: Float64Array,
  dates: readonly TenorDate[],
  slices: { readonly index: readonly SelectedSlice[]; readonly vix: readonly SelectedSlice[] },
  run: Run,
): Promise<Survey> {
  const times = Float64Array.from(
    dates.flatMap(({ years }, i) => [((dates[i - 1]?.years ?? 0) + years) / 2, years]),
  );
  const columnOf = ({ expiry }: SelectedSlice): number =>
    2 * dates.findIndex(({ date }) => date === expiry) + 1;
  const strikes = [
    ...slices.index.map((slice) => ({
      onVix: false,
      column: columnOf(slice),
      levels: Float64Array.from(slice.quotes, ({ strike }) => strike / slice.forward),
    })),
    ...slices.vix.map((slice, column) => ({
      onVix: true,
      column,
      levels: Float64Array.from(slice.quotes, ({ strike }) => fromPoints(strike)),
    })),
  ];
  const vixTimes = slices.vix.map((slice) => times[columnOf(slice)]);
  const parts = await run.spread(
    surveyTask,
    shardsOf(design.paths).map((shard) => ({ ...shard, design, weights, times, vixTimes, strikes })),
  );
  const mean = (of: (sums: Sums) => Float64Array): Float64Array =>
    of(parts[0]).map((_, i) => parts.reduce((sum, part) => sum + of(part)[i], 0) / design.paths);
  const all = [...slices.index, ...slices.vix];
  const buckets = all.map((_, i) => mean((sums) => sums.buckets[i]));
  const onDates = (values: Float64Array): number[] => dates.map((_, i) => values[2 * i + 1]);
  const squares = mean((sums) => sums.squares);
  return {
    after: all.map((slice, i) => pricesOf(slice, strikes[i], buckets[i], true)),
    before: all.map((slice, i) => pricesOf(slice, strikes[i], buckets[i], false)),
    logContracts: onDates(mean((sums) => sums.logLevels)).map((logLevel) => -2 * logLevel),
    variations: onDates(mean((sums) => sums.variation)),
    gains: [...mean((sums) => sums.gains)].map((gain, i) => ({
      mean: gain,
      error: Math.sqrt(squares[i] / design.paths),
    })),
  };
}
