import type { Closes } from '../market/data.ts';
import type { Market } from '../market/market.ts';
import { totalVariance } from '../pricing/replication/static.ts';
import { unlessRefused } from '../refusal.ts';
import { daysBetween, type IsoDate } from '../time/date.ts';
import { toPoints } from '../units.ts';
import { MONTH_YEARS } from './moves.ts';

/** One past day's move, to apply to today's market. */
export interface Replay {
  readonly date: IsoDate;
  /** Relative, from the close before. */
  readonly spot: number;
  /** Relative too. Absent where the closes do not give it. */
  readonly vix?: number;
  /** The points that the same relative move adds to today's 30-day swap rate. */
  readonly vol: number;
}

const [FALLS, RISES, VIX_SPIKES] = [5, 3, 2];
/** Closes farther apart than a long weekend are not one day's move. */
const LONGEST_GAP_DAYS = 5;

function dailyMoves(
  { dates, levels }: Closes = { dates: [], levels: [] },
): Map<IsoDate, { from: IsoDate; move: number }> {
  const moves = new Map<IsoDate, { from: IsoDate; move: number }>();
  for (let i = 1; i < dates.length; i++) {
    if (daysBetween(dates[i - 1], dates[i]) > LONGEST_GAP_DAYS) continue;
    moves.set(dates[i], { from: dates[i - 1], move: levels[i] / levels[i - 1] - 1 });
  }
  return moves;
}

/** The days asked for, then the largest falls and rises of the underlying's closes and the largest rises of the VIX. */
export function replaysOf(
  market: Market,
  asked: readonly IsoDate[] = [],
): { replays: Replay[]; warnings: string[] } {
  const { underlying } = market;
  const vixMoves = dailyMoves(underlying === market.data.underlying ? market.closes('VIX') : undefined);
  const level =
    unlessRefused(() => toPoints(Math.sqrt(totalVariance(market, MONTH_YEARS) / MONTH_YEARS))) ??
    market.closes('VIX')?.levels.at(-1) ??
    0;
  const days = [...dailyMoves(market.closes())].map(([date, { from, move }]): Replay => {
    const sameDay = vixMoves.get(date);
    const vix = sameDay?.from === from ? sameDay.move : undefined;
    return { date, spot: move, vix, vol: level * (vix ?? 0) };
  });
  // A day without the VIX is half a scenario, so of those only the very worst is kept.
  const withVix = days.filter(({ vix }) => vix !== undefined);
  const largest = (
    count: number,
    size: (day: Replay) => number,
    among = withVix.length > 0 ? withVix : days,
  ): Replay[] =>
    among
      .filter((day) => size(day) > 0)
      .sort((a, b) => size(b) - size(a))
      .slice(0, count);
  const chosen = asked.map((date) => days.find((day) => day.date === date));
  const replays = [
    ...new Set([
      ...chosen.flatMap((day) => day ?? []),
      ...largest(1, ({ spot }) => -spot, days),
      ...largest(FALLS, ({ spot }) => -spot),
      ...largest(VIX_SPIKES, ({ vix = 0 }) => vix),
      ...largest(RISES, ({ spot }) => spot),
    ]),
  ];
  const warnings = asked
    .filter((_, i) => !chosen[i])
    .map(
      (date) =>
        `${date} is not replayed: the ${underlying} closes up to the valuation date do not hold it and the day before.`,
    );
  if (days.length === 0)
    warnings.push(`There are no daily ${underlying} closes to replay. Load a file of them.`);
  if (replays.some(({ vix }) => vix === undefined)) {
    warnings.push(
      `A replay of ${underlying} with no VIX move beside it leaves volatility unchanged, and so understates the day.`,
    );
  }
  return { replays, warnings };
}
