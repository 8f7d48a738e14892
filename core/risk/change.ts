/** What a change in value is put down to, in the order in which it is shown. */
export const CAUSES = {
  realised: 'Realised variance',
  implied: 'Implied volatility',
  spot: 'Spot',
  time: 'Time',
  rates: 'Rates',
  newTrades: 'New trades',
  remainder: 'Remainder',
} as const;
export type Cause = keyof typeof CAUSES;

/** `change` is `closing` + `cash` − `opening`, and the sum of the causes. `cash` is what the holder was paid. */
export type Change = Record<'opening' | 'closing' | 'cash' | 'change' | Cause, number>;

export const NO_CHANGE: Readonly<Change> = {
  opening: 0,
  closing: 0,
  cash: 0,
  change: 0,
  realised: 0,
  implied: 0,
  spot: 0,
  time: 0,
  rates: 0,
  newTrades: 0,
  remainder: 0,
};

export const CHANGE_FIELDS = Object.keys(NO_CHANGE) as (keyof Change)[];
