import type { Series } from './series.ts';

interface Quoted {
  bidVol: number;
  askVol: number;
  inside: boolean;
}

/** Bid and ask as bars, red where a fit misses them. */
export function spreadSeries<Quote extends Quoted>(
  quotes: readonly Quote[],
  x: (quote: Quote) => number,
  /** Subtracted from both, to draw the spread around a fit. */
  base: (quote: Quote) => number = () => 0,
): Series[] {
  const bars = (name: string, colour: 'grey' | 'red', inside: boolean): Series => ({
    name,
    colour,
    kind: 'spreads',
    points: quotes
      .filter((quote) => quote.inside === inside)
      .map((quote) => ({ x: x(quote), low: quote.bidVol - base(quote), high: quote.askVol - base(quote) })),
  });
  return [bars('Bid and ask', 'grey', true), bars('Bid and ask, missed', 'red', false)];
}
