import { PRODUCT_NAMES, type Trade } from '../../products/trade.ts';

export interface TradeColumn {
  readonly heading: string;
  readonly cell: (trade: Trade) => string | number | undefined;
  readonly decimals?: number;
}

const term = (heading: string, field: string, decimals?: number): TradeColumn => ({
  heading,
  cell: (trade) => (trade as unknown as Record<string, string | number | undefined>)[field],
  decimals,
});

/** The terms by which a user checks that imported trades were understood. */
export const TRADE_COLUMNS: readonly TradeColumn[] = [
  term('Id', 'id'),
  {
    heading: 'Product',
    cell: (trade) => PRODUCT_NAMES[trade.product] + ('type' in trade ? ` (${trade.type})` : ''),
  },
  { heading: 'Side', cell: ({ side = 'long' }) => side },
  term('Underlying', 'underlying'),
  term('Start', 'start'),
  term('Maturity', 'maturity'),
  term('Strike', 'strike', 2),
  term('Cap', 'cap', 2),
  term('Lower', 'lower', 2),
  term('Upper', 'upper', 2),
  term('Vega notional', 'vegaNotional', 0),
  term('Variance notional', 'varianceNotional', 2),
  term('Notional', 'notional', 0),
  term('Quantity', 'quantity', 2),
  term('Currency', 'currency'),
];
