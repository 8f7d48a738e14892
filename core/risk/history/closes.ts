/** Finds the closes that a study runs on, and says what is wrong with them. */
import type { Closes } from '../../market/data.ts';
import type { Market } from '../../market/market.ts';
import { ON_THE_VIX, VIX } from '../../market/underlying.ts';
import { Refusal } from '../../refusal.ts';
import { dayNumber, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR, TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { type PeriodSettings } from './settings.ts';
import { distributionOf } from './statistics.ts';

/** What a study was made from. */
export interface Study {
  readonly underlying: string;
  readonly from: IsoDate;
  readonly to: IsoDate;
  readonly synthetic: boolean;
  readonly warnings: readonly string[];
}

export function closesOf(market: Market, symbol: string): Closes {
  const closes = market.closes(symbol);
  if (closes && closes.dates.length > 1) return closes;
  throw new Refusal(`This market has no history of ${symbol}. Add a file of daily ${symbol} closes to it.`);
}

export const levelsByDate = ({ dates, levels }: Closes): Map<IsoDate, number> =>
  new Map(dates.map((date, i) => [date, levels[i]]));

export const volIndexOf = ({ volIndex }: PeriodSettings): string => volIndex?.toUpperCase() ?? VIX;

export const volIndexWarnings = (underlying: string, volIndex: string): string[] =>
  volIndex === VIX && !ON_THE_VIX.includes(underlying)
    ? [`The VIX measures the S&P 500, not ${underlying}. Load and choose the index's own volatility index.`]
    : [];

/** The first and last position of the period among the dates. */
export function spanOf(dates: readonly IsoDate[], { from, to }: PeriodSettings): [number, number] {
  if (from && to && from > to) {
    throw new Refusal(`The period ends on ${to}, before it starts on ${from}. Swap the dates.`, 'to');
  }
  const first = dates.findIndex((date) => date >= (from ?? date));
  const last = dates.findLastIndex((date) => date <= (to ?? date));
  if (first >= 0 && last >= first) return [first, last];
  throw new Refusal(
    `No close falls in this period: they run from ${dates[0]} to ${dates.at(-1)}. Choose dates between those.`,
    'from',
  );
}

/** The exchange has shut for a week, in September 2001. A longer gap is a hole in the file. */
const LONGEST_GAP_DAYS = 7;
const WIDEST_USUAL_GAP_DAYS = 3;
/** The count of closes a year may be this far from 252 before it shows in a volatility. */
const PACE_TOLERANCE = 0.05;

/** Daily log returns as running sums, so that any window is one subtraction. */
export interface Returns extends Closes {
  readonly days: readonly number[];
  readonly warnings: readonly string[];
  /** The summed squared returns between two positions. Undefined across a hole, or off either end. */
  squares(from: number, to: number): number | undefined;
}

export function returnsOf(closes: Closes, symbol: string, [first, last]: readonly [number, number]): Returns {
  const { dates, levels } = closes;
  const days = dates.map(dayNumber);
  const gaps = days.map((day, i) => (i > 0 ? day - days[i - 1] : 0));
  const [sums, holes] = [new Float64Array(days.length), new Int32Array(days.length)];
  for (let i = 1; i < days.length; i++) {
    sums[i] = sums[i - 1] + Math.log(levels[i] / levels[i - 1]) ** 2;
    holes[i] = holes[i - 1] + Number(gaps[i] > LONGEST_GAP_DAYS);
  }

  const inPeriod = gaps.slice(Math.min(first + 1, last), last + 1);
  const usual = inPeriod.length > 4 ? distributionOf(inPeriod).median : 1;
  if (usual > WIDEST_USUAL_GAP_DAYS) {
    throw new Refusal(`The ${symbol} closes are about ${usual} days apart. Load daily closes.`);
  }
  const warnings: string[] = [];
  const hole = gaps.findLastIndex((gap, i) => i <= last && gap > LONGEST_GAP_DAYS);
  if (hole > first) {
    const earlier = holes[last] - holes[first] - 1;
    warnings.push(
      `The ${symbol} closes have a gap from ${dates[hole - 1]} to ${dates[hole]}${earlier > 0 ? `, and ${earlier} more before it` : ''}. Whatever spans a gap of over a week is left out.`,
    );
  }
  const whole = distributionOf(inPeriod.filter((gap) => gap <= LONGEST_GAP_DAYS));
  const pace = DAYS_PER_YEAR / whole.mean;
  if (
    whole.count > TRADING_DAYS_PER_YEAR / 2 &&
    Math.abs(pace / TRADING_DAYS_PER_YEAR - 1) > PACE_TOLERANCE
  ) {
    warnings.push(
      `${symbol} has about ${Math.round(pace)} closes a year, but windows are annualised at ${TRADING_DAYS_PER_YEAR}. Check for missing or extra days.`,
    );
  }
  const squares: Returns['squares'] = (from, to) =>
    from >= 0 && to < days.length && holes[to] === holes[from] ? sums[to] - sums[from] : undefined;
  return { dates, levels, days, warnings, squares };
}
