import { COLOURS, nthColour, type Colour } from '../colours.ts';
import { isFigure } from '../format.ts';

/** A missing `y` leaves a gap in a line. */
export interface Point {
  x: number;
  y: number | null | undefined;
}

export interface Span {
  x: number;
  low: number;
  high: number;
}

interface Look {
  name: string;
  /** By default the next colour in turn. */
  colour?: Colour;
  dashed?: boolean;
  /** Keeps the series out of the axes' ranges, so that an outlying curve cannot flatten the rest. */
  clipped?: boolean;
  /** Keeps it out of the tooltip: it is drawn for its shape, and not to the axis's scale. */
  unread?: boolean;
}

/** Points come by rising x. A `step` holds each value up to its own x. */
interface PointSeries extends Look {
  kind: 'line' | 'step' | 'area' | 'dots' | 'bars';
  points: readonly Point[];
  /** Marks each point of a line. */
  marked?: boolean;
}

/** `spreads` draws a bar from bid to ask at each x; `band` shades between the two. */
interface SpanSeries extends Look {
  kind: 'spreads' | 'band';
  points: readonly Span[];
}

export type Series = PointSeries | SpanSeries;

export interface Axis {
  /** With its unit: "Volatility (%)". */
  label: string;
  /** For the tooltip, and for ticks unless `tick` is given. */
  format?: (value: number) => string;
  tick?: (value: number) => string;
  /** For the tooltip alone. */
  reading?: (value: number) => string;
  ticks?: readonly number[];
  /** Either end may be left to the data. */
  domain?: readonly [number | undefined, number | undefined];
  /** A square-root scale spreads out short maturities. */
  scale?: 'linear' | 'sqrt';
}

export type Range = [low: number, high: number];

export const paintOf = (series: Series, index: number): string => COLOURS[series.colour ?? nthColour(index)];

export const pointsOf = <Row>(
  rows: readonly Row[],
  x: (row: Row, index: number) => number,
  y: (row: Row, index: number) => Point['y'],
): Point[] => rows.map((row, index) => ({ x: x(row, index), y: y(row, index) }));

export const valuesAt = (point: Point | Span): number[] =>
  ('low' in point ? [point.low, point.high] : [point.y]).filter(isFigure);

export function rangeOf(values: readonly number[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > 1e-9 * size) return [low, high];
  const margin = 0.05 * size || 1;
  return [low - margin, high + margin];
}

/** Where the tooltip stops, rising: at the quotes if there are any, otherwise along the curves. */
export function stopsOf(series: readonly Series[], [from, to]: Range): number[] {
  const discrete = series.filter((one) => one.kind === 'spreads' && one.points.length > 0);
  const all = (discrete.length > 0 ? discrete : series).flatMap((one) => one.points.map((point) => point.x));
  return [...new Set(all)].filter((x) => x >= from && x <= to).sort((a, b) => a - b);
}

/** What a series says at x: its own point, or for a curve the value between two points. */
export function readAt(series: Series, x: number): number[] {
  const index = series.points.findIndex((point) => point.x >= x);
  if (index < 0) return [];
  const after = series.points[index];
  if (after.x === x || (series.kind === 'step' && index > 0)) return valuesAt(after);
  if (index === 0 || !['line', 'area', 'band'].includes(series.kind)) return [];
  const before = series.points[index - 1];
  const [from, to] = [valuesAt(before), valuesAt(after)];
  const share = (x - before.x) / (after.x - before.x);
  return from.length === to.length ? from.map((value, i) => value + share * (to[i] - value)) : [];
}

export { roundTicks } from '../format.ts';
