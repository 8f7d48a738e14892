import { useElementSize } from '@mantine/hooks';
import { useMemo, useState, type MouseEvent, type ReactElement } from 'react';
import { isFigure } from '../format.ts';
import { rangeOf, type Range } from './series.ts';

interface Side {
  label: string;
  /** One for each column, or for each row from the top. */
  ticks: readonly string[];
}

interface HeatMapProps {
  name: string;
  x: Side;
  y: Side;
  /** By row, then by column. A missing value leaves its cell blank. */
  values: readonly (readonly (number | null | undefined)[])[];
  /** What the colour measures, with its unit. */
  measure: string;
  format: (value: number) => string;
  /** Blue below zero and red above it, in place of a scale from low to high. */
  diverging?: boolean;
  /** Where the colours saturate; by default at the extremes. */
  range?: Range;
}

const SEQUENTIAL = ['#27357e', '#2a6f9e', '#2aa198', '#8cc665', '#f5e663'];
const DIVERGING = ['var(--series-blue)', 'var(--heat-zero)', 'var(--series-red)'];
const FOOT = 34;

function colourAt(stops: readonly string[], share: number): string {
  const position = Math.min(1, Math.max(0, share)) * (stops.length - 1);
  const index = Math.min(stops.length - 2, Math.floor(position));
  return `color-mix(in oklab, ${stops[index + 1]} ${Math.round(100 * (position - index))}%, ${stops[index]})`;
}

function rangeFor({ values, range, diverging }: HeatMapProps): Range {
  const [low, high] = range ?? rangeOf(values.flat().filter(isFigure));
  const reach = Math.max(-low, high);
  return diverging ? [-reach, reach] : [low, high];
}

const widthOf = (ticks: readonly string[]): number => 6.4 * Math.max(0, ...ticks.map((tick) => tick.length));

/** Which columns have a label: evenly spaced, and of those spacings the one whose labels are roundest. */
function labelledColumns(ticks: readonly string[], least: number): (column: number) => boolean {
  const roughness = (tick: string): number => tick.replace(/0+$/, '').length;
  let best = { stride: least, offset: 0, cost: Infinity };
  for (let stride = Math.max(1, least); stride <= Math.min(2 * least, ticks.length); stride++) {
    for (let offset = 0; offset < stride; offset++) {
      const shown = ticks.filter((_, column) => column % stride === offset);
      const cost =
        shown.reduce((sum, tick) => sum + roughness(tick), 0) / shown.length + (0.3 * stride) / least;
      if (cost < best.cost) best = { stride, offset, cost };
    }
  }
  return (column) => column % best.stride === best.offset;
}

export function HeatMap(props: HeatMapProps): ReactElement {
  const { name, x, y, values, measure, format, diverging } = props;
  const { ref, width, height } = useElementSize();
  const [hover, setHover] = useState<{ row: number; column: number }>();
  const stops = diverging ? DIVERGING : SEQUENTIAL;
  const [low, high] = rangeFor(props);
  const left = widthOf(y.ticks) + 26;
  const cellWidth = (width - left - 8) / x.ticks.length;
  const cellHeight = (height - FOOT) / y.ticks.length;
  const labelled = labelledColumns(x.ticks, Math.ceil((widthOf(x.ticks) + 12) / cellWidth));
  const rowStride = Math.ceil(14 / cellHeight);

  // Cells of one shade share a path, so a large map stays a few dozen elements.
  const cells = useMemo(() => {
    const paths = new Map<string, string>();
    values.forEach((line, row) =>
      line.forEach((value, column) => {
        if (!isFigure(value)) return;
        const fill = colourAt(stops, Math.round((64 * (value - low)) / (high - low)) / 64);
        paths.set(fill, `${paths.get(fill) ?? ''}M${column},${row}h1v1h-1z`);
      }),
    );
    return [...paths].map(([fill, path]) => <path key={fill} d={path} style={{ fill }} />);
  }, [values, stops, low, high]);

  const track = (event: MouseEvent): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const row = Math.floor((event.clientY - box.top) / cellHeight);
    setHover({ row, column: Math.floor((event.clientX - box.left - left) / cellWidth) });
  };
  const hovered = hover && values[hover.row]?.[hover.column];

  return (
    <figure className="chart" aria-label={name}>
      <div className="legend">
        <span>{measure}</span>
        <span>{format(low)}</span>
        <span className="heat-scale" style={{ background: `linear-gradient(90deg, ${stops.join()})` }} />
        <span>
          {format(high)}
          {values.some((row) => row.some((value) => (value ?? low) > high)) && ' and above'}
        </span>
      </div>
      <div className="chart-plot" ref={ref} onMouseMove={track} onMouseLeave={() => setHover(undefined)}>
        {cellWidth > 0 && cellHeight > 0 && values.length > 0 && x.ticks.length > 0 && (
          <svg className="drawing" width={width} height={height} role="img" aria-label={measure}>
            <g transform={`translate(${left}) scale(${cellWidth} ${cellHeight})`} shapeRendering="crispEdges">
              {cells}
            </g>
            {y.ticks.map(
              (tick, row) =>
                row % rowStride === 0 && (
                  <text key={row} x={left - 5} y={(row + 0.5) * cellHeight + 4} textAnchor="end">
                    {tick}
                  </text>
                ),
            )}
            {x.ticks.map(
              (tick, column) =>
                labelled(column) && (
                  <text key={column} x={left + (column + 0.5) * cellWidth} y={height - FOOT + 14}>
                    {tick}
                  </text>
                ),
            )}
            <text x={(left + width) / 2} y={height - 4}>
              {x.label}
            </text>
            <text transform={`translate(11 ${(height - FOOT) / 2}) rotate(-90)`}>{y.label}</text>
          </svg>
        )}
        {hover && isFigure(hovered) && (
          <div
            className="reading"
            style={{
              position: 'absolute',
              left: left + (hover.column + 0.5) * cellWidth,
              top: (hover.row + 0.5) * cellHeight,
              translate: `${2 * hover.column > x.ticks.length ? '-106%' : '6%'} ${2 * hover.row > y.ticks.length ? '-106%' : '6%'}`,
            }}
          >
            {[
              [y.label, y.ticks[hover.row]],
              [x.label, x.ticks[hover.column]],
              [measure, format(hovered)],
            ].map(([label, text]) => (
              <div key={label}>
                <span className="muted">{label}</span>
                <b>{text}</b>
              </div>
            ))}
          </div>
        )}
      </div>
    </figure>
  );
}
