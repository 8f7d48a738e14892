import type { MarketData } from '../../market/data.ts';
import type { IsoDate } from '../../time/date.ts';
import type { Settlement } from '../../time/moment.ts';

/** A listed expiry whose last fixing is known, and the days on which its strip was quoted. */
export interface HedgeableSwap {
  readonly underlying: string;
  readonly maturity: IsoDate;
  readonly settlement: Settlement;
  readonly starts: readonly IsoDate[];
}

/** The little of a snapshot that says what it can hedge. */
export interface MarketListing {
  readonly date: IsoDate;
  readonly expiries: readonly Omit<HedgeableSwap, 'starts'>[];
  /** The days with a level: of each series of closes, and of each chain that names its spot. */
  readonly spans: readonly { readonly symbol: string; readonly from: IsoDate; readonly to: IsoDate }[];
}

export function listingOf({ date, chains, closes }: MarketData): MarketListing {
  const expiries = chains.flatMap(({ underlying, quotes }) => {
    const listed = new Map(quotes.map((quote) => [quote.expiry + quote.settlement, quote]));
    return [...listed.values()]
      .filter(({ expiry }) => underlying !== 'VIX' && expiry > date)
      .map(({ expiry, settlement }) => ({ underlying, maturity: expiry, settlement }));
  });
  const spans = [
    ...Object.entries(closes).map(([symbol, { dates }]) => ({
      symbol,
      from: dates[0],
      to: dates[dates.length - 1],
    })),
    ...chains.flatMap(({ underlying, spot }) =>
      spot === undefined ? [] : { symbol: underlying, from: date, to: date },
    ),
  ];
  return { date, expiries, spans };
}

/** By rising maturity, the PM expiry after the AM. */
export function hedgeableSwaps(listings: readonly MarketListing[]): HedgeableSwap[] {
  const spans = listings.flatMap((listing) => listing.spans);
  const hasLevel = (symbol: string, date: IsoDate): boolean =>
    spans.some((span) => span.symbol === symbol && span.from <= date && date <= span.to);
  const swaps = new Map<string, HedgeableSwap>();
  for (const { date, expiries } of listings) {
    for (const listed of expiries) {
      if (!hasLevel(listed.underlying, listed.maturity)) continue;
      const key = `${listed.maturity} ${listed.settlement} ${listed.underlying}`;
      swaps.set(key, { ...listed, starts: [...new Set([...(swaps.get(key)?.starts ?? []), date])].sort() });
    }
  }
  return [...swaps].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, swap]) => swap);
}
