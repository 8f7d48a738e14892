import { daysBetween } from '#core/time/date.ts';
import { DAYS_PER_YEAR } from '#core/time/moment.ts';
import { dateAxis } from '../shared/chart/axes.ts';
import { pointsOf, type Axis, type Point } from '../shared/chart/series.ts';

const yearsBetween = (from: string, to: string): number => daysBetween(from, to) / DAYS_PER_YEAR;

/** Rows placed by the years from a session's date to their own. */
export const byDate = <Row>(
  today: string,
  rows: readonly Row[],
  date: (row: Row) => string,
  value: (row: Row) => Point['y'],
): Point[] => pointsOf(rows, (row) => yearsBetween(today, date(row)), value);

export const settlementAxis = (today: string, rows: readonly { expiry: string }[]): Axis =>
  dateAxis(
    'Settlement',
    rows.map(({ expiry }) => ({ expiry, years: yearsBetween(today, expiry) })),
  );
