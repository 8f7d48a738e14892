import * as z from 'zod';
import { daysBetween, type IsoDate } from './date.ts';

export const settlement = z.enum(['AM', 'PM']);
export type Settlement = z.infer<typeof settlement>;

/** When a market was seen. Without a time of day, time counts whole days. */
export interface Moment {
  readonly date: IsoDate;
  readonly time?: string;
}

export const DAYS_PER_YEAR = 365;
export const TRADING_DAYS_PER_YEAR = 252;
export const MINUTES_PER_DAY = 1440;
export const MINUTES_PER_YEAR = DAYS_PER_YEAR * MINUTES_PER_DAY;

const SETTLES_AT: Record<Settlement, string> = { AM: '09:30', PM: '16:00' };

export const minuteOfDay = (time: string): number => 60 * Number(time.slice(0, 2)) + Number(time.slice(3, 5));

/** Wall-clock minutes, as Cboe counts them: a change to or from daylight time is ignored. */
export function minutesUntil(from: Moment, date: IsoDate, settles: Settlement = 'PM'): number {
  const withinDay = from.time === undefined ? 0 : minuteOfDay(SETTLES_AT[settles]) - minuteOfDay(from.time);
  return daysBetween(from.date, date) * MINUTES_PER_DAY + withinDay;
}

/** ACT/365, negative for a past date. */
export const yearsUntil = (from: Moment, date: IsoDate, settles: Settlement = 'PM'): number =>
  minutesUntil(from, date, settles) / MINUTES_PER_YEAR;
