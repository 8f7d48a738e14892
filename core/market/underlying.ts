import { Refusal } from '../refusal.ts';
import { type Curve, forwardThrough, impliedYield } from './curves.ts';
import { chainOf, type MarketData } from './data.ts';
import type { Latest } from './lazy.ts';
import { type Carry, cleanListing, type CleanSlice, FORWARD_ERROR } from './quotes/clean.ts';
import { expiryName, type Listed, type Listing, sameQuotes } from './quotes/listing.ts';
import { parityForward, parityPoints } from './quotes/parity.ts';
import { findSpot } from './spot.ts';

export const VIX = 'VIX';
/** The symbols whose volatility the VIX measures. */
export const ON_THE_VIX: readonly string[] = ['SPX', 'SPXW', 'SPY', 'XSP', 'ES', VIX];

/** A listing after cleaning. It has no carry where no forward is known, and no slice where too little is left. */
export interface Expiry {
  readonly listing: Listing;
  readonly carry: Carry | undefined;
  readonly slice: CleanSlice | undefined;
}

/** What the files say of one symbol, before any smile is fitted. */
export interface Underlying {
  readonly spot: number | undefined;
  readonly forward: Curve | undefined;
  readonly expiries: readonly Expiry[];
  readonly slices: readonly CleanSlice[];
  readonly warnings: readonly string[];
}

const isLive = (listing: Listing): boolean => listing.entries.some((entry) => entry.status === 'used');

/** Names the first few expiries, for a warning. */
export function nameExpiries(expiries: readonly Pick<Listing, 'expiry' | 'settlement'>[]): string {
  const named = expiries.slice(0, 3).map(expiryName).join(', ');
  return expiries.length > 3 ? `${named} and ${expiries.length - 3} more` : named;
}

/** All that decides what becomes of an expiry's quotes. */
export interface Cleaning extends Listed {
  readonly carry: Carry | undefined;
}

export const sameCleaning = (a: Cleaning, b: Cleaning): boolean =>
  a.carry?.forward === b.carry?.forward &&
  a.carry?.discount === b.carry?.discount &&
  a.carry?.doubt === b.carry?.doubt &&
  sameQuotes(a, b);

function cleanExpiry({ chain, listing, carry }: Cleaning): Expiry {
  if (carry) return { listing, carry, slice: cleanListing(listing, carry, chain?.exercise === 'american') };
  for (const entry of listing.entries) if (entry.status === 'used') entry.status = 'no-forward';
  return { listing, carry, slice: undefined };
}

/** The doubt in a forward made from spot and an unknown carry: this much, and the second more each year. */
const SPOT_DOUBT = 0.01;
const CARRY_DOUBT = 0.06;

const DIVIDEND_DISAGREEMENT = 0.005;
const FUTURE_DISAGREEMENT = 0.02;

export function readUnderlying(
  data: MarketData,
  symbol: string,
  listings: readonly Listing[],
  discount: Curve,
  cleaned: Latest<Cleaning, Expiry>,
): Underlying {
  const chain = chainOf(data, symbol);
  const american = chain?.exercise === 'american';
  const quoted = listings.map((listing) =>
    listing.years > 0
      ? (listing.statedForward ?? parityForward(parityPoints(listing), discount(listing.years), american))
      : undefined,
  );
  const points = listings.flatMap(({ years }, i) =>
    quoted[i] === undefined ? [] : { years, forward: quoted[i] },
  );

  // The VIX cannot be held, so no carry ties its futures to spot or to one another.
  const carried = symbol !== VIX;
  const spot = findSpot(data, symbol, carried ? points : [], discount);
  const warnings = [...spot.warnings];
  const givenYield = symbol === data.underlying ? data.dividendYield : undefined;
  const parityYield = impliedYield(points, discount);
  const start = spot.level === undefined ? [] : [{ years: 0, forward: spot.level }];
  const forward =
    start.length > 0
      ? forwardThrough([...start, ...points], discount, givenYield ?? parityYield ?? 0)
      : undefined;

  const standIn = ({ years, expiry }: Listing): number | undefined => {
    if (years <= 0) return undefined;
    return carried ? forward?.(years) : data.vixFutures?.[expiry];
  };
  const knowsCarry = !carried || (givenYield !== undefined && data.rate !== undefined);
  const unquoted = listings.filter((listing, i) => quoted[i] === undefined && isLive(listing));
  if (carried && forward !== undefined && unquoted.length > 0) {
    warnings.push(
      `Put-call parity gives no ${symbol} forward for ${nameExpiries(unquoted)}, so spot and carry stand in.${knowsCarry ? '' : ' Load both calls and puts, or give rate and dividendYield.'}`,
    );
  }
  const expiries = listings.map((listing, i) => {
    const { years } = listing;
    const level = quoted[i] ?? standIn(listing);
    const doubt = quoted[i] !== undefined || knowsCarry ? FORWARD_ERROR : SPOT_DOUBT + CARRY_DOUBT * years;
    const carry = level === undefined ? undefined : { forward: level, discount: discount(years), doubt };
    return cleaned.of(`${symbol} ${expiryName(listing)}`, { chain, listing, carry }, cleanExpiry);
  });
  const only = listings.at(0)?.entries[0].type;
  if (only && listings.every(({ entries }) => entries.every(({ type }) => type === only)) && !knowsCarry) {
    warnings.push(
      `The ${symbol} chain has only ${only}s, so half of each smile is extrapolated and a variance swap may be several points off.`,
    );
  }
  if (american) {
    warnings.push(
      `${symbol} options are American. Only those out of the money are fitted, as if European, which overstates long-dated volatilities a little.`,
    );
  }
  if (
    carried &&
    givenYield !== undefined &&
    Math.abs(givenYield - (parityYield ?? givenYield)) > DIVIDEND_DISAGREEMENT
  ) {
    warnings.push(
      'The dividend yield given differs from that in the options, whose forwards are used up to their last expiry.',
    );
  }
  const overruled = expiries.filter(
    ({ listing, carry }) =>
      !carried &&
      carry &&
      Math.abs((data.vixFutures?.[listing.expiry] ?? carry.forward) / carry.forward - 1) >
        FUTURE_DISAGREEMENT,
  );
  if (overruled.length > 0) {
    warnings.push(
      `The VIX futures given for ${nameExpiries(overruled.map(({ listing }) => listing))} differ by over 2% from those in the options. Check that both are of the same moment.`,
    );
  }
  const slices = expiries.flatMap(({ slice }) => slice ?? []);
  return { spot: spot.level, forward, expiries, slices, warnings };
}

/** Why a symbol has no smiles, and what to load. */
export function noQuotesRefusal(symbol: string, expiries: readonly Expiry[]): Refusal {
  if (expiries.length === 0) {
    return new Refusal(
      `There are no ${symbol} options in this market. Load a chain, or give flatVol in a market file or the marks.`,
    );
  }
  const live = expiries.filter(({ listing }) => listing.years > 0);
  if (live.length === 0) {
    return new Refusal(
      `Every ${symbol} option has expired by the valuation date. Check the date, or load a later chain.`,
    );
  }
  if (live.some(({ listing }) => listing.entries.some((entry) => entry.status === 'no-forward'))) {
    return new Refusal(
      `The ${symbol} chain gives no forward: no strike has a bid on both its call and its put. Give spot in a market file or the marks.`,
    );
  }
  return new Refusal(
    `No ${symbol} expiry has three strikes with a bid and an ask. Load quotes taken while the market was open.`,
  );
}
