import type { ExportedTable } from './export.ts';
import type { Blotter, BlotterRow } from '../risk/blotter.ts';
import { type Cause, CAUSES, type Change } from '../risk/change.ts';
import type { Explanation } from '../risk/explain.ts';
import type { Exposure } from '../risk/exposure.ts';
import type { SubBook } from '../risk/positions.ts';
import type { Scenarios } from '../risk/scenarios.ts';
import type { StripLine } from '../risk/strip.ts';
import { grouped, type Total } from '../risk/totals.ts';
import { signed } from '../figures.ts';

type Cell = string | number | null;

interface Heading {
  readonly heading: string;
  /** Of a column of numbers, where it is printed. */
  readonly decimals?: number;
  readonly exportOnly?: boolean;
}

interface Column<Row> extends Heading {
  readonly cell: (row: Row) => Cell | undefined;
}

/** One table, for the terminal and for a spreadsheet. */
export interface RiskTable {
  readonly name: string;
  /** Absent where the table is for a spreadsheet alone. */
  readonly title: string | undefined;
  readonly columns: readonly Heading[];
  readonly rows: Cell[][];
}

const tableOf = <Row>(
  name: string,
  title: string | undefined,
  rows: readonly Row[],
  columns: readonly Column<Row>[],
): RiskTable => ({
  name,
  title,
  columns,
  rows: rows.map((row) => columns.map(({ cell }) => cell(row) ?? null)),
});

export const exported = ({ name, columns, rows }: RiskTable): ExportedTable => ({
  name,
  columns: columns.map(({ heading }) => heading),
  rows,
});

const CURRENCY: Column<{ currency: string }> = { heading: 'Ccy', cell: (row) => row.currency };
const SUB_BOOK: Column<SubBook>[] = [CURRENCY, { heading: 'Underlying', cell: (row) => row.underlying }];
const LEFT_OUT: Column<{ leftOut: number }> = {
  heading: 'Left out',
  cell: (row) => row.leftOut,
  decimals: 0,
};
const CHANGE: Column<{ change: number }> = { heading: 'Change', cell: (row) => row.change, decimals: 0 };

const greeks = <Row>(of: (row: Row) => Partial<Total> | undefined): Column<Row>[] => [
  { heading: 'Delta /pt', cell: (row) => of(row)?.delta, decimals: 2 },
  { heading: 'Gamma /pt²', cell: (row) => of(row)?.gamma, decimals: 4 },
  { heading: 'Vega /vol pt', cell: (row) => of(row)?.vega, decimals: 0 },
  { heading: 'Theta /day', cell: (row) => of(row)?.theta, decimals: 0 },
  { heading: 'Rho /1%', cell: (row) => of(row)?.rho, decimals: 0 },
];

const details = (columns: Column<ListedRow>[]): Column<ListedRow>[] =>
  columns.map((column) => ({ ...column, exportOnly: true }));

/** Each row with the sub-book that it belongs to. */
const flattened = <Part extends SubBook, Row>(
  parts: readonly Part[],
  rowsOf: (part: Part) => readonly Row[],
): (SubBook & Row)[] =>
  parts.flatMap((part) =>
    rowsOf(part).map((row) => ({ currency: part.currency, underlying: part.underlying, ...row })),
  );

export type ListedRow = Pick<BlotterRow, 'id'> & Partial<BlotterRow>;

