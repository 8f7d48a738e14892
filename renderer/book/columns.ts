import type { ColDef } from 'ag-grid-community';
import type { Greeks } from '#core/pricing/result.ts';
import { counted, isFigure, signed, whole } from '../shared/format.ts';
import { numberColumn } from '../shared/grid/columns.ts';

/** A gain or a loss, in whole units of currency. */
export const changeColumn = <Row>(
  header: string,
  value: (row: Row) => number | undefined,
  more?: ColDef<Row>,
): ColDef<Row> =>
  numberColumn(header, value, (change) => signed(change, 0), {
    minWidth: 84,
    cellClassRules: {
      good: ({ value: change }) => change >= 0.5,
      bad: ({ value: change }) => change <= -0.5,
    },
    ...more,
  });

export const greekColumns = <Row>(of: (row: Row) => Partial<Greeks> | undefined): ColDef<Row>[] => [
  numberColumn<Row>('Delta /pt', (row) => of(row)?.delta, 1, { minWidth: 70 }),
  numberColumn<Row>('Gamma /pt²', (row) => of(row)?.gamma, 3, { minWidth: 70 }),
  numberColumn<Row>('Vega /vol pt', (row) => of(row)?.vega, 0, { minWidth: 80 }),
  numberColumn<Row>('Theta /day', (row) => of(row)?.theta, 0, { minWidth: 70 }),
  numberColumn<Row>('Rho /1%', (row) => of(row)?.rho, 0, { minWidth: 70 }),
];

/** An amount, or else why there is none, written across so many columns. */
export const amountOrReason = <Row extends { error?: string }>(
  header: string,
  value: (row: Row) => number | undefined,
  span: number,
): ColDef<Row> => ({
  ...numberColumn(header, value, 0, { minWidth: 92 }),
  valueGetter: ({ data }) => data && (data.error === undefined ? value(data) : `Left out. ${data.error}`),
  valueFormatter: ({ value: cell }) => (isFigure(cell) ? whole(cell) : (cell ?? '')),
  // Trades that are left out sort together.
  comparator: (a, b) => (isFigure(a) ? a : -Number.MAX_VALUE) - (isFigure(b) ? b : -Number.MAX_VALUE),
  colSpan: ({ data }) => (data?.error === undefined ? 1 : span),
  tooltipValueGetter: ({ data }) => data?.error,
  cellClassRules: { 'book-reason': ({ data }) => data?.error !== undefined },
});

export const countOf = (counts: number, leftOut: number): string =>
  `${counted(counts, 'trade')}${leftOut > 0 ? `, ${whole(leftOut)} left out` : ''}`;
