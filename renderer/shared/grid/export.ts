import type { GridApi, IRowNode } from 'ag-grid-community';
import { desk } from '../../desk/client.ts';
import { copyTable, type Cell } from '../clipboard.ts';
import { saveFile } from '../files.ts';
import { isFigure } from '../format.ts';

/** What is on view, in its order: the selected rows, or all of them. */
function tableOf<Row>(api: GridApi<Row>, selectedOnly: boolean): { columns: string[]; rows: Cell[][] } {
  const shown = api.getAllDisplayedColumns().filter((column) => column.getColDef().headerName);
  const nodes: IRowNode<Row>[] = [];
  api.forEachNodeAfterFilterAndSort((node) => {
    if (!selectedOnly || node.isSelected()) nodes.push(node);
  });
  return {
    columns: shown.map((column) =>
      [column.getParent()?.getColGroupDef()?.headerName, column.getColDef().headerName].join(' ').trim(),
    ),
    rows: nodes.map((rowNode) => shown.map((colKey) => api.getCellValue<Cell>({ rowNode, colKey }))),
  };
}

export function copyRows<Row>(api: GridApi<Row>, selectedOnly: boolean): void {
  const { columns, rows } = tableOf(api, selectedOnly);
  copyTable(columns, rows);
}

export function saveRows<Row>(api: GridApi<Row>, name: string): void {
  const { columns, rows } = tableOf(api, false);
  const stored = (cell: Cell): string | number | null => {
    if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
    return typeof cell === 'string' || isFigure(cell) ? cell : null;
  };
  saveFile(
    desk.imports.exportTable({ name, format: 'xlsx', columns, rows: rows.map((row) => row.map(stored)) }),
  );
}
