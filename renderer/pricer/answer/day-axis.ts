import { dateParts, dayNumber, fromDayNumber, makeDate } from '#core/time/date.ts';
import { rangeOf, type Axis } from '../../shared/chart/series.ts';
import { shortDate } from '../../shared/format.ts';

const MOST_TICKS = 7;
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60];

const dayLabel = (day: number): string => shortDate(fromDayNumber(Math.round(day)));

/** An axis of day numbers, marked at the starts of months where it spans several. */
export function dayAxis(label: string, days: readonly number[]): Axis {
  const [from, to] = rangeOf(days);
  const months = (to - from) / 30;
  if (months < 3) return { label, format: dayLabel };
  const step = MONTH_STEPS.find((one) => months / one <= MOST_TICKS) ?? 120;
  const [year] = dateParts(fromDayNumber(Math.floor(from)));
  const ticks = Array.from({ length: Math.ceil((months + 13) / step) }, (_, n) =>
    dayNumber(makeDate(year, 1 + n * step, 1)),
  );
  return { label, format: dayLabel, ticks, tick: (day) => dayLabel(day).replace(/^1 /, '') };
}
