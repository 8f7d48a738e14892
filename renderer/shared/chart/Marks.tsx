import { area, curveLinear, curveStepBefore } from 'd3-shape';
import { useId, type ReactElement } from 'react';
import { isFigure } from '../format.ts';
import type { Frame } from './frame.ts';
import { paintOf, type Point, type Series, type Span } from './series.ts';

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
      const band = area<Span>(
        (span) => x(span.x),
        (span) => y(span.low),
        (span) => y(span.high),
      );
      return <path d={band(series.points) ?? ''} fill={paint} fillOpacity={0.18} />;
    }
    case 'dots':
      return <Dots at={drawn(series.points, props)} paint={paint} />;
    case 'bars':
      return <path d={barsPath(drawn(series.points, props), props)} fill={paint} fillOpacity={0.85} />;
    default: {
      const under = area<Point>(
        (point) => x(point.x),
        y(0),
        (point) => y(point.y ?? 0),
      )
        .defined((point) => isFigure(point.y))
        .curve(series.kind === 'step' ? curveStepBefore : curveLinear);
      return (
        <>
          {series.kind === 'area' && <path d={under(series.points) ?? ''} fill={paint} fillOpacity={0.15} />}
          <path
            d={under.lineY1()(series.points) ?? ''}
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

/** Draws series that each have their own x values. */
export function Marks({ frame, series }: { frame: Frame; series: readonly Series[] }): ReactElement {
  const { left, right, top, bottom, x, y } = frame;
  const clip = useId();
  const bars = series.filter(({ kind }) => kind === 'bars');
  return (
    <g clipPath={`url(#${clip})`}>
      <clipPath id={clip}>
        <rect x={left - 3} y={top - 3} width={right - left + 6} height={bottom - top + 6} />
      </clipPath>
      {series.map((one, index) => (
        <Mark
          key={index}
          series={one}
          paint={paintOf(one, index)}
          x={x}
          y={y}
          lane={bars.findIndex((bar) => bar === one)}
          lanes={bars.length}
        />
      ))}
    </g>
  );
}
