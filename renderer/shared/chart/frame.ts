import { scaleLinear, scaleSqrt, type ScaleContinuousNumeric } from 'd3-scale';
import type { ChartProps } from './Chart.tsx';
import { horizontalScale, verticalScale, type Scale } from './layout.ts';
import type { Range } from './series.ts';

export interface Tick {
  /** In pixels. */
  at: number;
  label: string;
}

/** Where a chart's values fall in its box. */
export interface Frame {
  width: number;
  height: number;
  /** The edges of the plotted area. */
  left: number;
  right: number;
  top: number;
  bottom: number;
  x: ScaleContinuousNumeric<number, number>;
  y: ScaleContinuousNumeric<number, number>;
  xTicks: Tick[];
  yTicks: Tick[];
}

/** In pixels. Labels are reckoned by their length, as measuring one would lay the whole page out. */
const CHARACTER = 6.6;
const LEAST_GAP = 8;
const MARGIN = { top: 6, right: 12, bottom: 34, left: 26 };

export const labelWidth = (label: string): number => CHARACTER * label.length;

/** A label at the edge moves in, to stay inside the chart. */
export function labelCentre({ at, label }: Tick, width: number): number {
  const half = labelWidth(label) / 2;
  return Math.max(half, Math.min(at, width - half));
}

/** Leaves out each tick whose label would run into the next. */
function thinned(ticks: readonly Tick[], width: number): Tick[] {
  let edge = Infinity;
  const fits = (tick: Tick): boolean => {
    const [centre, half] = [labelCentre(tick, width), labelWidth(tick.label) / 2];
    if (centre + half > edge) return false;
    edge = centre - half - LEAST_GAP;
    return true;
  };
  return ticks.toReversed().filter(fits).reverse();
}

const ticksOf = ({ ticks, tick }: Scale, place: (value: number) => number): Tick[] =>
  ticks.map((value) => ({ at: place(value), label: tick(value) }));

export function frameOf(chart: ChartProps, width: number, height: number, zoom?: Range): Frame {
  const across = horizontalScale(chart.x, chart.series, width, zoom);
  const levels = chart.references?.flatMap((reference) => reference.y ?? []) ?? [];
  const up = verticalScale(chart.y, chart.series, height, across.domain, levels);
  const [top, bottom] = [MARGIN.top, Math.max(MARGIN.top, height - MARGIN.bottom)];
  const y = scaleLinear(up.domain, [bottom, top]);
  const yTicks = ticksOf(up, y);
  const left = MARGIN.left + Math.max(2 * CHARACTER, ...yTicks.map(({ label }) => labelWidth(label)));
  const right = Math.max(left, width - MARGIN.right);
  const x = (chart.x.scale === 'sqrt' ? scaleSqrt() : scaleLinear())
    .domain(across.domain)
    .range([left, right]);
  return {
    width,
    height,
    left,
    right,
    top,
    bottom,
    x,
    y,
    xTicks: thinned(ticksOf(across, x), width),
    yTicks,
  };
}
