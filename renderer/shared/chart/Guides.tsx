import type { ReactElement } from 'react';
import { COLOURS } from '../colours.ts';
import type { Reference, Region } from './Chart.tsx';
import { labelCentre, type Frame } from './frame.ts';

const TICK = 3;
const LINE_HEIGHT = 13;

export function Axes({
  frame,
  xLabel,
  yLabel,
}: {
  frame: Frame;
  xLabel: string;
  yLabel: string;
}): ReactElement {
  const { width, height, left, right, top, bottom, xTicks, yTicks } = frame;
  const rules = [
    ...xTicks.map(({ at }) => `M${at},${top}V${bottom}`),
    ...yTicks.map(({ at }) => `M${left},${at}H${right}`),
  ];
  const edges = [
    `M${left},${top}V${bottom}H${right}`,
    ...xTicks.map(({ at }) => `M${at},${bottom}v${TICK}`),
    ...yTicks.map(({ at }) => `M${left},${at}h${-TICK}`),
  ];
  return (
    <>
      <path d={rules.join('')} stroke="var(--faint-line)" />
      <path d={edges.join('')} stroke="var(--line)" fill="none" />
      {xTicks.map((tick, index) => (
        <text key={index} x={labelCentre(tick, width)} y={bottom + LINE_HEIGHT + 1}>
          {tick.label}
        </text>
      ))}
      {yTicks.map(({ at, label }, index) => (
        <text key={index} x={left - TICK - 2} y={at + 4} textAnchor="end">
          {label}
        </text>
      ))}
      <text x={(left + right) / 2} y={height - 4}>
        {xLabel}
      </text>
      <text transform={`translate(11 ${(top + bottom) / 2}) rotate(-90)`}>{yLabel}</text>
    </>
  );
}

export function Shade({ frame, region }: { frame: Frame; region: Region }): ReactElement {
  const { left, right, top, bottom } = frame;
  const [x, y] = [frame.x.copy().clamp(true), frame.y.copy().clamp(true)];
  const { x1, x2, y1, y2, colour = 'blue' } = region;
  const [from, to] = [x1 === undefined ? left : x(x1), x2 === undefined ? right : x(x2)];
  const [low, high] = [y1 === undefined ? bottom : y(y1), y2 === undefined ? top : y(y2)];
  return <path d={`M${from},${low}H${to}V${high}H${from}z`} fill={COLOURS[colour]} fillOpacity={0.1} />;
}

/** Those that fall outside the frame are left out. */
export function References({
  frame,
  references,
}: {
  frame: Frame;
  references: readonly Reference[];
}): ReactElement {
  const { left, right, top, bottom } = frame;
  const lines = references.map(({ x, y, label, colour = 'grey' }, index) => {
    const at = x === undefined ? frame.y(y ?? NaN) : frame.x(x);
    const [start, end] = x === undefined ? [top, bottom] : [left, right];
    if (!(at > start - 0.5 && at < end + 0.5)) return undefined;
    const isNearRight = at > right - 0.2 * (right - left);
    // Each upright line labels itself lower than the last, so that near ones do not overprint.
    const labelled = references.slice(0, index + 1).filter((one) => one.label && one.x !== undefined).length;
    const place =
      x === undefined
        ? ({ x: left + 5, y: at - 5, textAnchor: 'start' } as const)
        : ({
            x: at + (isNearRight ? -5 : 5),
            y: top + LINE_HEIGHT * labelled,
            textAnchor: isNearRight ? 'end' : 'start',
          } as const);
    return (
      <g key={index}>
        <path
          d={x === undefined ? `M${left},${at}H${right}` : `M${at},${top}V${bottom}`}
          stroke={COLOURS[colour]}
          strokeDasharray="2 3"
        />
        {label && (
          <text className="chart-label" {...place}>
            {label}
          </text>
        )}
      </g>
    );
  });
  return <>{lines}</>;
}
