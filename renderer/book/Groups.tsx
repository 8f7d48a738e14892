import { useMemo, type ReactElement } from 'react';
import { PRODUCT_NAMES } from '#core/products/trade.ts';
import type { BlotterRow } from '#core/risk/blotter.ts';
import { grouped, totalsOf, type Total } from '#core/risk/totals.ts';
import { useCommands } from '../shared/commands.ts';
import { Picker } from '../shared/controls.tsx';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel } from '../shared/Panel.tsx';
import { greekColumns } from './columns.ts';
import { changeView, GROUPINGS, type Grouping } from './state.ts';

export function groupOf(row: BlotterRow, grouping: Grouping): string {
  if (grouping === 'product') return PRODUCT_NAMES[row.product];
  return (grouping === 'maturity' ? row.maturity?.slice(0, 7) : row[grouping]) || '(none)';
}

type Group = Total & { name: string };

const ifPriced = (group: Group): Group | undefined => (group.priced > 0 ? group : undefined);

const COLUMNS = [
  textColumn<Group>('Group', ({ name }) => name, { flex: 2.4, minWidth: 130 }),
  textColumn<Group>('Ccy', ({ currency }) => currency, { minWidth: 42, flex: 0.5 }),
  numberColumn<Group>('Trades', ({ priced }) => priced, 0, { flex: 0.7 }),
  numberColumn<Group>('Left out', ({ leftOut }) => leftOut || undefined, 0, {
    flex: 0.7,
    cellClassRules: { bad: () => true },
  }),
  numberColumn<Group>('Present value', (group) => ifPriced(group)?.presentValue, 0, { minWidth: 92 }),
  ...greekColumns<Group>(ifPriced),
];

const groupId = ({ name, currency }: Group): string => `${currency}\n${name}`;

const OPTIONS = Object.entries(GROUPINGS).map(([value, label]) => ({ value: value as Grouping, label }));

interface GroupsProps {
  rows: readonly BlotterRow[];
  grouping: Grouping;
  stale: boolean;
  /** With the names of the groups that are selected. */
  onSelect: (names: string[]) => void;
}

export function Groups({ rows, grouping, stale, onSelect }: GroupsProps): ReactElement {
  const groups = useMemo(
    () =>
      grouped(rows, (row) => groupOf(row, grouping)).flatMap(([name, members]) =>
        totalsOf(members).map((total): Group => ({ name, ...total })),
      ),
    [rows, grouping],
  );
  const regroup = (chosen: Grouping): void => {
    onSelect([]);
    changeView({ grouping: chosen });
  };
  useCommands(
    OPTIONS.map(({ value, label }) => ({
      label: `Group the book by ${label.toLowerCase()}`,
      run: () => regroup(value),
    })),
  );
  return (
    <Panel
      title="Groups"
      note="Select a group to list its trades alone"
      flush
      stale={stale}
      actions={<Picker name="Group by" width={210} options={OPTIONS} value={grouping} onChange={regroup} />}
    >
      <DataGrid
        name="Groups"
        rows={groups}
        rowId={groupId}
        columns={COLUMNS}
        onSelectionChanged={({ api }) => onSelect(api.getSelectedRows().map(({ name }) => name))}
      />
    </Panel>
  );
}
