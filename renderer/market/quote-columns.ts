import type { ColDef, ColGroupDef } from 'ag-grid-community';
import type { ExpiryView, QuoteCell, QuoteGridRow as Row } from '#core/market/views.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { expiryId } from './state.ts';

export const SIDES = ['call', 'put'] as const;
export type Side = (typeof SIDES)[number];

/** What a column of one side is for, kept in its `context`. */
export interface Role {
  side: Side;
  edits?: 'bid' | 'ask' | 'excluded';
}

const isNormal = ({ status }: QuoteCell): boolean => status === 'used' || status === 'in-the-money';

/** Why a strike's quotes were left out; of a sound strike, which side is fitted. */
function statusOf(row: Row): string {
  const quoted = SIDES.flatMap((side) => (row[side] ? [{ side, cell: row[side] }] : []));
  const faulty = quoted.filter(({ cell }) => !isNormal(cell));
  const fitted = quoted.find(({ cell }) => cell.status === 'used');
  const named = (side: Side): string => (side === 'call' ? 'Call' : 'Put');
  if (faulty.length === 2 && faulty[0].cell.reason === faulty[1].cell.reason) return faulty[0].cell.reason;
  const notes = faulty.map(
    ({ side, cell }) => `${named(side)}: ${cell.reason[0].toLowerCase()}${cell.reason.slice(1)}`,
  );
  if (fitted) notes.unshift(`${named(fitted.side)} ${fitted.cell.inside ? 'fitted' : 'missed by the fit'}`);
  return notes.join('. ') || 'In the money';
}

const toneOf = (row: Row | undefined): string => {
  const cells = SIDES.flatMap((side) => row?.[side] ?? []);
  if (cells.some(({ status, inside }) => status === 'used' && !inside)) return 'bad';
  return cells.every((cell) => isNormal(cell) || cell.status === 'no-bid') ? 'muted' : 'warn';
};

function sideColumns(side: Side, quotedAs: ExpiryView['quotedAs']): ColGroupDef<Row> {
  const figure = (
    header: string,
    field: 'bid' | 'ask' | 'bidVol' | 'askVol' | 'fit',
    edits?: Role['edits'],
  ): ColDef<Row> =>
    numberColumn<Row>(header, (row) => row[side]?.[field], 2, {
      colId: `${side}.${field}`,
      minWidth: field.endsWith('Vol') ? 52 : 64,
      context: { side, edits } satisfies Role,
      editable: ({ data }) => edits !== undefined && Boolean(data?.[side]),
      cellEditorParams: { useFormatter: false },
      cellClassRules: {
        muted: ({ data }) => data?.[side]?.status !== 'used',
        bad: ({ data }) => field === 'fit' && data?.[side]?.status === 'used' && !data[side].inside,
        'quote-in-the-money': ({ data }) => data?.[side]?.status === 'in-the-money',
        'quote-excluded': ({ data }) => field !== 'fit' && data?.[side]?.status === 'excluded',
        'quote-edited': ({ data }) => edits !== undefined && data?.[side]?.edited === true,
      },
    });
  const inPrices = quotedAs === 'prices';
  const use = textColumn<Row>('Use', (row) => row[side] && (row[side].status === 'excluded' ? 'no' : 'yes'), {
    colId: `${side}.use`,
    headerTooltip: 'Click, or press Delete, to exclude a quote or take it back',
    context: { side, edits: 'excluded' } satisfies Role,
    flex: 0,
    width: 38,
    minWidth: 38,
    filter: false,
    cellClass: ({ value }) =>
      value && ['quote-use', 'ag-allow-overflow', ...(value === 'yes' ? ['quote-used'] : [])],
  });
  return {
    headerName: side === 'call' ? 'Calls' : 'Puts',
    marryChildren: true,
    children: [
      use,
      figure('Bid', 'bid', inPrices ? 'bid' : undefined),
      figure('Fit', 'fit'),
      figure('Ask', 'ask', inPrices ? 'ask' : undefined),
      figure('Bid %', 'bidVol', inPrices ? undefined : 'bid'),
      figure('Ask %', 'askVol', inPrices ? undefined : 'ask'),
    ],
  };
}

export const quoteColumns = (
  quotedAs: ExpiryView['quotedAs'],
  withExpiry: boolean,
  strikeDecimals: number,
): (ColDef<Row> | ColGroupDef<Row>)[] => [
  textColumn<Row>('Expiry', expiryId, { hide: !withExpiry, minWidth: 120 }),
  sideColumns('call', quotedAs),
  numberColumn<Row>('Strike', ({ strike }) => strike, strikeDecimals, {
    cellClassRules: { 'quote-strike': () => true },
    minWidth: 60,
  }),
  numberColumn<Row>('Fit %', ({ fitVol }) => fitVol, 2, {
    cellClassRules: { 'quote-strike': () => true },
    minWidth: 54,
  }),
  sideColumns('put', quotedAs),
  textColumn<Row>('Status', statusOf, {
    flex: 4,
    minWidth: 130,
    cellClassRules: Object.fromEntries(
      ['bad', 'warn', 'muted'].map((tone) => [tone, ({ data }: { data?: Row }) => toneOf(data) === tone]),
    ),
  }),
];
