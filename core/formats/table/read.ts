import { readChains } from '../market/chain.ts';
import { readCloses } from '../market/closes.ts';
import { type Layout, layoutOf } from '../market/layouts.ts';
import { readFutures, readVarianceSwaps } from '../market/quoted-curves.ts';
import { readRates } from '../market/rates.ts';
import type { ReadOptions, TableKind } from '../options.ts';
import type { Content, Understood, TableView } from '../reading.ts';
import { readTradeTable } from '../trades/table.ts';
import type { Grid } from './grid.ts';
import { type Recognition, recognise, shortfallRefusal } from './recognise.ts';
import { Table } from './table.ts';

const READERS: { [Kind in TableKind]: (table: Table<Kind>, layout: Layout) => Content } = {
  options: (table, layout) => readChains(table, layout.defaults?.(table.header, table.options) ?? {}),
  closes: readCloses,
  rates: readRates,
  futures: readFutures,
  'variance-swaps': readVarianceSwaps,
  trades: readTradeTable,
};

const SAMPLE_ROWS = 6;

export function viewOf({ header, kind, columns }: Recognition): TableView {
  const chosen = Object.entries(columns).flatMap(([field, at]) =>
    at === undefined ? [] : [[field, at + 1] as const],
  );
  return {
    kind: chosen.length > 0 ? kind : undefined,
    headings: header.headings,
    isHeaded: header.isHeaded,
    columns: Object.fromEntries(chosen),
    sample: header.sample.slice(0, SAMPLE_ROWS).map((row) => row.map((cell) => String(cell).slice(0, 100))),
  };
}

/** Finds the header, decides what the table holds, and reads it. */
export function readTable(file: string, grid: Grid, options: ReadOptions): Understood {
  const first = recognise(file, grid, options);
  const layout = layoutOf(first.header, first.kind);
  const found =
    options.quotes === 'intraday' && layout.intraday
      ? recognise(file, grid, { ...options, columns: { ...layout.intraday, ...options.columns } })
      : first;
  if (found.shortfall) throw shortfallRefusal(file, found);
  const table = new Table(file, grid, found.header, found.columns, options);
  const content = (READERS[found.kind] as (table: Table, layout: Layout) => Content)(table, layout);
  return {
    layout: layout.name,
    content,
    rows: table.rowsRead,
    skipped: table.skipped(),
    warnings: [...new Set([...table.faultWarnings(), ...table.warnings])],
    table: viewOf(found),
    hasIntraday: table.hasIntraday || layout.intraday !== undefined || undefined,
    synthetic: /synthetic/i.test(found.header.title.flat().join(' ')),
  };
}
