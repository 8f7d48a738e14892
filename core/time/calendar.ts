import * as z from 'zod';
import { addDays, dayNumber, fromDayNumber, type IsoDate, Weekday, weekdayOfDay } from './date.ts';
import { NYSE_CLOSURES, nyseHolidays, targetHolidays } from './holidays.ts';
import { countAtOrBelow } from '../numerics/search.ts';

export const calendarName = z.enum(['XNYS', 'TARGET', 'none']);
export type CalendarName = z.infer<typeof calendarName>;

/** The NYSE's holidays followed other rules before this day. */
export const CALENDAR_START: IsoDate = '1990-01-01';

export interface Calendar {
  isOpen(date: IsoDate): boolean;
  /** The date itself if open, otherwise the next open day. */
  following(date: IsoDate): IsoDate;
  /** The date itself if open, otherwise the last open day before it. */
  preceding(date: IsoDate): IsoDate;
  /** Moves by a number of open days, in either direction. */
  advance(date: IsoDate, openDays: number): IsoDate;
  /** The open days from one date to another, both included. */
  openDays(from: IsoDate, to: IsoDate): IsoDate[];
  /** Days after `from`, up to `to`, that were due to open as far as anyone knew on `from`, but did not. */
  surpriseClosures(from: IsoDate, to: IsoDate): IsoDate[];
}

interface Rules {
  readonly opensAtWeekends?: boolean;
  holidays(year: number): IsoDate[];
  readonly closures?: Readonly<Record<IsoDate, IsoDate>>;
}

function openDaysOfYear(rules: Rules, year: string): IsoDate[] {
  const closed = new Set([...rules.holidays(Number(year)), ...Object.keys(rules.closures ?? {})]);
  const days: IsoDate[] = [];
  for (let day = dayNumber(`${year}-01-01`); day <= dayNumber(`${year}-12-31`); day++) {
    const isWeekend = weekdayOfDay(day) === Weekday.saturday || weekdayOfDay(day) === Weekday.sunday;
    const date = fromDayNumber(day);
    if ((rules.opensAtWeekends || !isWeekend) && !closed.has(date)) days.push(date);
  }
  return days;
}

function makeCalendar(rules: Rules): Calendar {
  // A book asks for the same few years thousands of times.
  const years = new Map<string, IsoDate[]>();
  function daysOf(year: string): IsoDate[] {
    const days = years.get(year) ?? openDaysOfYear(rules, year);
    years.set(year, days);
    return days;
  }
  const spans = new Map<string, IsoDate[]>();
  function daysOfYears(first: string, last: string): IsoDate[] {
    const days =
      spans.get(first + last) ??
      Array.from({ length: Number(last) - Number(first) + 1 }, (_, i) =>
        daysOf(`${Number(first) + i}`),
      ).flat();
    spans.set(first + last, days);
    return days;
  }
  function isOpen(date: IsoDate): boolean {
    const days = daysOf(date.slice(0, 4));
    return days[countAtOrBelow(days, date) - 1] === date;
  }
  const roll = (date: IsoDate, step: number): IsoDate =>
    isOpen(date) ? date : roll(addDays(date, step), step);

  return {
    isOpen,
    following: (date) => roll(date, 1),
    preceding: (date) => roll(date, -1),
    advance(date, openDays) {
      const step = Math.sign(openDays);
      let reached = date;
      for (let moved = 0; moved < Math.abs(openDays); moved++) reached = roll(addDays(reached, step), step);
      return reached;
    },
    openDays(from, to) {
      const days = daysOfYears(from.slice(0, 4), to.slice(0, 4));
      const upToFrom = countAtOrBelow(days, from);
      return days.slice(days[upToFrom - 1] === from ? upToFrom - 1 : upToFrom, countAtOrBelow(days, to));
    },
    surpriseClosures: (from, to) =>
      Object.entries(rules.closures ?? {})
        .filter(([closed, known]) => from < known && closed <= to)
        .map(([closed]) => closed),
  };
}

export const calendars: Readonly<Record<CalendarName, Calendar>> = {
  XNYS: makeCalendar({ holidays: nyseHolidays, closures: NYSE_CLOSURES }),
  TARGET: makeCalendar({ holidays: targetHolidays }),
  none: makeCalendar({ opensAtWeekends: true, holidays: () => [] }),
};
