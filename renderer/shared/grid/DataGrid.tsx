import { ActionIcon } from '@mantine/core';
import { IconCopy, IconRestore } from '@tabler/icons-react';
import type { ColDef, ColGroupDef, ColumnState, GridApi, IRowNode } from 'ag-grid-community';
import { AgGridReact, type AgGridReactProps } from 'ag-grid-react';
import { useMemo, useRef, type KeyboardEvent, type ReactElement } from 'react';
import { copyTable, type Cell } from '../clipboard.ts';
import { recall, remember } from '../memory.ts';
import { useTurn } from '../turn.ts';
import { gridTheme } from './setup.ts';

interface DataGridProps<Row> extends Omit<AgGridReactProps<Row>, 'rowData' | 'columnDefs'> {
  /** Names the grid for screen readers, and keys its remembered column layout. */
  name: string;
  rows: readonly Row[];
  /** Keep these stable: a module constant or a `useMemo`. */
  columns: (ColDef<Row> | ColGroupDef<Row>)[];
  /** With ids, selection and scroll position survive new rows. */
  rowId?: (row: Row) => string;
  empty?: string;
}

const DEFAULT_COLUMN = {
  flex: 1,
  minWidth: 56,
  cellDataType: false,
  wrapHeaderText: true,
  autoHeaderHeight: true,
} satisfies ColDef;

const SELECTION = {
  mode: 'multiRow',
  checkboxes: false,
  headerCheckbox: false,
  enableClickSelection: true,
} as const;

/** Copies what is on view, in its order: the selected rows, or all of them. */
function copyRows<Row>(api: GridApi<Row>, selectedOnly: boolean): void {
  const columns = api.getAllDisplayedColumns().filter((column) => column.getColDef().headerName);
  const nodes: IRowNode<Row>[] = [];
  api.forEachNodeAfterFilterAndSort((node) => {
    if (!selectedOnly || node.isSelected()) nodes.push(node);
  });
  const header = columns.map((column) =>
    [column.getParent()?.getColGroupDef()?.headerName, column.getColDef().headerName].join(' ').trim(),
  );
  const cellsOf = (rowNode: IRowNode<Row>): Cell[] =>
    columns.map((colKey) => api.getCellValue<Cell>({ rowNode, colKey }));
  copyTable(header, nodes.map(cellsOf));
}

function restoreLayout<Row>(api: GridApi<Row>, key: string): void {
  const state = recall<ColumnState[]>(key);
  if (!Array.isArray(state)) return;
  const sameColumns =
    state.length === api.getColumns()?.length && state.every(({ colId }) => api.getColumn(colId));
  api.applyColumnState({ state, applyOrder: sameColumns });
}

/** Fills its parent. Sorts, filters, copies to a spreadsheet, and remembers its columns. */
export function DataGrid<Row>(props: DataGridProps<Row>): ReactElement {
  const { name, rows, columns, rowId, empty = 'Nothing to show', onGridReady, ...options } = props;
  const grid = useRef<AgGridReact<Row>>(null);
  const mounted = useTurn();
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
    grid.current?.api.resetColumnState();
    grid.current?.api.setFilterModel(null);
  };
  const copyOnKey = (event: KeyboardEvent): void => {
    const api = grid.current?.api;
    const isCopy = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'c';
    if (!api || !isCopy || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    copyRows(api, api.getSelectedNodes().length > 0);
  };

  return (
    <div className="data-grid" role="group" aria-label={name} onKeyDownCapture={copyOnKey}>
      {mounted && (
        <AgGridReact<Row>
          ref={grid}
          theme={gridTheme}
          rowData={rows as Row[]}
          columnDefs={columns}
          getRowId={getRowId}
          defaultColDef={DEFAULT_COLUMN}
          rowSelection={SELECTION}
          animateRows={false}
          rowBuffer={4}
          tooltipShowDelay={400}
          overlayComponentParams={overlayText}
          stopEditingWhenCellsLoseFocus
          suppressDragLeaveHidesColumns
          suppressScrollOnNewData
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
      <ActionIcon.Group className="data-grid-tools">
        <ActionIcon
          variant="default"
          aria-label={`Copy ${name}`}
          title="Copy to a spreadsheet"
          onClick={() => grid.current && copyRows(grid.current.api, false)}
        >
          <IconCopy size={13} />
        </ActionIcon>
        <ActionIcon
          variant="default"
          aria-label={`Reset the columns of ${name}`}
          title="Reset columns, sorting and filters"
          onClick={resetLayout}
        >
          <IconRestore size={13} />
        </ActionIcon>
      </ActionIcon.Group>
    </div>
  );
}