export const tradesTable = (rows: readonly ListedRow[]): RiskTable =>
  tableOf('Trades', 'Trades', rows, [
    { heading: 'Trade', cell: (row) => row.id },
    { heading: 'Product', cell: (row) => row.product },
    { heading: 'Ccy', cell: (row) => row.currency },
    ...details([
      { heading: 'Underlying', cell: (row) => row.underlying },
      { heading: 'Book', cell: (row) => row.book },
      { heading: 'Counterparty', cell: (row) => row.counterparty },
      { heading: 'Type', cell: (row) => row.type },
      { heading: 'Side', cell: (row) => row.side },
      { heading: 'Size', cell: (row) => row.size },
      { heading: 'Strike', cell: (row) => row.strike },
      { heading: 'Start', cell: (row) => row.start },
      { heading: 'Maturity', cell: (row) => row.maturity },
      { heading: 'Method', cell: (row) => row.method },
      { heading: 'Fair strike', cell: (row) => row.fairStrike },
      { heading: 'Std error', cell: (row) => row.standardError },
      { heading: 'Realised', cell: (row) => row.realisedVol },
    ]),
    { heading: 'Present value', cell: (row) => row.presentValue, decimals: 2 },
    ...greeks((row: ListedRow) => row.greeks),
    { heading: 'Status', cell: (row) => (row.error === undefined ? undefined : 'left out') },
    ...details([{ heading: 'Notes', cell: (row) => row.error ?? row.warnings?.join(' ') }]),
  ]);

export const blotterTables = (rows: readonly ListedRow[], { totals, subBooks }: Blotter): RiskTable[] => [
  tradesTable(rows),
  tableOf('Totals', 'Totals by currency', totals, [
    CURRENCY,
    { heading: 'Trades', cell: (row) => row.priced, decimals: 0 },
    LEFT_OUT,
    { heading: 'Present value', cell: (row) => row.presentValue, decimals: 2 },
    ...greeks((row: Total) => row),
  ]),
  tableOf(
    'Spot risk',
    'Spot risk by underlying',
    subBooks.filter(({ priced }) => priced > 0),
    [
      ...SUB_BOOK,
      { heading: 'Spot', cell: (row) => row.spot, decimals: 2 },
      ...greeks((row: Total) => row).slice(0, 2),
      { heading: 'Cash delta', cell: (row) => row.cashDelta, decimals: 0 },
      { heading: 'Cash gamma /1%', cell: (row) => row.cashGamma, decimals: 0 },
    ],
  ),
  tableOf(
    'Due',
    'Due within a week',
    rows
      .flatMap(({ id, due = [] }) => due.map((event) => ({ id, ...event })))
      .sort((a, b) => a.date.localeCompare(b.date)),
    [
      { heading: 'Date', cell: (row) => row.date },
      { heading: 'Trade', cell: (row) => row.id },
      { heading: 'Event', cell: (row) => row.text },
    ],
  ),
];

export function exposureTables(exposures: readonly Exposure[], byStrike: boolean): RiskTable[] {
  const lines = flattened(exposures, ({ strip }) => strip.lines);
  const byExpiry = flattened(exposures, ({ strip }) =>
    grouped(strip.lines, (line) => `${line.expiry} ${line.settlement}`).map(([expiry, held]) => ({
      expiry,
      held,
    })),
  );
  const summed = (
    heading: string,
    of: (line: StripLine) => number,
    decimals: number,
  ): Column<(typeof byExpiry)[number]> => ({
    heading,
    cell: ({ held }) => held.reduce((sum, line) => sum + of(line), 0),
    decimals,
  });
  return [
    tableOf(
      'Vega by expiry',
      'Vega by expiry',
      flattened(exposures, ({ vegaByExpiry }) => vegaByExpiry),
      [
        ...SUB_BOOK,
        { heading: 'Tenor', cell: (row) => row.tenor },
        { heading: 'Expiry', cell: (row) => row.expiry },
        { heading: 'Vega /vol pt', cell: (row) => row.vega, decimals: 0 },
      ],
    ),
    tableOf('Skew', 'Vega in parallel, and skew: a point more at the 90% strike', exposures, [
      ...SUB_BOOK,
      { heading: 'Vega /vol pt', cell: (row) => row.vega, decimals: 0 },
      { heading: 'Skew /vol pt', cell: (row) => row.skew, decimals: 0 },
      { heading: 'Left out', cell: (row) => row.leftOut.length, decimals: 0 },
    ]),
    tableOf('Strip by expiry', 'Net replicating strip, in contracts that the book is long', byExpiry, [
      ...SUB_BOOK,
      { heading: 'Expiry', cell: (row) => row.expiry },
      summed('Puts', (line) => (line.type === 'put' ? line.contracts : 0), 1),
      summed('Calls', (line) => (line.type === 'call' ? line.contracts : 0), 1),
      summed('Value at mid', (line) => line.value, 0),
    ]),
    tableOf('Strip', byStrike ? 'The strip by strike' : undefined, lines, [
      ...SUB_BOOK,
      { heading: 'Expiry', cell: (row) => row.expiry },
      { heading: 'Settles', cell: (row) => row.settlement },
      { heading: 'Strike', cell: (row) => row.strike, decimals: 2 },
      { heading: 'Type', cell: (row) => row.type },
      { heading: 'Contracts', cell: (row) => row.contracts, decimals: 2 },
      { heading: 'Value at mid', cell: (row) => row.value, decimals: 0 },
    ]),
  ];
}

