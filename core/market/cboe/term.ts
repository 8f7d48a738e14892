import { intrinsic, type OptionType } from '../../numerics/black.ts';
import { MINUTES_PER_YEAR } from '../../time/moment.ts';
import { timeValue } from '../quotes/clean.ts';
import { type Entry, expiryName } from '../quotes/listing.ts';
import type { Expiry } from '../underlying.ts';
import type { VixContribution, VixTerm } from '../views.ts';

interface Quote {
  readonly bid: number;
  readonly ask: number;
  readonly mid: number;
}

interface Strike {
  readonly strike: number;
  call?: Quote;
  put?: Quote;
}

type Counted = Pick<VixContribution, 'strike' | 'type' | 'mid'>;

export interface Term {
  readonly figures: Omit<VixTerm, 'weight'>;
  readonly warnings: string[];
}

/** Cboe takes quotes at face value. Only those that are no quote at all drop out before the strip is counted. */
const isQuote = ({ status, bid, ask }: Entry): boolean =>
  !['excluded', 'duplicate', 'crossed', 'no-ask'].includes(status) && (bid !== null || ask !== null);

function toStrikes({ listing, carry }: Expiry): Strike[] {
  const strikes: Strike[] = [];
  const quoteOf = (bid: number, ask: number): Quote => ({ bid, ask, mid: (bid + ask) / 2 });
  for (const entry of listing.entries.filter(isQuote)) {
    const { strike, type } = entry;
    if (strikes.at(-1)?.strike !== strike) strikes.push({ strike });
    const at = strikes[strikes.length - 1];
    if (type !== undefined) at[type] = quoteOf(entry.bid ?? 0, entry.ask ?? 0);
    else if (carry) {
      const price = (side: OptionType, vol: number | null): number =>
        vol
          ? carry.discount *
            (timeValue(entry, vol, listing.years, carry) + intrinsic(side, carry.forward, strike))
          : 0;
      for (const side of ['call', 'put'] as const)
        at[side] = quoteOf(price(side, entry.bid), price(side, entry.ask));
    }
  }
  return strikes;
}

/** Going out from K₀, zero bids are skipped, and two in a row end the count. `beyond` is what that leaves out. */
function countWing(outwards: readonly Strike[], type: OptionType): { counted: Counted[]; beyond: Counted[] } {
  const wing = { counted: [] as Counted[], beyond: [] as Counted[] };
  let [zeros, stopped] = [0, false];
  for (const { strike, [type]: quote } of outwards) {
    if (!quote) continue;
    zeros = quote.bid > 0 ? 0 : zeros + 1;
    stopped ||= zeros === 2;
    if (zeros === 0) wing[stopped ? 'beyond' : 'counted'].push({ strike, type, mid: quote.mid });
  }
  return wing;
}

function weigh(counted: readonly Counted[], discount: number): VixContribution[] {
  return counted.map((option, i) => {
    const [below, above] = [Math.max(i - 1, 0), Math.min(i + 1, counted.length - 1)];
    const deltaK = (counted[above].strike - counted[below].strike) / (above - below);
    return { ...option, deltaK, contribution: ((deltaK / option.strike ** 2) * option.mid) / discount };
  });
}

/** The strip is cut short when the bids beyond its end would add this share to its variance. */
const MATERIAL = 0.02;

/** One expiry's variance by Cboe's formula; undefined where its bids do not make a strip. */
export function cboeTerm(expiry: Expiry, discount: number): Term | undefined {
  const { listing } = expiry;
  const { years } = listing;
  const strikes = toStrikes(expiry);
  const pairs = strikes.flatMap(({ strike, call, put }) =>
    call && put && call.bid > 0 && put.bid > 0
      ? { strike, gap: call.mid - put.mid, mid: (call.mid + put.mid) / 2 }
      : [],
  );
  if (pairs.length === 0) return undefined;
  const closest = pairs.reduce((best, pair) =>
    Math.abs(pair.gap) < Math.abs(best.gap) - 1e-9 ? pair : best,
  );
  const forward = closest.strike + closest.gap / discount;
  const centre = pairs.findLast(({ strike }) => strike <= forward + 1e-9);
  if (!centre) return undefined;
  const k0 = centre.strike;
  const puts = countWing(strikes.filter(({ strike }) => strike < k0).reverse(), 'put');
  const calls = countWing(
    strikes.filter(({ strike }) => strike > k0),
    'call',
  );
  const strip = (below: Counted[], above: Counted[]): VixContribution[] =>
    weigh([...[...below].reverse(), { strike: k0, type: 'both', mid: centre.mid }, ...above], discount);
  const varianceOf = (options: readonly VixContribution[]): number =>
    (2 * options.reduce((sum, { contribution }) => sum + contribution, 0) - (forward / k0 - 1) ** 2) / years;
  if (puts.counted.length + calls.counted.length === 0) return undefined;
  const contributions = strip(puts.counted, calls.counted);
  const variance = varianceOf(contributions);

  const name = expiryName(listing);
  const warnings: string[] = [];
  const whole = varianceOf(strip([...puts.counted, ...puts.beyond], [...calls.counted, ...calls.beyond]));
  if (whole > 0 && whole - variance > MATERIAL * whole) {
    const [low, high] = [contributions[0].strike, contributions[contributions.length - 1].strike];
    warnings.push(
      `Zero or withdrawn bids cut the strip of ${name} short, to strikes ${low} to ${high}. It leaves out ${Math.round(100 * Math.min(1 - variance / whole, 1))}% of the variance in the bids, so the index is too low.`,
    );
  } else if (puts.counted.length === 0 || calls.counted.length === 0) {
    warnings.push(`The strip of ${name} has bids on one side of K₀ only, so the index is too low.`);
  }
  const listedK0 = listing.entries.findLast(({ strike }) => strike <= forward)?.strike ?? k0;
  if (listedK0 > k0) {
    warnings.push(
      `Strike ${listedK0} of ${name} lacks a bid on its call or its put, so K₀ is ${k0}, the next strike down with both.`,
    );
  }
  const figures = {
    expiry: listing.expiry,
    settlement: listing.settlement,
    minutes: Math.round(years * MINUTES_PER_YEAR),
    rate: Math.log(1 / discount) / years,
    forward,
    k0,
    variance,
    strikes: contributions.length,
    contributions,
  };
  return { figures, warnings };
}
