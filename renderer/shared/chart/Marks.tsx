import { useId, type ReactElement } from 'react';
import { Curve, usePlotArea, useXAxisScale, useYAxisScale } from 'recharts';
import { isFigure } from '../format.ts';
import { paintOf, type Point, type Series } from './series.ts';

interface MarkProps {
  series: Series;
  paint: string;
  x: (value: number) => number;
  y: (value: number) => number;
  /** Which of the chart's bar series this is, and how many share each x. */
  lane: number;
  lanes: number;
}

type Pixel = { x: number; y: number };

const drawn = (points: readonly Point[], { x, y }: MarkProps): Pixel[] =>
  points.flatMap((point) => (isFigure(point.y) ? [{ x: x(point.x), y: y(point.y) }] : []));

function Dots({ at, paint }: { at: Pixel[]; paint: string }): ReactElement {
  const path = at.map(({ x, y }) => `M${x},${y}h0`).join('');
  return <path d={path} stroke={paint} strokeWidth={at.length > 60 ? 3.5 : 6} strokeLinecap="round" />;
}

function barsPath(at: Pixel[], { y, lane, lanes }: MarkProps): string {
  const gap = at.slice(1).reduce((least, pixel, index) => Math.min(least, pixel.x - at[index].x), 56);
  const width = Math.max(1, (0.75 * gap) / lanes);
  return at
    .map((top) => `M${top.x + (lane - lanes / 2) * width},${y(0)}V${top.y}h${width}V${y(0)}z`)
    .join('');
}

/** One path a series, however many points it has. */
function Mark(props: MarkProps): ReactElement {
  const { series, paint, x, y } = props;
  switch (series.kind) {
    case 'spreads': {
      const cap = series.points.length > 80 ? 1.5 : 2.5;
      const bars = series.points.map(
        (span) => `M${x(span.x) - cap},${y(span.low)}h${2 * cap}h${-cap}V${y(span.high)}h${-cap}h${2 * cap}`,
      );
      return <path d={bars.join('')} stroke={paint} fill="none" />;
    }
    case 'band': {
      const edge = (side: 'low' | 'high'): Pixel[] =>
        series.points.map((span) => ({ x: x(span.x), y: y(span[side]) }));
      return <Curve points={edge('high')} baseLine={edge('low')} fill={paint} fillOpacity={0.18} />;
    }
    case 'dots':
      return <Dots at={drawn(series.points, props)} paint={paint} />;
    case 'bars':
      return <path d={barsPath(drawn(series.points, props), props)} fill={paint} fillOpacity={0.85} />;
    default: {
      const points = series.points.map((point) => ({
        x: x(point.x),
        y: isFigure(point.y) ? y(point.y) : null,
      }));
      return (
        <>
          {series.kind === 'area' && (
            <Curve points={points} baseLine={y(0)} fill={paint} fillOpacity={0.15} />
          )}
          <Curve
            type={series.kind === 'step' ? 'stepBefore' : 'linear'}
            points={points}
            fill="none"
            stroke={paint}
            strokeWidth={1.5}
            strokeDasharray={series.dashed ? '5 3' : undefined}
          />
          {series.marked && <Dots at={drawn(series.points, props)} paint={paint} />}
        </>
      );
    }
  }
}

/** Draws series that each have their own x values on the enclosing chart's scales. */
export function Marks({ series }: { series: readonly Series[] }): ReactElement | null {
  const [xScale, yScale, plot, clip] = [useXAxisScale(), useYAxisScale(), usePlotArea(), useId()];
  if (!xScale || !yScale || !plot) return null;
  const bars = series.filter(({ kind }) => kind === 'bars');
  return (
    <g clipPath={`url(#${clip})`}>
      <clipPath id={clip}>
        <rect x={plot.x - 3} y={plot.y - 3} width={plot.width + 6} height={plot.height + 6} />
      </clipPath>
      {series.map((one, index) => (
        <Mark
          key={index}
          series={one}
          paint={paintOf(one, index)}
          x={(value) => xScale(value) ?? 0}
          y={(value) => yScale(value) ?? 0}
          lane={bars.findIndex((bar) => bar === one)}
          lanes={bars.length}
        />
      ))}
    </g>
  );
}
