import { Button, Menu } from '@mantine/core';
import { IconArrowBackUp, IconCopyPlus, IconPencil, IconTrash } from '@tabler/icons-react';
import type { GridApi } from 'ag-grid-community';
import { useMemo, useState, type ReactElement } from 'react';
import { byNote } from '#core/pricing/notes.ts';
import type { BlotterRow } from '#core/risk/blotter.ts';
import type { Due } from '#core/risk/due.ts';
import { totalsOf } from '#core/risk/totals.ts';
import { useCommands } from '../shared/commands.ts';
import { Tools, type Tool } from '../shared/controls.tsx';
import { counted, whole } from '../shared/format.ts';
import { textColumn } from '../shared/grid/columns.ts';
import { DataGrid, opening } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import {
  deleteTrades,
  duplicateTrades,
  editTrade,
  exportBlotter,
  exportTrades,
  undoDeletion,
  useDeleted,
} from './actions.ts';
import { blotterColumns, totalLine, type Line } from './blotter-columns.ts';
import { groupOf, Groups } from './Groups.tsx';
import { GROUPINGS, useBookView, type TabProps } from './state.ts';

type DueRow = Due & { id: string };

const DUE_COLUMNS = [
  textColumn<DueRow>('Date', ({ date }) => date, { minWidth: 94 }),
  textColumn<DueRow>('Trade', ({ id }) => id, { flex: 1.5 }),
  textColumn<DueRow>('Event', ({ text }) => text, { flex: 1.5 }),
];

const idOf = ({ id }: Line): string => id;

/** In the grid's order, and without what its filters hide. */
function shownIn(api: GridApi<Line>): BlotterRow[] {
  const rows: BlotterRow[] = [];
  api.forEachNodeAfterFilterAndSort(({ data }) => rows.push(data as BlotterRow));
  return rows;
}

const sameRows = (a: readonly BlotterRow[], b: readonly BlotterRow[]): boolean =>
  a.length === b.length && a.every((row, i) => row === b[i]);

export function BlotterTab({ market, blotter, stale }: TabProps): ReactElement {
  const grouping = useBookView((view) => (view.grouping in GROUPINGS ? view.grouping : 'product'));
  const canUndo = useDeleted((deleted) => deleted.length > 0);
  const [groups, setGroups] = useState<string[]>([]);
  const [resets, setResets] = useState(0);
  const [picked, setPicked] = useState<string[]>([]);
  const [inGrid, setInGrid] = useState<BlotterRow[]>();

  const rows = useMemo(
    () =>
      groups.length > 0
        ? blotter.rows.filter((row) => groups.includes(groupOf(row, grouping)))
        : blotter.rows,
    [blotter, groups, grouping],
  );
  const shown = inGrid ?? rows;
  const totals = useMemo(() => totalsOf(shown).map(totalLine), [shown]);
  // A trade that a filter hides is not acted on.
  const selected = useMemo(() => {
    const ids = new Set(picked);
    return shown.filter(({ id }) => ids.has(id)).map(idOf);
  }, [shown, picked]);
  const isSimulated = blotter.rows.some(({ standardError }) => standardError !== undefined);
  const columns = useMemo(() => blotterColumns(isSimulated), [isSimulated]);
  const due = useMemo(
    () =>
      blotter.rows
        .flatMap(({ id, due: events }) => events.map((event) => ({ id, ...event })))
        .sort((a, b) => a.date.localeCompare(b.date)),
    [blotter],
  );
  const warnings = useMemo(() => {
    const leftOut = blotter.totals.reduce((sum, total) => sum + total.leftOut, 0);
    const missing = `${counted(leftOut, 'trade')} cannot be priced, and ${leftOut === 1 ? 'is' : 'are'} left out of every total.`;
    return [...(leftOut > 0 ? [missing] : []), ...blotter.warnings, ...byNote(blotter.rows)];
  }, [blotter]);

  const none = selected.length === 0;
  const tools: Tool[] = [
    {
      label: 'Edit the trade in the Pricer',
      Icon: IconPencil,
      disabled: selected.length !== 1,
      run: () => editTrade(selected[0]),
    },
    {
      label: 'Duplicate the selected trades',
      keys: 'mod+D',
      Icon: IconCopyPlus,
      disabled: none,
      run: () => duplicateTrades(selected),
    },
    {
      label: 'Delete the selected trades',
      Icon: IconTrash,
      disabled: none,
      run: () => deleteTrades(selected),
    },
  ];
  const undo: Tool = {
    label: 'Undo the deletion',
    keys: 'mod+Z',
    Icon: IconArrowBackUp,
    disabled: !canUndo,
    run: undoDeletion,
  };
  const exports = [
    {
      label: 'Export the blotter as a workbook…',
      disabled: stale,
      run: () => exportBlotter(shown, market, 'xlsx'),
    },
    { label: 'Export the blotter as CSV…', disabled: stale, run: () => exportBlotter(shown, market, 'csv') },
    { label: 'Export the terms of all trades…', run: exportTrades },
  ];
  useCommands([...tools, ...exports]);

  const edit = opening<Line>(({ id, total }) => total ?? editTrade(id));
  const showAll = (): void => {
    setGroups([]);
    setResets(resets + 1);
  };
  return (
    <>
      <Warnings warnings={warnings} shown={1} />
      <Tiles columns="5fr 2fr" rows="5fr 3fr">
        <Panel
          title="Trades"
          note={
            <>
              {shown.length < blotter.rows.length && `${whole(shown.length)} of `}
              {counted(blotter.rows.length, 'trade')}
              {shown.length < blotter.rows.length && '; the totals are of those shown. '}
              {groups.length > 0 && (
                <button type="button" className="link" onClick={showAll}>
                  Show all groups
                </button>
              )}
            </>
          }
          flush
          stale={stale}
          style={{ gridColumn: '1 / -1' }}
          actions={
            <>
              <Tools tools={[...tools, undo]} />
              <Menu position="bottom-end">
                <Menu.Target>
                  <Button variant="default">Export</Button>
                </Menu.Target>
                <Menu.Dropdown>
                  {exports.map(({ label, disabled, run }) => (
                    <Menu.Item key={label} disabled={disabled} onClick={run}>
                      {label}
                    </Menu.Item>
                  ))}
                </Menu.Dropdown>
              </Menu>
            </>
          }
        >
          <DataGrid<Line>
            name="Blotter"
            rows={rows}
            rowId={idOf}
            columns={columns}
            pinnedBottomRowData={totals}
            onModelUpdated={({ api }) => {
              const now = shownIn(api);
              setInGrid((before) => (before && sameRows(before, now) ? before : now));
            }}
            onSelectionChanged={({ api }) => setPicked(api.getSelectedRows().map(idOf))}
            onRowDoubleClicked={edit.onRowDoubleClicked}
            onCellKeyDown={(event) => {
              edit.onCellKeyDown?.(event);
              if (event.event instanceof KeyboardEvent && event.event.key === 'Delete' && !none)
                deleteTrades(selected);
            }}
          />
        </Panel>
        <Groups
          key={`${grouping} ${resets}`}
          rows={blotter.rows}
          grouping={grouping}
          stale={stale}
          onSelect={setGroups}
        />
        <Panel title="Due" note="Within a week" flush stale={stale}>
          <DataGrid
            name="Due"
            rows={due}
            columns={DUE_COLUMNS}
            empty="Nothing is due"
            {...opening<DueRow>(({ id }) => editTrade(id))}
          />
        </Panel>
      </Tiles>
    </>
  );
}
