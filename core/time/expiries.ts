import { calendars } from './calendar.ts';
import { addDays, dateParts, type IsoDate, nthWeekday, Weekday } from './date.ts';

/** The calendar days of variance that the VIX measures. */
export const VIX_DAYS = 30;

export const thirdFriday = (year: number, month: number): IsoDate =>
  nthWeekday(year, month, Weekday.friday, 3);

export function isThirdFriday(date: IsoDate): boolean {
  const [year, month] = dateParts(date);
  return date === thirdFriday(year, month);
}

/** The standard index expiry: the third Friday, or the open day before it. */
export const monthlyExpiry = (year: number, month: number): IsoDate =>
  calendars.XNYS.preceding(thirdFriday(year, month));

export function isMonthlyExpiry(date: IsoDate): boolean {
  const [year, month] = dateParts(date);
  return date === monthlyExpiry(year, month);
}

/** Thirty days before the next month's index expiry, or the open day before that. */
export const vixExpiry = (year: number, month: number): IsoDate =>
  calendars.XNYS.preceding(addDays(monthlyExpiry(year, month + 1), -VIX_DAYS));

export function isMonthlyVixExpiry(date: IsoDate): boolean {
  const [year, month] = dateParts(date);
  return date === vixExpiry(year, month);
}
