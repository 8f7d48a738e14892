import { useCallbackRef, useElementSize } from '@mantine/hooks';
import type { ReactElement } from 'react';
import type { Colour } from '../colours.ts';
import { useInTurn } from '../turn.ts';
import { Legend } from './Legend.tsx';
import { Plot } from './Plot.tsx';
import type { Axis, Series } from './series.ts';

/** A vertical line at `x`, or a horizontal one at `y`. */
export interface Reference {
  x?: number;
  y?: number;
  label?: string;
  colour?: Colour;
}

/** A shaded region; a side left out runs to the edge. */
export interface Region {
  x1?: number;
  x2?: number;
  y1?: number;
  y2?: number;
  colour?: Colour;
}

export interface ChartProps {
  /** For screen readers and tests. */
  name: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  references?: readonly Reference[];
  regions?: readonly Region[];
  /** By default there is one for two series or more. */
  legend?: boolean;
  /** By default the chart fills its parent. */
  height?: number;
  /** Called with the x of a click. */
  onPick?: (x: number) => void;
}

/** Curves, bars and bid–ask spreads on two labelled axes. Dragging across it zooms. */
export function Chart(props: ChartProps): ReactElement {
  const { name, series, height, legend = series.length > 1 } = props;
  const { ref, ...size } = useElementSize();
  const onPick = useCallbackRef((x: number) => props.onPick?.(x));
  // Callers build their series afresh on each render, so a redraw waits for a real change.
  const drawing = useInTurn(
    size.width > 0 && <Plot {...props} {...size} onPick={onPick} />,
    JSON.stringify([props, size]),
  );
  return (
    <figure className="chart" aria-label={name} style={height ? { height, flex: 'none' } : undefined}>
      {legend && <Legend series={series} />}
      <div className="chart-plot" ref={ref}>
        {drawing}
      </div>
    </figure>
  );
}
