import type { ReactElement } from 'react';
import { significant } from '../format.ts';
import { paintOf, readAt, type Axis, type Series } from './series.ts';

function Swatch({ series, index }: { series: Series; index: number }): ReactElement {
  const kind = series.dashed ? 'dashed' : series.kind;
  return <span className="swatch" data-kind={kind} style={{ color: paintOf(series, index) }} />;
}

/** `withEmpty` also lists series without points, for a key that several charts share. */
export function Legend({
  series,
  withEmpty,
}: {
  series: readonly Series[];
  withEmpty?: boolean;
}): ReactElement {
  return (
    <ul className="legend">
      {series.map(
        (one, index) =>
          (withEmpty || one.points.length > 0) && (
            <li key={index}>
              <Swatch series={one} index={index} />
              {one.name}
            </li>
          ),
      )}
    </ul>
  );
}

interface ReadingProps {
  series: readonly Series[];
  at: number;
  x: Axis;
  y: Axis;
}

/** The tooltip: every series at one x. */
export function Reading({ series, at, x, y }: ReadingProps): ReactElement {
  const show = (axis: Axis, value: number): string => (axis.reading ?? axis.format ?? significant)(value);
  return (
    <div className="reading">
      <div>
        <span className="muted">{x.label}</span>
        <b>{show(x, at)}</b>
      </div>
      {series.map((one, index) => {
        const values = one.unread ? [] : readAt(one, at);
        return (
          values.length > 0 && (
            <div key={index}>
              <Swatch series={one} index={index} />
              {one.name}
              <b>{values.map((value) => show(y, value)).join(' / ')}</b>
            </div>
          )
        );
      })}
    </div>
  );
}
