import type { Calendar } from '../time/calendar.ts';
import { addDays, type IsoDate } from '../time/date.ts';
import type { RealisedTerms } from './terms.ts';
import { calendarOf } from './timeline.ts';

export interface Schedule {
  /** The days on which a level fixes, first and last included. */
  readonly dates: readonly IsoDate[];
  /** The returns that were expected at the start, before any unscheduled closure. */
  readonly scheduledReturns: number;
}

function daily(calendar: Calendar, start: IsoDate, maturity: IsoDate): Schedule {
  const [first, last] = [calendar.following(start), calendar.following(maturity)];
  const dates = calendar.openDays(first, last);
  const lost = calendar.surpriseClosures(first, last);
  // A last fixing that a closure pushed back was scheduled on the first day lost, and is counted once.
  const pushed = lost.filter((day) => day >= maturity).length;
  return { dates, scheduledReturns: dates.length - 1 + lost.length - pushed };
}

function weekly(calendar: Calendar, start: IsoDate, maturity: IsoDate): Schedule {
  const due: IsoDate[] = [];
  for (let day = start; day < maturity; day = addDays(day, 7)) due.push(day);
  const dates = [...new Set([...due, maturity].map((day) => calendar.following(day)))];
  return { dates, scheduledReturns: dates.length - 1 };
}

/** Continuous observation keeps its dates as written, with the open days between them for past closes. */
function continuous(calendar: Calendar, start: IsoDate, maturity: IsoDate): Schedule {
  const dates = calendar.openDays(start, maturity);
  if (dates[0] !== start) dates.unshift(start);
  if (dates[dates.length - 1] !== maturity) dates.push(maturity);
  return { dates, scheduledReturns: dates.length - 1 };
}

const BUILDERS = { daily, weekly, continuous };

export const scheduleOf = (terms: RealisedTerms, start: IsoDate): Schedule =>
  BUILDERS[terms.observation ?? 'daily'](calendarOf(terms), start, terms.maturity);
