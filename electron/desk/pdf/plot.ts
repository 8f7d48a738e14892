import { compact, level, roundTicks } from '#core/figures.ts';
import type { Chart } from '#core/pricing/details.ts';

export const INK = {
  text: '#1a202b',
  muted: '#566072',
  line: '#c9ced8',
  faint: '#e8ebf0',
  accent: '#1a4f9c',
  wash: '#f3f5f9',
};
const SERIES = [INK.accent, '#c26f00', '#1f8250'];
const DASHES = ['none', '5 2', '2 2'];
const MARGIN = { left: 34, right: 8, top: 10, bottom: 24 };

const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function span(values: readonly number[]): [number, number] {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return high > low ? [low, high] : [low - 1, low + 1];
}

/** A line chart as SVG. Its y label may hold a user's text, so the caller sets that above it. */
export function plot({ series, marks, xLabel }: Chart, width: number, height: number): string {
  const points = series.flatMap((one) => one.points);
  const across = span(points.length > 0 ? points.map((point) => point.x) : [0]);
  const [low, high] = span([0, ...points.map((point) => point.y)]);
  const up: [number, number] = [low - 0.04 * (high - low), high + 0.04 * (high - low)];
  const legendHeight = series.length > 1 ? 12 : 0;
  const [left, right, top, bottom] = [
    MARGIN.left,
    width - MARGIN.right,
    MARGIN.top,
    height - MARGIN.bottom - legendHeight,
  ];
  const x = (value: number): number =>
    left + ((right - left) * (value - across[0])) / (across[1] - across[0]);
  const y = (value: number): number => bottom - ((bottom - top) * (value - up[0])) / (up[1] - up[0]);
  const label = (text: string, atX: number, atY: number, anchor = 'middle'): string =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}" font-size="7" fill="${INK.muted}">${escaped(text)}</text>`;
  const path = (d: string, stroke: string, thickness = 0.5, dashes = 'none'): string =>
    `<path d="${d}" fill="none" stroke="${stroke}" stroke-width="${thickness}" stroke-dasharray="${dashes}"/>`;
  const parts = [
    ...roundTicks(up, 5).map(
      (tick) =>
        path(`M${left},${y(tick)}H${right}`, tick === 0 ? INK.muted : INK.faint) +
        label(compact(tick), left - 4, y(tick) + 2.5, 'end'),
    ),
    ...roundTicks(across, 6).map(
      (tick) => path(`M${x(tick)},${bottom}v2`, INK.line) + label(level(tick), x(tick), bottom + 10),
    ),
    path(`M${left},${bottom}H${right}`, INK.line),
    label(xLabel, (left + right) / 2, height - 3 - legendHeight),
    ...marks.map(
      (mark) =>
        path(`M${x(mark.value)},${top}V${bottom}`, INK.muted, 0.5, '1.5 2') +
        label(mark.label, x(mark.value), top - 3),
    ),
    ...series.map((one, index) =>
      path(
        `M${one.points.map((point) => `${x(point.x)},${y(point.y)}`).join('L')}`,
        SERIES[index],
        1.3,
        DASHES[index],
      ),
    ),
    ...(series.length > 1 ? series : []).map(({ name }, index) => {
      const row = height - 4;
      const from = 6 + (index * (width - 6)) / series.length;
      return (
        path(`M${from},${row}h10`, SERIES[index], 1.3, DASHES[index]) +
        label(name, from + 13, row + 2.5, 'start')
      );
    }),
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${parts.join('')}</svg>`;
}
