import { useMemo, useState, type ReactElement } from 'react';
import {
  CartesianGrid,
  ComposedChart,
  Line,
  ReferenceArea,
  ReferenceLine,
  Tooltip,
  XAxis,
  YAxis,
} from 'recharts';
import { COLOURS } from '../colours.ts';
import type { ChartProps, Region } from './Chart.tsx';
import { horizontalScale, verticalScale } from './layout.ts';
import { Reading } from './Legend.tsx';
import { Marks } from './Marks.tsx';
import type { Range, Series } from './series.ts';

const MARGIN = { top: 6, right: 12, bottom: 0, left: 0 };
const TEXT = { fill: 'var(--muted)', fontSize: 11 };
const AXIS = {
  type: 'number',
  allowDataOverflow: true,
  // The ticks are given, and Recharts' own are slow to work out.
  niceTicks: 'none',
  stroke: 'var(--line)',
  tick: TEXT,
  tickSize: 3,
} as const;
const MOST_STOPS = 600;

/** Where the tooltip stops: at the quotes if there are any, otherwise along the curves. */
function stopsOf(series: readonly Series[], [from, to]: Range): { x: number }[] {
  const discrete = series.filter((one) => one.kind === 'spreads' && one.points.length > 0);
  const all = (discrete.length > 0 ? discrete : series).flatMap((one) => one.points.map((point) => point.x));
  const xs = [...new Set(all)].filter((x) => x >= from && x <= to).sort((a, b) => a - b);
  const stride = Math.ceil(xs.length / MOST_STOPS);
  return xs.filter((_, index) => index % stride === 0).map((x) => ({ x }));
}

export function Plot(props: ChartProps & { width: number; height: number }): ReactElement {
  const { name, x, y, series, references = [], regions = [], width, height, onPick } = props;
  const [first = -Infinity, last = Infinity] = x.domain ?? [];
  const [zoom, setZoom] = useState<Range>();
  const [drag, setDrag] = useState<Range>();
  const across = horizontalScale(x, series, width, zoom);
  const levels = references.flatMap((reference) => reference.y ?? []);
  const up = verticalScale(y, series, height, across.domain, levels);
  const [from, to] = across.domain;
  const stops = useMemo(() => stopsOf(series, zoom ?? [first, last]), [series, zoom, first, last]);
  const tickWidth = 6.6 * Math.max(...up.ticks.map((tick) => up.tick(tick).length), 2);
  const endDrag = (): void => {
    if (drag && Math.abs(drag[1] - drag[0]) > 0.02 * (to - from))
      setZoom([Math.min(...drag), Math.max(...drag)]);
    else if (drag) onPick?.(drag[0]);
    setDrag(undefined);
  };

  return (
    <>
      <ComposedChart
        aria-label={name}
        width={width}
        height={height}
        data={stops}
        margin={MARGIN}
        onMouseDown={({ activeLabel: at }) => typeof at === 'number' && setDrag([at, at])}
        onMouseMove={({ activeLabel: at }) => drag && typeof at === 'number' && setDrag([drag[0], at])}
        onMouseUp={endDrag}
        onMouseLeave={endDrag}
      >
        <CartesianGrid stroke="var(--faint-line)" syncWithTicks />
        <XAxis
          {...AXIS}
          dataKey="x"
          scale={x.scale ?? 'linear'}
          domain={across.domain}
          ticks={across.ticks}
          tickFormatter={across.tick}
          minTickGap={8}
          height={34}
          label={{ ...TEXT, value: x.label, position: 'insideBottom', offset: 3 }}
        />
        <YAxis
          {...AXIS}
          domain={up.domain}
          ticks={up.ticks}
          tickFormatter={up.tick}
          interval={0}
          width={tickWidth + 26}
          label={{
            ...TEXT,
            value: y.label,
            angle: -90,
            position: 'insideLeft',
            offset: 8,
            textAnchor: 'middle',
          }}
        />
        {[...regions, ...(drag ? [{ x1: drag[0], x2: drag[1] }] : [])].map(
          ({ colour = 'blue', ...sides }: Region, index) => (
            <ReferenceArea
              key={index}
              {...sides}
              fill={COLOURS[colour]}
              fillOpacity={0.1}
              ifOverflow="hidden"
            />
          ),
        )}
        {references.map(({ label, colour = 'grey', ...at }, index) => (
          <ReferenceLine
            key={index}
            {...at}
            stroke={COLOURS[colour]}
            strokeDasharray="2 3"
            label={
              label && {
                ...TEXT,
                value: label,
                // Each upright line labels itself lower than the last, so that near ones do not overprint.
                dy:
                  at.y === undefined
                    ? 13 * references.slice(0, index).filter((one) => one.label && one.y === undefined).length
                    : 0,
                position:
                  at.x === undefined
                    ? 'insideBottomLeft'
                    : at.x > to - 0.2 * (to - from)
                      ? 'insideTopRight'
                      : 'insideTopLeft',
              }
            }
          />
        ))}
        <Marks series={series} />
        {/* Recharts tracks the pointer only along one of its own series, so this unseen one holds the stops. */}
        <Line dataKey="x" shape={<g />} dot={false} activeDot={false} isAnimationActive={false} />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: 'var(--muted)' }}
          wrapperStyle={{ zIndex: 5 }}
          content={({ active, label }) =>
            active && typeof label === 'number' && <Reading series={series} at={label} x={x} y={y} />
          }
        />
      </ComposedChart>
      {zoom && (
        <button type="button" className="link chart-reset" onClick={() => setZoom(undefined)}>
          Reset zoom
        </button>
      )}
    </>
  );
}
