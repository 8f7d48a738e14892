import { IconCopy, IconFileSpreadsheet, IconRestore } from '@tabler/icons-react';
import type { ColDef, ColGroupDef, ColumnState, GridApi, GridOptions } from 'ag-grid-community';
import { useMemo, useRef, type KeyboardEvent as KeyEvent, type ReactElement } from 'react';
import { Tools } from '../controls.tsx';
import { recall, remember } from '../memory.ts';
import { useInTurn } from '../turn.ts';
import { copyRows, saveRows } from './export.ts';
import './grid.css';
import { Grid } from './Grid.tsx';
import { gridTheme } from './setup.ts';

interface DataGridProps<Row> extends Omit<GridOptions<Row>, 'rowData' | 'columnDefs'> {
  /** Names the grid for screen readers, and keys its remembered column layout. */
  name: string;
  rows: readonly Row[];
  /** Keep these stable: a module constant or a `useMemo`. */
  columns: (ColDef<Row> | ColGroupDef<Row>)[];
  /** With ids, selection and scroll position survive new rows. */
  rowId?: (row: Row) => string;
  empty?: string;
  /** No header needs a second line, which spares measuring them and styling the whole grid twice more. */
  shortHeaders?: boolean;
  /** Drawn with what surrounds it, not in a task of its own: for the one grid that a screen is about. */
  atOnce?: boolean;
}

const COLUMN = { flex: 1, minWidth: 56, cellDataType: false } satisfies ColDef;
const WRAPPING_COLUMN = { ...COLUMN, wrapHeaderText: true, autoHeaderHeight: true } satisfies ColDef;

/** A grid of more rows is scrolled fast, and keeps more of them ready. */
const LONG = 1000;

/** As the theme draws it, which spares the grid a layout to measure one. */
const SCROLLBAR = 10;

const SELECTION = {
  mode: 'multiRow',
  checkboxes: false,
  headerCheckbox: false,
  enableClickSelection: true,
} as const;

// The arrow keys move within a grid. Tab leaves it, in place of visiting every cell first.
const tabAlongEdits: GridOptions['tabToNextCell'] = ({ editing, nextCellPosition }) =>
  (editing && nextCellPosition) || false;
const tabIntoRows: GridOptions['tabToNextHeader'] = ({ api, backwards }) => {
  if (backwards || api.getDisplayedRowCount() === 0) return false;
  return { headerRowIndex: -1, column: api.getAllDisplayedColumns()[0] };
};

function restoreLayout<Row>(api: GridApi<Row>, key: string): void {
  const state = recall<ColumnState[]>(key);
  if (!Array.isArray(state)) return;
  const sameColumns =
    state.length === api.getColumns()?.length && state.every(({ colId }) => api.getColumn(colId));
  api.applyColumnState({ state, applyOrder: sameColumns });
}

/** Fills its parent. Sorts, filters, copies to a spreadsheet, and remembers its columns. */
export function DataGrid<Row>(props: DataGridProps<Row>): ReactElement {
  const {
    name,
    rows,
    columns,
    rowId,
    empty = 'Nothing to show',
    shortHeaders,
    atOnce,
    onGridReady,
    ...options
  } = props;
  const grid = useRef<GridApi<Row>>(null);
  const mounted = useInTurn(true) ?? atOnce;
  const isLong = rows.length > LONG;
  const layoutKey = `columns.${name}`;
  const getRowId = useMemo(() => rowId && (({ data }: { data: Row }) => rowId(data)), [rowId]);
  const overlayText = useMemo(() => ({ noRows: { overlayText: empty } }), [empty]);

  const saveLayout = (event: { api: GridApi<Row>; source: string; finished?: boolean }): void => {
    if (!event.source.startsWith('ui') || event.finished === false) return;
    const layout = event.api.getColumnState().map(({ colId, width, flex, sort, sortIndex }) => ({
      colId,
      sort,
      sortIndex,
      flex,
      width: flex ? undefined : width,
    }));
    remember(layoutKey, layout);
  };
  const resetLayout = (): void => {
    remember(layoutKey, null);
    grid.current?.resetColumnState();
    grid.current?.setFilterModel(null);
  };
  const copyOnKey = (event: KeyEvent): void => {
    const api = grid.current;
    const isCopy = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'c';
    if (!api || !isCopy || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    copyRows(api, api.getSelectedNodes().length > 0);
  };

  return (
    <div
      className="data-grid"
      data-long={isLong || undefined}
      role="group"
      aria-label={name}
      onKeyDownCapture={copyOnKey}
    >
      {mounted && (
        <Grid<Row>
          ref={grid}
          theme={gridTheme}
          rowData={rows as Row[]}
          columnDefs={columns}
          getRowId={getRowId}
          defaultColDef={shortHeaders ? COLUMN : WRAPPING_COLUMN}
          rowSelection={SELECTION}
          animateRows={false}
          rowBuffer={isLong ? 10 : 4}
          scrollbarWidth={SCROLLBAR}
          enableBrowserTooltips
          overlayComponentParams={overlayText}
          stopEditingWhenCellsLoseFocus
          suppressDragLeaveHidesColumns
          suppressScrollOnNewData
          tabToNextCell={tabAlongEdits}
          tabToNextHeader={tabIntoRows}
          onColumnMoved={saveLayout}
          onColumnResized={saveLayout}
          onSortChanged={saveLayout}
          onGridReady={(event) => {
            restoreLayout(event.api, layoutKey);
            onGridReady?.(event);
          }}
          {...options}
        />
      )}
      <div className="data-grid-tools">
        <Tools
          tools={[
            {
              label: `Copy ${name}`,
              Icon: IconCopy,
              run: () => grid.current && copyRows(grid.current, false),
            },
            {
              label: `Save ${name} as a workbook…`,
              Icon: IconFileSpreadsheet,
              run: () => grid.current && saveRows(grid.current, name),
            },
            { label: `Reset the columns of ${name}`, Icon: IconRestore, run: resetLayout },
          ]}
        />
      </div>
    </div>
  );
}

/** A track of `Tiles` that just holds a panel with a short grid, and never takes more than half. */
export const gridHeight = (rows: number): string => `min(50%,${78 + 22 * Math.max(rows, 2)}px)`;

/** Options for a grid whose rows open something, by a double click or by Enter. */
export const opening = <Row,>(
  open: (row: Row) => void,
): Pick<GridOptions<Row>, 'onRowDoubleClicked' | 'onCellKeyDown'> => ({
  onRowDoubleClicked: ({ data }) => data && open(data),
  onCellKeyDown: ({ data, event }) =>
    data && event instanceof KeyboardEvent && event.key === 'Enter' && open(data),
});
