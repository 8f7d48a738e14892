import type { CSSProperties, ReactElement, ReactNode } from 'react';

interface PanelProps {
  title: string;
  /** A quiet remark after the title: the unit, the expiry, the source. */
  note?: ReactNode;
  /** Controls at the right of the title. */
  actions?: ReactNode;
  /** No padding, for a grid. */
  flush?: boolean;
  /** Dims figures that a newer request is about to replace. */
  stale?: boolean;
  style?: CSSProperties;
  children: ReactNode;
}

/** A titled box that fills its cell of a layout and scrolls inside. */
export function Panel({ title, note, actions, flush, stale, style, children }: PanelProps): ReactElement {
  return (
    <section className="panel" aria-label={title} aria-busy={stale} style={style}>
      <header className="panel-head">
        <h2>{title}</h2>
        <span className="panel-note" title={typeof note === 'string' ? note : undefined}>
          {note}
        </span>
        {actions}
      </header>
      <div className="panel-body" data-flush={flush || undefined} tabIndex={flush ? undefined : 0}>
        {children}
      </div>
    </section>
  );
}

interface TilesProps {
  /** CSS grid tracks. A bare fraction such as `2fr` may shrink to nothing, so charts never overflow. */
  columns?: string;
  rows?: string;
  style?: CSSProperties;
  children: ReactNode;
}

const shrinkable = (tracks: string): string => tracks.replace(/(?<=^|\s)[\d.]+fr(?=\s|$)/g, 'minmax(0,$&)');

/** Lays panels out over all the space that its parent gives. */
export function Tiles({ columns = '1fr', rows = '1fr', style, children }: TilesProps): ReactElement {
  return (
    <div
      className="tiles"
      style={{ gridTemplateColumns: shrinkable(columns), gridTemplateRows: shrinkable(rows), ...style }}
    >
      {children}
    </div>
  );
}
