import { compact, fixed, roundTicks } from '../format.ts';
import { rangeOf, valuesAt, type Axis, type Range, type Series } from './series.ts';

export interface Scale {
  domain: Range;
  ticks: number[];
  tick: (value: number) => string;
}

/** The same decimals on every tick, and no more than they need. */
function tickFormat(ticks: readonly number[]): (value: number) => string {
  const labels = new Set(ticks.map(compact));
  if (ticks.some((tick) => Math.abs(tick) >= 20_000) && labels.size === ticks.length) return compact;
  let decimals = 0;
  while (decimals < 10 && ticks.some((tick) => Number(tick.toFixed(decimals)) !== tick)) decimals++;
  return (value) => fixed(value, decimals);
}

/** A format that rounds would give a tick between two labels the label of one, so only rounder ticks stay. */
function resolved(ticks: number[], label: (value: number) => string): number[] {
  if (new Set(ticks.map(label)).size === ticks.length) return ticks;
  const step = 10 ** Math.ceil(Math.log10(1.5 * (ticks[1] - ticks[0])));
  const rounder = ticks.filter((tick) => Math.abs(tick / step - Math.round(tick / step)) < 0.01);
  return rounder.length < ticks.length ? resolved(rounder, label) : ticks;
}

function scaleOf(axis: Axis, domain: Range, count: number): Scale {
  const given = axis.ticks?.filter((tick) => tick >= domain[0] && tick <= domain[1]) ?? [];
  const ticks = given.length > 0 ? given : roundTicks(domain, count);
  const tick = axis.tick ?? axis.format ?? tickFormat(ticks);
  return { domain, ticks: given.length > 0 ? ticks : resolved(ticks, tick), tick };
}

/** Leaves a margin round the data, but never crosses zero to do so. */
function padded(axis: Axis, values: readonly number[], margin: number): Range {
  const [low, high] = rangeOf(values);
  const pad = margin * (high - low);
  const from = low >= 0 ? Math.max(0, low - pad) : low - pad;
  return [axis.domain?.[0] ?? from, axis.domain?.[1] ?? high + pad];
}

const setsRange = (series: readonly Series[]): Series[] => series.filter((one) => !one.clipped);

export function horizontalScale(axis: Axis, series: readonly Series[], width: number, zoom?: Range): Scale {
  const xs = setsRange(series).flatMap((one) => one.points.map((point) => point.x));
  const bars = series.find((one) => one.kind === 'bars' && one.points.length > 0);
  const [low, high] = rangeOf(xs);
  const halfBar = bars ? (0.5 * (high - low)) / Math.max(1, bars.points.length - 1) : 0;
  const domain = zoom ?? padded(axis, [low - halfBar, high + halfBar], 0.015);
  return scaleOf(axis, domain, Math.max(3, width / 85));
}

/** Fits what lies within the horizontal range, and the given levels. */
export function verticalScale(
  axis: Axis,
  series: readonly Series[],
  height: number,
  [from, to]: Range,
  levels: readonly number[],
): Scale {
  const values = setsRange(series).flatMap((one) => [
    ...(one.kind === 'bars' || one.kind === 'area' ? [0] : []),
    ...one.points.flatMap((point) => (point.x >= from && point.x <= to ? valuesAt(point) : [])),
  ]);
  return scaleOf(axis, padded(axis, [...values, ...levels], 0.06), Math.max(3, height / 55));
}
