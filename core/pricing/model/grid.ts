import type { PathRequest } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import { type CalendarName, calendars } from '../../time/calendar.ts';
import { addDays, dayNumber } from '../../time/date.ts';
import { MINUTES_PER_DAY, MINUTES_PER_YEAR, minutesUntil, type Moment } from '../../time/moment.ts';

/**
 * The times at which paths are drawn, in minutes from today's moment. A grid follows from one trade
 * alone, so no price depends on the other trades; but few grids exist, so many trades share each.
 */
export interface Grid {
  /** Every close of a calendar, for this many days. */
  readonly closes?: { readonly calendar: CalendarName; readonly days: number };
  readonly others: readonly number[];
  readonly window?: { readonly kind: 'vix' | 'swap'; readonly from: number; readonly to: number };
}

export const toMinutes = (years: number): number => Math.round(years * MINUTES_PER_YEAR);

/** Horizons rise by √2 from just over a year, so that the usual maturities end near the top of theirs. */
const YEAR_AND_A_WEEK = 372;
const horizonDays = (minutes: number): number =>
  Math.ceil(
    YEAR_AND_A_WEEK *
      2 ** (Math.ceil(2 * Math.log2(Math.max(minutes / MINUTES_PER_DAY, 4) / YEAR_AND_A_WEEK)) / 2),
  );

function closeMinutes({ closes }: Grid, today: Moment): number[] {
  if (!closes) return [];
  const toClose = minutesUntil(today, today.date) - dayNumber(today.date) * MINUTES_PER_DAY;
  return calendars[closes.calendar]
    .openDays(today.date, addDays(today.date, closes.days))
    .map((date) => dayNumber(date) * MINUTES_PER_DAY + toClose);
}

/** `times` are the contract's own, or the first of them for a timer. */
export function gridOf(trade: Trade, contract: Contract, times: readonly number[], today: Moment): Grid {
  const { window } = contract;
  const own = times.map(toMinutes);
  if (window) {
    return { others: [], window: { ...window, from: toMinutes(window.from), to: toMinutes(window.to) } };
  }
  if (trade.product === 'european-option') return { others: own };
  const calendar = contract.continuous ? 'none' : (trade.calendar ?? 'XNYS');
  const closes = { calendar, days: horizonDays(own[own.length - 1]) };
  const covered = new Set(closeMinutes({ closes, others: [] }, today));
  return { closes, others: own.filter((minute) => !covered.has(minute)) };
}

/** A grid as it stands after some days. */
export interface Columns {
  readonly request: Omit<PathRequest, 'seed'>;
  columnAt(years: number): number;
}

export function columnsOf(grid: Grid, today: Moment, days: number): Columns {
  const passed = days * MINUTES_PER_DAY;
  // A window that has opened is read a minute from now.
  const opens = grid.window ? [Math.max(grid.window.from - passed, 1)] : [];
  const minutes = [...closeMinutes(grid, today), ...grid.others]
    .map((minute) => minute - passed)
    .filter((minute) => minute > 0)
    .concat(opens)
    .sort((a, b) => a - b);
  const columns = new Map(minutes.map((minute, column) => [minute, column]));
  const starts = opens.map((minute) => minute / MINUTES_PER_YEAR);
  const end = Math.max((grid.window?.to ?? 0) - passed, opens[0] + 1) / MINUTES_PER_YEAR;
  return {
    request: {
      times: Float64Array.from(minutes, (minute) => minute / MINUTES_PER_YEAR),
      vixTimes: grid.window?.kind === 'vix' ? starts : [],
      forwardWindows: grid.window?.kind === 'swap' ? [{ start: starts[0], end }] : [],
    },
    columnAt(years) {
      const column = columns.get(toMinutes(years));
      if (column === undefined) throw new Error(`The paths have no column at ${years} years.`);
      return column;
    },
  };
}
