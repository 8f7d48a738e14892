import { createGrid, type GridApi, type GridOptions } from 'ag-grid-community';
import { useLayoutEffect, useRef, type ReactElement, type RefObject } from 'react';

interface GridProps<Row> extends GridOptions<Row> {
  /** Holds the grid for as long as it lives. */
  ref: RefObject<GridApi<Row> | null>;
}

function changesOf<Options extends object>(before: Options, after: Options): Partial<Options> {
  const names = Object.keys({ ...before, ...after }) as (keyof Options)[];
  const changed = names.filter((name) => before[name] !== after[name]);
  return Object.fromEntries(changed.map((name) => [name, after[name]])) as Partial<Options>;
}

/** AG Grid drawing its own cells. Its React package makes a component of each, and scrolls more slowly. */
export function Grid<Row>({ ref, ...options }: GridProps<Row>): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const given = useRef(options);
  useLayoutEffect(() => {
    const api = createGrid(element.current!, given.current);
    ref.current = api;
    return () => {
      ref.current = null;
      api.destroy();
    };
  }, [ref]);
  useLayoutEffect(() => {
    const changes = changesOf(given.current, options);
    given.current = options;
    if (Object.keys(changes).length > 0) ref.current?.updateGridOptions(changes);
  });
  return <div ref={element} style={{ height: '100%' }} />;
}
