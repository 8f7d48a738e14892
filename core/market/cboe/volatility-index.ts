import { Refusal } from '../../refusal.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { DAYS_PER_YEAR, MINUTES_PER_DAY } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import { chainOf } from '../data.ts';
import { expiryName } from '../quotes/listing.ts';
import { type Expiry, noQuotesRefusal } from '../underlying.ts';
import type { VixIndex } from '../views.ts';
import { annualised, surfaceOf } from '../views/fitted.ts';
import { type Choice, chooseExpiries } from './expiries.ts';
import { cboeTerm, type Term } from './term.ts';

/** An expiry with no bids is passed over only for one within this multiple of the tenor. */
const FURTHEST_STAND_IN = 2;
/** Cboe's sum and the surface differ by less than this share where strikes are many and reach far. */
const ORDINARY_GAP = 0.05;

const named = (expiries: readonly Expiry[]): string =>
  expiries.map(({ listing }) => expiryName(listing)).join(' and ');

function describe({ expiries, brackets, standard }: Choice, days: number): string[] {
  if (standard) return [];
  if (expiries.length === 1) {
    return [
      `The chain has one expiry, ${named(expiries)}, whose variance stands for ${days} days without interpolation.`,
    ];
  }
  if (!brackets)
    return [
      `No two expiries lie either side of ${days} days, so the index is extrapolated from ${named(expiries)}.`,
    ];
  const rule =
    days === VIX_DAYS
      ? "in Cboe's window of 23 to 37 days"
      : `of the kind that Cboe takes either side of ${days} days`;
  return [`There is no pair of expiries ${rule}, so the nearest bracket is used: ${named(expiries)}.`];
}

function findTerms(market: QuotedMarket, days: number): { terms: Term[]; warnings: string[] } {
  const live = market.expiries().filter(({ listing }) => listing.years > 0);
  if (live.length === 0) throw noQuotesRefusal(market.underlying, market.expiries());
  const termOf = (expiry: Expiry): Term | undefined =>
    cboeTerm(expiry, market.discount(expiry.listing.years));
  let choice = chooseExpiries(live, days);
  const warnings: string[] = [];
  const unquoted = choice.expiries.filter((expiry) => !termOf(expiry));
  if (unquoted.length > 0) {
    const finding = `The ${market.underlying} options of ${named(unquoted)} have too few bids around the money to make a strip`;
    const reach = (FURTHEST_STAND_IN * days) / DAYS_PER_YEAR;
    choice = chooseExpiries(
      live.filter((expiry) => expiry.listing.years <= reach && termOf(expiry)),
      days,
    );
    if (!choice.brackets) throw new Refusal(`${finding}. Load quotes taken while the market was open.`);
    warnings.push(`${finding}, and are passed over.`);
  }
  return {
    terms: choice.expiries.flatMap((expiry) => termOf(expiry) ?? []),
    warnings: [...warnings, ...describe(choice, days)],
  };
}

/** Cboe's volatility index of a chain, over 30 days or another tenor. */
export function volatilityIndex(market: QuotedMarket, days: number = VIX_DAYS): VixIndex {
  const { terms: found, warnings } = findTerms(market, days);
  const terms = found.map(({ figures }) => figures);
  const negative = terms.find(({ variance }) => !(variance > 0));
  if (negative) {
    throw new Refusal(
      `The variance of ${expiryName(negative)} is negative: its ${negative.strikes} strikes with bids add up to less than the correction for the gap between the forward, ${negative.forward.toFixed(2)}, and K₀, ${negative.k0}. Load a chain with more strikes quoted near the money.`,
    );
  }
  const minutes = days * MINUTES_PER_DAY;
  const [near, next] = [terms[0], terms[terms.length - 1]];
  const nearWeight = near === next ? 1 : (next.minutes - minutes) / (next.minutes - near.minutes);
  const variance =
    near === next
      ? near.variance
      : (nearWeight * near.minutes * near.variance + (1 - nearWeight) * next.minutes * next.variance) /
        minutes;
  if (!(variance > 0)) {
    throw new Refusal(
      `Extrapolating from ${expiryName(near)} and ${expiryName(next)} to ${days} days gives a negative variance. Load expiries either side of ${days} days, or choose another tenor.`,
    );
  }
  const index = toPoints(Math.sqrt(variance));
  const weighted = terms.map((term) => ({ ...term, weight: term === near ? nearWeight : 1 - nearWeight }));
  warnings.push(...found.flatMap((term, i) => (weighted[i].weight === 0 ? [] : term.warnings)));

  const years = days / DAYS_PER_YEAR;
  const strip = surfaceOf(market)?.strip(years);
  const varianceSwap = strip === undefined ? null : annualised(strip, years);
  if (varianceSwap !== null && Math.abs(index / varianceSwap - 1) > ORDINARY_GAP) {
    warnings.push(
      index < varianceSwap
        ? `The index is well below the variance swap rate of ${varianceSwap.toFixed(2)}: Cboe's sum ends at strikes ${near.contributions[0].strike} and ${near.contributions[near.strikes - 1].strike}, and the swap rate extrapolates beyond them. Load a chain with bids on more strikes.`
        : `The index is well above the variance swap rate of ${varianceSwap.toFixed(2)}. Cboe's sum takes mids at face value and interpolates in a straight line, so check the strikes and the expiries that it uses.`,
    );
  }
  if (chainOf(market.data, market.underlying)?.quotedAs === 'vols') {
    warnings.push("The chain is quoted in volatilities, so its prices are rebuilt with Black's formula.");
  }
  return {
    underlying: market.underlying,
    date: market.date,
    days,
    index,
    varianceSwap,
    terms: weighted,
    warnings: [...warnings, ...market.warnings()],
  };
}
