import type { ColDef } from 'ag-grid-community';
import { PRODUCT_NAMES } from '#core/products/trade.ts';
import type { BlotterRow } from '#core/risk/blotter.ts';
import type { Total } from '#core/risk/totals.ts';
import { fixed, shortDate } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { amountOrReason, countOf, greekColumns } from './columns.ts';

/** A trade, or the total of a currency beneath the trades. */
export type Line = Pick<BlotterRow, 'id' | 'currency'> &
  Partial<Omit<BlotterRow, 'greeks'>> & {
    readonly greeks?: Partial<BlotterRow['greeks']>;
    readonly total?: Total;
  };

export const totalLine = (total: Total): Line => ({
  id: `Total ${total.currency}`,
  currency: total.currency,
  presentValue: total.priced > 0 ? total.presentValue : undefined,
  greeks: total.priced > 0 ? total : undefined,
  total,
});

function flagsOf({ due = [], total }: Line): string {
  if (total && total.underlyings.length > 1) return 'Delta by underlying';
  return due
    .map(({ kind, text, date }) => (kind === 'terms' ? text : `${text} ${shortDate(date).slice(0, -3)}`))
    .join(', ');
}

function productOf({ product, type, total }: Line): string | undefined {
  if (total) return countOf(total.priced, total.leftOut);
  return product && PRODUCT_NAMES[product].replace('option', type ?? 'option');
}

const SIDES = { long: 'Long', short: 'Short' };

export const blotterColumns = (isSimulated: boolean): ColDef<Line>[] => [
  textColumn<Line>('Trade', ({ id }) => id, { minWidth: 130, flex: 1.6 }),
  textColumn<Line>('Product', productOf, {
    minWidth: 126,
    flex: 2.8,
    cellClassRules: { bad: ({ data }) => (data?.total?.leftOut ?? 0) > 0 },
  }),
  textColumn<Line>('On', ({ underlying, total }) => underlying ?? total?.underlyings.join(', '), {
    minWidth: 44,
    flex: 0.5,
  }),
  textColumn<Line>('Side', ({ side }) => side && SIDES[side], { minWidth: 46, flex: 0.5 }),
  numberColumn<Line>('Size', ({ size }) => size, 0, {
    minWidth: 70,
    headerTooltip: 'The vega notional, or else the notional or the quantity',
  }),
  numberColumn<Line>('Strike', ({ strike }) => strike, 2, { minWidth: 66 }),
  textColumn<Line>('Maturity', ({ maturity }) => maturity, { minWidth: 94 }),
  textColumn<Line>('Due', flagsOf, {
    minWidth: 84,
    flex: 1.2,
    cellClassRules: { warn: ({ data }) => !data?.total, muted: ({ data }) => data?.total !== undefined },
  }),
  textColumn<Line>('Ccy', ({ currency }) => currency, { minWidth: 42, flex: 0.5 }),
  amountOrReason<Line>('Present value', ({ presentValue }) => presentValue, isSimulated ? 9 : 8),
  numberColumn<Line>('Fair strike', ({ fairStrike }) => fairStrike, 2, { flex: 0.8, minWidth: 50 }),
  ...(isSimulated
    ? [
        numberColumn<Line>(
          'Standard error',
          ({ standardError }) => standardError,
          (error) => fixed(error, error < 1 ? 3 : 0),
          {
            headerTooltip: 'Of the fair strike where there is one, and otherwise of the present value',
            minWidth: 62,
          },
        ),
      ]
    : []),
  numberColumn<Line>('Realised (%)', ({ realisedVol }) => realisedVol, 2, { flex: 0.8, minWidth: 60 }),
  ...greekColumns<Line>(({ greeks }) => greeks),
];
