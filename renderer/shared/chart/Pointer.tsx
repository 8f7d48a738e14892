import { useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import { clamp } from '#core/numerics/search.ts';
import type { ChartProps } from './Chart.tsx';
import type { Frame } from './frame.ts';
import { Reading } from './Legend.tsx';
import { stopsOf, type Range } from './series.ts';

/** A shorter drag, as a share of the width, is a click. */
const LEAST_ZOOM = 0.02;
const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -20,
  PageDown: 20,
  Home: -Infinity,
  End: Infinity,
};

/** The x that is read, and the place in the window beside which its figures show. */
interface Pointed {
  at: number;
  clientX: number;
  clientY: number;
}

interface PointerProps {
  chart: ChartProps;
  frame: Frame;
  onZoom: (range: Range) => void;
}

/** Lies over the plotted area, and reads, picks and zooms by the mouse or the arrow keys. */
export function Pointer({ chart, frame, onZoom }: PointerProps): ReactElement {
  const { name, series, x, y, onPick } = chart;
  const { left, right, top, bottom } = frame;
  const stops = useMemo(() => stopsOf(series, frame.x.domain() as Range), [series, frame]);
  const [pointed, setPointed] = useState<Pointed>();
  const [anchor, setAnchor] = useState<number>();
  const offsetOf = (at: number): number => frame.x(at) - left;
  const nearest = (offset: number): number =>
    stops.reduce((best, at) =>
      Math.abs(offsetOf(at) - offset) < Math.abs(offsetOf(best) - offset) ? at : best,
    );

  function point({ currentTarget, clientX, clientY }: MouseEvent): number | undefined {
    if (stops.length === 0) return undefined;
    const at = nearest(clientX - currentTarget.getBoundingClientRect().left);
    setPointed({ at, clientX, clientY });
    return at;
  }
  function release(): void {
    setAnchor(undefined);
    if (anchor === undefined || !pointed) return;
    const isDrag = Math.abs(offsetOf(pointed.at) - offsetOf(anchor)) > LEAST_ZOOM * (right - left);
    if (isDrag) onZoom([Math.min(anchor, pointed.at), Math.max(anchor, pointed.at)]);
    else onPick?.(anchor);
  }
  function walk(event: KeyboardEvent): void {
    if (event.key === 'Enter' && pointed) onPick?.(pointed.at);
    if (!(event.key in STEPS) || event.altKey || stops.length === 0) return;
    event.preventDefault();
    const from = pointed ? stops.indexOf(nearest(offsetOf(pointed.at))) : -1;
    const at = stops[clamp(from + STEPS[event.key], 0, stops.length - 1)];
    const box = event.currentTarget.getBoundingClientRect();
    setPointed({ at, clientX: box.left + offsetOf(at), clientY: box.top + box.height / 2 });
  }

  // After a zoom or new data, what was pointed at may be gone.
  const shown = pointed && stops.includes(pointed.at) ? pointed : undefined;
  const ends = shown ? [shown.at, anchor ?? shown.at].map(offsetOf) : [];
  return (
    <div
      className="chart-pointer"
      role="application"
      aria-label={`${name}: the arrow keys read its points`}
      tabIndex={0}
      style={{ left, top, width: right - left, height: bottom - top }}
      onMouseMove={point}
      onMouseDown={(event) => event.button === 0 && setAnchor(point(event))}
      onMouseUp={release}
      onMouseLeave={() => {
        release();
        setPointed(undefined);
      }}
      onKeyDown={walk}
      onBlur={() => setPointed(undefined)}
    >
      {shown && (
        <>
          <div
            className="chart-cursor"
            style={{ left: Math.min(...ends), width: Math.abs(ends[1] - ends[0]) }}
          />
          <div
            className="chart-tooltip"
            role="status"
            data-left={2 * shown.clientX > innerWidth || undefined}
            data-above={2 * shown.clientY > innerHeight || undefined}
            style={{ left: shown.clientX, top: shown.clientY }}
          >
            <Reading series={series} at={shown.at} x={x} y={y} />
          </div>
        </>
      )}
    </div>
  );
}
