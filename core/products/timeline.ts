import type { Market } from '../market/market.ts';
import { countAtOrBelow } from '../numerics/search.ts';
import { Refusal } from '../refusal.ts';
import { type Calendar, CALENDAR_START, calendars } from '../time/calendar.ts';
import { daysBetween, type IsoDate } from '../time/date.ts';
import { DAYS_PER_YEAR, type Settlement, yearsUntil } from '../time/moment.ts';
import type { Payment } from './contract.ts';
import type { CommonTerms } from './terms.ts';

/** Where a trade stands in time. */
export interface Timeline {
  /** Times run from this market's moment. */
  readonly now: Market;
  /** The unshifted market. It gives the closes, and its spot fixes every date from its own up to `now`. */
  readonly base: Market;
  /** Collects what the reader of the price should know. */
  readonly warnings: string[];
}

const MAX_YEARS = 60;
const DATES_LISTED = 12;

export const calendarOf = (trade: CommonTerms): Calendar => calendars[trade.calendar ?? 'XNYS'];

export const yearsRolled = ({ now, base }: Timeline): number =>
  daysBetween(base.date, now.date) / DAYS_PER_YEAR;

/** Refuses dates that the calendars or the curves cannot speak for. */
export function checkSpan(trade: CommonTerms, start: IsoDate, maturity: IsoDate, { base }: Timeline): void {
  if (maturity <= start) {
    throw new Refusal(
      `The maturity must fall after the first fixing, ${start}. Move it later, or give an earlier start.`,
      'maturity',
    );
  }
  if (start < CALENDAR_START && (trade.calendar ?? 'XNYS') === 'XNYS') {
    throw new Refusal(`The XNYS calendar begins on ${CALENDAR_START}. Give a later start.`, 'start');
  }
  checkHorizon(maturity, base);
}

export function checkHorizon(maturity: IsoDate, market: Market): void {
  if (yearsUntil(market, maturity) > MAX_YEARS) {
    throw new Refusal(`The maturity is more than ${MAX_YEARS} years away. Check its year.`, 'maturity');
  }
}

/** Whether it is paid goes by the unshifted market, so that theta does not count a payment as a loss. */
export function paymentAfter(trade: CommonTerms, fixing: IsoDate, years: number, line: Timeline): Payment {
  const lag = trade.settlementLag ?? 0;
  const date = lag === 0 ? fixing : calendarOf(trade).advance(fixing, lag);
  const until = lag === 0 ? years : yearsUntil(line.now, date);
  return { date, years: Math.max(until, 0), paid: date < line.base.date };
}

/** How many of the rising dates have fixed. The last may fix at the open. */
export function countFixed(dates: readonly IsoDate[], now: Market, lastSettles?: Settlement): number {
  const count = countAtOrBelow(dates, now.date);
  const settles = count === dates.length ? lastSettles : 'PM';
  return count > 0 && yearsUntil(now, dates[count - 1], settles) > 0 ? count - 1 : count;
}

/** The level on each of the rising dates, and NaN where a close is missing. */
export function findLevels(dates: readonly IsoDate[], { base }: Timeline, symbol?: string): number[] {
  if (dates.length === 0) return [];
  const { dates: known, levels } = base.closes(symbol) ?? { dates: [], levels: [] };
  const closedToday = yearsUntil(base, base.date) <= 0;
  let at = Math.max(countAtOrBelow(known, dates[0]) - 1, 0);
  return dates.map((date) => {
    while (at < known.length && known[at] < date) at++;
    if (known[at] === date && (date < base.date || closedToday)) return levels[at];
    return date >= base.date && symbol === undefined ? base.spot() : NaN;
  });
}

export function refuseMissing(dates: readonly IsoDate[], levels: readonly number[], symbol: string): void {
  if (!levels.some(Number.isNaN)) return;
  const missing = dates.filter((_, i) => Number.isNaN(levels[i]));
  const more = missing.length - DATES_LISTED;
  const rest = more > 0 ? ` and ${more} more, up to ${missing[missing.length - 1]}` : '';
  throw new Refusal(
    `${symbol} has no close for the fixing of ${missing.slice(0, DATES_LISTED).join(', ')}${rest}. ` +
      `Load a file of ${symbol} closes that holds ${missing.length === 1 ? 'this date' : 'these dates'}.`,
  );
}

/** Says so where a return ends today on spot, for want of a close. */
export function warnOfProvisionalClose(date: IsoDate, { base, warnings }: Timeline): void {
  if (date !== base.date || yearsUntil(base, date) > 0) return;
  const known = base.closes()?.dates ?? [];
  if (known[known.length - 1] !== date) {
    warnings.push(`There is no close for ${date} yet, so spot stands in for that fixing.`);
  }
}

/** The levels of dates that have fixed. A missing close is refused. */
export function fixedLevels(dates: readonly IsoDate[], line: Timeline): number[] {
  const levels = findLevels(dates, line);
  refuseMissing(dates, levels, line.base.underlying);
  return levels;
}
