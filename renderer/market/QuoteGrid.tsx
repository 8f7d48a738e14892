import { Button } from '@mantine/core';
import type { CellEditRequestEvent, Column, GridApi, IRowNode } from 'ag-grid-community';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import type { ExpiryView, QuoteGridRow as Row } from '#core/market/views.ts';
import { Refusal } from '#core/refusal.ts';
import { useCommands } from '../shared/commands.ts';
import { Segments } from '../shared/controls.tsx';
import { counted } from '../shared/format.ts';
import { decimalsOf } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { notifyFailure } from '../shared/notices.ts';
import { Panel } from '../shared/Panel.tsx';
import { useDesk } from '../shared/queries.ts';
import { Failure } from '../shared/states.tsx';
import { editQuotes } from './edits.ts';
import { quoteColumns, SIDES, type Role } from './quote-columns.ts';
import { changeView, expiryId, MARKETS, useMarketView } from './state.ts';
import { readFigure } from './typed.ts';

/** The strike that the grid and the charts both point at. */
export interface Cursor {
  expiry: string;
  strike: number;
  from: 'grid' | 'chart';
}

interface QuoteGridProps {
  marketId: string;
  view: ExpiryView;
  cursor?: Cursor;
  onCursor: (cursor: Cursor) => void;
}

const rowId = (row: Row): string => row.id;
const roleOf = (column?: Column | null): Role | undefined => column?.getColDef().context;

/** Excludes the quotes, or takes them back if all are excluded already. */
function toggleExcluded(marketId: string, rows: readonly Row[], role?: Role): void {
  const quotes = rows.flatMap((row) =>
    (role ? [role.side] : SIDES).flatMap((side) =>
      row[side] ? [{ ...row[side], underlying: row.underlying }] : [],
    ),
  );
  if (quotes.length === 0) return;
  const excluded = quotes.some(({ status }) => status !== 'excluded');
  editQuotes(
    marketId,
    quotes.map(({ underlying, index }) => ({ underlying, index, excluded })),
  );
}

function saveTyped(marketId: string, { data, column, newValue, oldValue }: CellEditRequestEvent<Row>): void {
  const role = roleOf(column);
  const quote = role && data[role.side];
  if (!quote || !role.edits) return;
  try {
    const value = readFigure(String(newValue ?? ''), `The ${role.edits}`) ?? null;
    if (value !== null && value < 0)
      throw new Refusal(`The ${role.edits} cannot be negative. Leave it empty to withdraw it.`);
    if (value !== oldValue)
      editQuotes(marketId, [{ underlying: data.underlying, index: quote.index, [role.edits]: value }]);
  } catch (error) {
    notifyFailure(error);
  }
}

function reveal(api: GridApi<Row>, expiry: string, strike: number): IRowNode<Row> | undefined {
  let nearest: IRowNode<Row> | undefined;
  const distance = (node?: IRowNode<Row>): number =>
    node?.data && expiryId(node.data) === expiry ? Math.abs(node.data.strike - strike) : Infinity;
  api.forEachNodeAfterFilter((node) => {
    if (distance(node) < distance(nearest)) nearest = node;
  });
  if (nearest) api.ensureNodeVisible(nearest, 'middle');
  return nearest;
}

/** Calls, strike and puts, to edit and to exclude. */
export function QuoteGrid({ marketId, view, cursor, onCursor }: QuoteGridProps): ReactElement {
  const { underlying, forward } = view.summary;
  const wantsAll = useMarketView((state) => state.allExpiries);
  const all = useDesk('markets.quotes', wantsAll ? { id: marketId, underlying } : null, {
    ...MARKETS,
    keep: false,
  });
  const rows = all.data ?? view.rows;
  const showsAll = all.data !== undefined;
  const strikeDecimals = useMemo(() => decimalsOf(rows.map(({ strike }) => strike)), [rows]);
  const columns = useMemo(
    () => quoteColumns(view.quotedAs, showsAll, strikeDecimals),
    [view.quotedAs, showsAll, strikeDecimals],
  );
  const [api, setApi] = useState<GridApi<Row>>();
  const [selected, setSelected] = useState<Row[]>([]);
  const [centred, setCentred] = useState<string>();
  const expiry = expiryId(view.summary);

  // Each expiry opens at the money, and stays put while it is edited.
  const subject = `${underlying} ${expiry} ${showsAll}`;
  useEffect(() => {
    if (!api || api.isDestroyed() || centred === subject) return;
    const frame = requestAnimationFrame(() => {
      reveal(api, expiry, forward ?? 0);
      setCentred(subject);
    });
    return () => cancelAnimationFrame(frame);
  }, [api, centred, subject, expiry, forward]);
  useEffect(() => {
    if (api && cursor?.from === 'chart') reveal(api, cursor.expiry, cursor.strike)?.setSelected(true, true);
  }, [api, cursor]);

  const allExcluded =
    selected.length > 0 &&
    selected.every((row) => SIDES.every((side) => !row[side] || row[side].status === 'excluded'));
  const exclude = {
    label: `${allExcluded ? 'Include' : 'Exclude'} ${selected.length > 1 ? counted(selected.length, 'strike') : 'the strike'}`,
    disabled: selected.length === 0,
    run: () => toggleExcluded(marketId, selected),
  };
  useCommands([exclude]);
  const actions = (
    <>
      <Button variant="default" disabled={exclude.disabled} onClick={exclude.run}>
        {exclude.label}
      </Button>
      <Segments
        name="Rows"
        options={{ one: 'This expiry', all: 'All expiries' }}
        value={wantsAll ? 'all' : 'one'}
        onChange={(chosen) => changeView({ allExpiries: chosen === 'all' })}
      />
    </>
  );
  const edited = view.quotedAs === 'prices' ? 'a bid or an ask' : 'a bid or ask volatility';

  return (
    <Panel
      title="Quotes"
      note={`${counted(rows.length, 'strike')}. Prices in points, volatilities in %. Type over ${edited} to refit.`}
      actions={actions}
      flush
    >
      {all.error ? (
        <Failure error={all.error} />
      ) : (
        <DataGrid
          name="Quotes"
          rows={rows}
          columns={columns}
          rowId={rowId}
          atOnce
          shortHeaders
          alwaysShowVerticalScroll
          readOnlyEdit
          enterNavigatesVerticallyAfterEdit
          onGridReady={(event) => setApi(event.api)}
          onSelectionChanged={(event) => setSelected(event.api.getSelectedRows())}
          onRowDataUpdated={(event) => setSelected(event.api.getSelectedRows())}
          onCellEditRequest={(event) => event.source !== 'cellClear' && saveTyped(marketId, event)}
          onCellClicked={({ data, column }) => {
            if (data && roleOf(column)?.edits === 'excluded')
              toggleExcluded(marketId, [data], roleOf(column));
          }}
          onCellFocused={(event) => {
            const row =
              event.rowIndex === null ? undefined : event.api.getDisplayedRowAtIndex(event.rowIndex)?.data;
            if (row) onCursor({ expiry: expiryId(row), strike: row.strike, from: 'grid' });
          }}
          onCellKeyDown={({ api: grid, event, node, data, ...cell }) => {
            const { key, target } = event as KeyboardEvent;
            if (key !== 'Delete' || !data || target instanceof HTMLInputElement) return;
            const role = 'column' in cell ? roleOf(cell.column) : undefined;
            toggleExcluded(marketId, node.isSelected() ? grid.getSelectedRows() : [data], role);
          }}
        />
      )}
    </Panel>
  );
}
