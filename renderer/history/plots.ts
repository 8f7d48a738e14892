import type { Bin } from '#core/risk/history/statistics.ts';
import { dayNumber, fromDayNumber, type IsoDate } from '#core/time/date.ts';
import { dayAxis } from '../pricer/answer/day-axis.ts';
import { pointsAxis } from '../shared/chart/axes.ts';
import { type Axis, type Point, pointsOf, type Series } from '../shared/chart/series.ts';
import type { Colour } from '../shared/colours.ts';
import { compact, whole } from '../shared/format.ts';

/** Beyond this span the axis is marked at the starts of years. */
const YEARLY_DAYS = 1300;

/** Dates in full, since a history may span a century. */
export function historyAxis(label: string, from: IsoDate, to: IsoDate): Axis {
  const days = [dayNumber(from), dayNumber(to)];
  const reading = (day: number): string => fromDayNumber(Math.round(day));
  const years = days[1] - days[0] > YEARLY_DAYS && { tick: (day: number) => reading(day).slice(0, 4) };
  return { ...dayAxis(label, days), reading, ...years };
}

export const amountAxis = (label: string): Axis => ({ label, tick: compact, reading: whole });

export const shareAxis = (label: string): Axis => ({ ...pointsAxis(label), domain: [0, undefined] });

export const daily = <Row extends { date: IsoDate }>(
  name: string,
  colour: Colour,
  rows: readonly Row[],
  value: (row: Row) => Point['y'],
): Series & { kind: 'line' } => ({
  name,
  colour,
  kind: 'line',
  points: pointsOf(rows, ({ date }) => dayNumber(date), value),
});

export const histogram = (name: string, bins: readonly Bin[]): Series => ({
  name,
  kind: 'bars',
  colour: 'blue',
  points: bins.map(({ centre, share }) => ({ x: centre, y: 100 * share })),
});
