import type { OptionType } from '../../numerics/black.ts';
import type { IsoDate } from '../../time/date.ts';
import { type Moment, type Settlement, yearsUntil } from '../../time/moment.ts';
import { fromPoints } from '../../units.ts';
import type { Chain, PriceQuote, VolQuote } from '../data.ts';
import type { QuoteStatus } from './status.ts';

/** One quote on its way through cleaning. `used` means that nothing is known against it yet. */
export interface Entry {
  /** Its place in the chain. */
  readonly index: number;
  readonly strike: number;
  /** A volatility quote has none: it stands for the out-of-the-money option. */
  readonly type: OptionType | undefined;
  /** Prices, or decimal volatilities. */
  readonly bid: number | null;
  readonly ask: number | null;
  /** The file's own time to expiry. */
  readonly years?: number;
  /** Whether it has a sound bid and ask on its face, whatever cleaning finds later. */
  readonly twoSided: boolean;
  status: QuoteStatus;
}

/** The quotes of one expiry, by rising strike. */
export interface Listing {
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
  readonly years: number;
  readonly entries: Entry[];
  /** The forward that a chain of volatilities states. */
  statedForward?: number;
}

export interface StrikePair {
  readonly strike: number;
  call?: Entry;
  put?: Entry;
}

export const expiryName = (of: { expiry: IsoDate; settlement: Settlement }): string =>
  of.settlement === 'AM' ? `${of.expiry} AM` : of.expiry;

/** A listing, and the chain that its entries point into. */
export interface Listed {
  readonly chain: Chain | undefined;
  readonly listing: Listing;
}

/** Of two listings of one expiry. An edit leaves the other quotes the very same objects, in the same places. */
export const sameQuotes = (a: Listed, b: Listed): boolean =>
  a.chain?.exercise === b.chain?.exercise &&
  a.listing.years === b.listing.years &&
  a.listing.entries.length === b.listing.entries.length &&
  a.listing.entries.every(({ index }) => a.chain?.quotes[index] === b.chain?.quotes[index]);

export const spreadOf = (entry: Entry): number => (entry.ask ?? 0) - (entry.bid ?? 0);
export const midOf = (entry: Entry): number => ((entry.bid ?? 0) + (entry.ask ?? 0)) / 2;

function screen(bid: number, ask: number): QuoteStatus {
  if (ask <= 0) return bid > 0 ? 'no-ask' : 'withdrawn';
  if (bid > ask) return 'crossed';
  return bid > 0 ? 'used' : 'no-bid';
}

function toEntry(quote: PriceQuote | VolQuote, index: number, expired: boolean): Entry {
  const isPrice = 'type' in quote;
  const bid = isPrice ? quote.bid : quote.bidVol && fromPoints(quote.bidVol);
  const ask = isPrice ? quote.ask : quote.askVol && fromPoints(quote.askVol);
  const status = expired ? 'expired' : quote.excluded ? 'excluded' : screen(bid ?? 0, ask ?? 0);
  const type = isPrice ? quote.type : undefined;
  return {
    index,
    strike: quote.strike,
    type,
    bid,
    ask,
    years: isPrice ? undefined : quote.years,
    twoSided: status === 'used',
    status,
  };
}

const RANK: Partial<Record<QuoteStatus, number>> = { used: 0, 'no-bid': 1 };
const sideOf = (entry: Entry): number => (entry.type === 'put' ? 1 : 0);

/** Of quotes on one option, a two-sided one comes first, and then the tightest. */
const byStrikeThenQuality = (a: Entry, b: Entry): number =>
  a.strike - b.strike ||
  sideOf(a) - sideOf(b) ||
  (RANK[a.status] ?? 2) - (RANK[b.status] ?? 2) ||
  spreadOf(a) - spreadOf(b);

function markDuplicates(entries: Entry[]): void {
  entries.sort(byStrikeThenQuality);
  for (let i = 1; i < entries.length; i++) {
    const entry = entries[i];
    const repeats = entries[i - 1].strike === entry.strike && entries[i - 1].type === entry.type;
    if (repeats && entry.status !== 'excluded' && entry.status !== 'expired') entry.status = 'duplicate';
  }
}

/** Sorts a chain into expiries, AM before PM, and sets aside what is wrong on its face. */
export function listQuotes(chain: Chain, now: Moment): Listing[] {
  const listings = new Map<string, Listing>();
  let listing: Listing | undefined;
  chain.quotes.forEach((quote, index) => {
    const { expiry, settlement } = quote;
    if (listing?.expiry !== expiry || listing.settlement !== settlement) {
      const key = expiry + settlement;
      listing = listings.get(key) ?? {
        expiry,
        settlement,
        years: yearsUntil(now, expiry, settlement),
        entries: [],
      };
      listings.set(key, listing);
    }
    listing.entries.push(toEntry(quote, index, listing.years <= 0));
    if ('forward' in quote) listing.statedForward ??= quote.forward;
  });
  for (const { entries } of listings.values()) markDuplicates(entries);
  return [...listings].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, each]) => each);
}

/** The best call and put of each strike, of those that pass the test. */
export function pairByStrike(entries: readonly Entry[], passes: (entry: Entry) => boolean): StrikePair[] {
  const pairs: StrikePair[] = [];
  for (const entry of entries) {
    if (entry.type === undefined || !passes(entry)) continue;
    if (pairs.at(-1)?.strike !== entry.strike) pairs.push({ strike: entry.strike });
    pairs[pairs.length - 1][entry.type] ??= entry;
  }
  return pairs;
}
