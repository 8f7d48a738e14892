import { daysBetween } from '#core/time/date.ts';
import { DAYS_PER_YEAR } from '#core/time/moment.ts';
import { pointsOf, type Point } from '../shared/chart/series.ts';

/** Rows placed by the years from a session's date to their own. */
export const byDate = <Row>(
  today: string,
  rows: readonly Row[],
  date: (row: Row) => string,
  value: (row: Row) => Point['y'],
): Point[] => pointsOf(rows, (row) => daysBetween(today, date(row)) / DAYS_PER_YEAR, value);
