import { blackOutOfTheMoney, intrinsic } from '../../numerics/black.ts';
import { impliedDeviation } from '../../numerics/implied-vol.ts';
import type { CleanQuote, Slice } from '../market.ts';
import { type Entry, type Listing, midOf, pairByStrike, spreadOf, type StrikePair } from './listing.ts';

/** A slice with the asks of its zero-bid quotes, undiscounted, which cap its wings. */
export interface CleanSlice extends Slice {
  readonly caps: readonly { strike: number; ask: number }[];
}

export interface Carry {
  readonly forward: number;
  readonly discount: number;
  /** How far the forward may be off, as a share of itself. Time values in the money are no better known. */
  readonly doubt: number;
}

const FEWEST_QUOTES = 3;
/** The doubt in a forward from put-call parity. */
export const FORWARD_ERROR = 1e-4;

const deviationOf = (entry: Entry, vol: number, years: number): number =>
  vol * Math.sqrt(entry.years !== undefined && entry.years > 0 ? entry.years : years);

/** Undiscounted time value: by parity, the price of the strike's out-of-the-money option. */
export function timeValue(entry: Entry, quoted: number, years: number, carry: Carry): number {
  const { forward, discount } = carry;
  if (entry.type !== undefined) return quoted / discount - intrinsic(entry.type, forward, entry.strike);
  return forward * blackOutOfTheMoney(Math.log(entry.strike / forward), deviationOf(entry, quoted, years));
}

function toCleanQuote(entry: Entry, years: number, carry: Carry): CleanQuote | undefined {
  const { strike } = entry;
  const k = Math.log(strike / carry.forward);
  const bid = timeValue(entry, entry.bid ?? 0, years, carry);
  const ask = timeValue(entry, entry.ask ?? 0, years, carry);
  const quoted = (vol: number | null): number | undefined =>
    entry.type === undefined && vol ? deviationOf(entry, vol, years) : undefined;
  const low = impliedDeviation(k, bid / carry.forward, quoted(entry.bid));
  const high = impliedDeviation(k, ask / carry.forward, quoted(entry.ask) ?? low);
  if (low === undefined || high === undefined) return undefined;
  const root = Math.sqrt(years);
  return { strike, type: k < 0 ? 'put' : 'call', bid, ask, bidVol: low / root, askVol: high / root };
}

interface Sides {
  readonly outside: Entry | undefined;
  readonly inside: Entry | undefined;
}

const sidesOf = ({ strike, call, put }: StrikePair, forward: number): Sides =>
  strike < forward ? { outside: put, inside: call } : { outside: call, inside: put };

/** Where a call and a put disagree, the stale one is the further from the neighbouring strikes. */
function markStale(strikes: readonly Sides[], years: number, carry: Carry): void {
  const both = strikes.filter((sides) => sides.outside?.status === 'used');
  const value = (entry: Entry): number => timeValue(entry, midOf(entry), years, carry);
  both.forEach(({ outside, inside }, i) => {
    if (outside === undefined || inside?.status !== 'used') return;
    const slack = (spreadOf(outside) + spreadOf(inside)) / 2 / carry.discount;
    if (Math.abs(value(outside) - value(inside)) <= slack + carry.doubt * carry.forward) return;
    const [left, right] = [both[i - 1]?.outside, both[i + 1]?.outside];
    if (left === undefined || right === undefined) {
      inside.status = 'stale';
      return;
    }
    const share = (outside.strike - left.strike) / (right.strike - left.strike);
    const expected = value(left) + share * (value(right) - value(left));
    const outsideIsOff = Math.abs(value(outside) - expected) > 2 * Math.abs(value(inside) - expected);
    (outsideIsOff ? outside : inside).status = 'stale';
  });
}

/** One entry a strike: the out-of-the-money option, or by parity its European twin where that alone is sound. */
function choosePriced({ entries, years }: Listing, carry: Carry, american: boolean): Entry[] {
  const pairs = pairByStrike(entries, (entry) => entry.status !== 'duplicate');
  const strikes = pairs.map((pair) => sidesOf(pair, carry.forward));
  for (const { inside } of strikes) {
    if (inside?.status !== 'used') continue;
    const askedOver = timeValue(inside, inside.ask ?? 0, years, carry);
    if (askedOver < -carry.doubt * carry.forward) inside.status = 'below-intrinsic';
    else if (american) inside.status = 'in-the-money';
  }
  markStale(strikes, years, carry);
  const chosen: Entry[] = [];
  for (const { outside, inside } of strikes) {
    if (outside?.status === 'used') chosen.push(outside);
    if (inside?.status !== 'used') continue;
    const spokenFor = outside !== undefined && ['used', 'no-bid', 'excluded'].includes(outside.status);
    const bidOver = timeValue(inside, inside.bid ?? 0, years, carry);
    if (!spokenFor && bidOver > carry.doubt * carry.forward) chosen.push(inside);
    else inside.status = 'in-the-money';
  }
  return chosen;
}

/** Gives every entry its final status, and returns the slice unless too little is left. */
export function cleanListing(listing: Listing, carry: Carry, american: boolean): CleanSlice | undefined {
  const { expiry, settlement, years, entries } = listing;
  const { forward, discount } = carry;
  const chosen =
    entries[0].type === undefined
      ? entries.filter((entry) => entry.status === 'used')
      : choosePriced(listing, carry, american);
  const quotes: CleanQuote[] = [];
  for (const entry of chosen) {
    const quote = toCleanQuote(entry, years, carry);
    if (quote === undefined) entry.status = 'no-volatility';
    else quotes.push(quote);
  }
  if (quotes.length < FEWEST_QUOTES) {
    for (const entry of chosen) if (entry.status === 'used') entry.status = 'too-few';
    return undefined;
  }
  const caps = entries
    .filter(({ status, type, strike }) => status === 'no-bid' && !(type && intrinsic(type, forward, strike)))
    .map((entry) => ({ strike: entry.strike, ask: timeValue(entry, entry.ask ?? 0, years, carry) }));
  return { expiry, settlement, years, forward, discount, quotes, caps };
}
