/** What became of a quote, in the words that the grid shows. */
export const QUOTE_STATUS = {
  used: 'In the fit',
  'in-the-money': 'In the money: options out of the money are fitted',
  excluded: 'Excluded by you',
  expired: 'Expired',
  duplicate: 'Duplicate of a better quote',
  crossed: 'Crossed: the bid is above the ask',
  withdrawn: 'Withdrawn: no bid and no ask',
  'no-bid': 'Zero bid: the ask only caps the wing',
  'no-ask': 'No ask',
  'below-intrinsic': 'Below intrinsic value',
  'no-volatility': 'No volatility gives this price',
  stale: 'Stale against put-call parity',
  'no-forward': 'No forward for this expiry',
  'too-few': 'Too few usable quotes at this expiry',
} as const;

export type QuoteStatus = keyof typeof QUOTE_STATUS;
