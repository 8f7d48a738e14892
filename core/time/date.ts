import * as z from 'zod';

/** A calendar day as YYYY-MM-DD. These sort and compare as text. */
export type IsoDate = string;
export const isoDate = z.iso.date({ error: 'must be a date written YYYY-MM-DD' });

/** A time of day in New York, as HH:MM. */
export const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'must be a time written HH:MM');

const DAY_MS = 86_400_000;

/** A book reads dates by the million, and this makes no strings. */
const digitPair = (text: string, at: number): number =>
  10 * (text.charCodeAt(at) - 48) + text.charCodeAt(at + 1) - 48;

/** Days since 1970-01-01. */
export function dayNumber(date: IsoDate): number {
  return (
    Date.UTC(100 * digitPair(date, 0) + digitPair(date, 2), digitPair(date, 5) - 1, digitPair(date, 8)) /
    DAY_MS
  );
}

export function fromDayNumber(day: number): IsoDate {
  const at = new Date(day * DAY_MS);
  const twoDigits = (n: number): string => (n < 10 ? `0${n}` : `${n}`);
  return `${at.getUTCFullYear()}-${twoDigits(at.getUTCMonth() + 1)}-${twoDigits(at.getUTCDate())}`;
}

/** Months run from 1. A day or month out of range carries over. */
export const makeDate = (year: number, month: number, day: number): IsoDate =>
  fromDayNumber(Date.UTC(year, month - 1, day) / DAY_MS);

export const dateParts = (date: IsoDate): [year: number, month: number, day: number] => [
  Number(date.slice(0, 4)),
  Number(date.slice(5, 7)),
  Number(date.slice(8, 10)),
];

export const addDays = (date: IsoDate, days: number): IsoDate => fromDayNumber(dayNumber(date) + days);
export const daysBetween = (from: IsoDate, to: IsoDate): number => dayNumber(to) - dayNumber(from);

/** The same day of a later month, or that month's last day. */
export function addMonths(date: IsoDate, months: number): IsoDate {
  const [year, month, day] = dateParts(date);
  const [wanted, monthEnd] = [makeDate(year, month + months, day), makeDate(year, month + months + 1, 0)];
  return wanted < monthEnd ? wanted : monthEnd;
}

export const Weekday = {
  sunday: 0,
  monday: 1,
  tuesday: 2,
  wednesday: 3,
  thursday: 4,
  friday: 5,
  saturday: 6,
};
export const weekdayOfDay = (day: number): number => (((day + 4) % 7) + 7) % 7;
export const weekday = (date: IsoDate): number => weekdayOfDay(dayNumber(date));

/** The nth given weekday of a month; n = 0 is the last one of the month before. */
export function nthWeekday(year: number, month: number, wanted: number, n: number): IsoDate {
  const first = makeDate(year, month, 1);
  return addDays(first, ((wanted - weekday(first) + 7) % 7) + 7 * (n - 1));
}