const inPercent = (share: number | undefined): number | undefined =>
  share === undefined ? undefined : 100 * share;

export function scenarioTables(scenarios: readonly Scenarios[]): RiskTable[] {
  const rows = flattened(scenarios, ({ grid }) =>
    grid.vols.map((vol, row) => ({ vol, changes: grid.changes[row] })),
  );
  const bySpot = (scenarios.at(0)?.grid.spots ?? []).map((spot, at): Column<(typeof rows)[number]> => ({
    heading: `Spot ${signed(100 * spot, 2).replace(/\.?0+$/, '')}%`,
    cell: (row) => row.changes[at],
    decimals: 0,
  }));
  return [
    tableOf('Grid', 'Change in value by spot and volatility; the move of spot accrues as a return', rows, [
      ...SUB_BOOK,
      { heading: 'Vol pts', cell: (row) => row.vol, decimals: 1 },
      ...bySpot,
    ]),
    tableOf(
      'Shocks',
      'Shocks to skew and term structure',
      flattened(scenarios, ({ shocks }) => shocks),
      [
        ...SUB_BOOK,
        { heading: 'Shock', cell: (row) => row.name },
        { heading: 'Vol pts', cell: (row) => row.move },
        CHANGE,
      ],
    ),
    tableOf(
      'Replays',
      'Past days replayed',
      flattened(scenarios, ({ replays }) => replays),
      [
        ...SUB_BOOK,
        { heading: 'Day', cell: (row) => row.date },
        { heading: 'Spot %', cell: (row) => inPercent(row.spot), decimals: 2 },
        { heading: 'VIX %', cell: (row) => inPercent(row.vix), decimals: 1 },
        { heading: '30-day vol pts', cell: (row) => row.vol, decimals: 2 },
        CHANGE,
      ],
    ),
  ];
}

const CHANGES: Column<Partial<Change>>[] = [
  { heading: 'Opening', cell: (row) => row.opening, decimals: 0 },
  { heading: 'Closing', cell: (row) => row.closing, decimals: 0 },
  { heading: 'Cash', cell: (row) => row.cash, decimals: 0 },
  { heading: 'Change', cell: (row) => row.change, decimals: 0 },
  ...Object.entries(CAUSES).map(([cause, heading]): Column<Partial<Change>> => ({
    heading,
    cell: (row) => row[cause as Cause],
    decimals: 0,
  })),
];

export const explainTables = ({ from, to, rows, totals }: Explanation): RiskTable[] => [
  tableOf('Change by trade', `Change from ${from.date} to ${to.date}`, rows, [
    { heading: 'Trade', cell: (row) => row.id },
    CURRENCY,
    ...CHANGES,
    { heading: 'Status', cell: (row) => (row.error === undefined ? undefined : 'left out') },
  ]),
  tableOf('Change', 'Change by currency', totals, [CURRENCY, LEFT_OUT, ...CHANGES]),
];

/** Warnings and reasons, which a spreadsheet would otherwise lose. */
export const notesTable = (notes: readonly string[]): RiskTable =>
  tableOf('Notes', undefined, notes, [{ heading: 'Note', cell: (note) => note }]);
