import { integrate } from '../../numerics/quadrature.ts';
import { unlessRefused } from '../../refusal.ts';
import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import type { CleanQuote, Slice, Smile, Surface } from '../market.ts';
import { type Expiry, VIX } from '../underlying.ts';
import type { ExpirySummary } from '../views.ts';

/** A view shows what it can of a market that has no surface. */
export const surfaceOf = (market: QuotedMarket): Surface | undefined => unlessRefused(() => market.surface());

/** The smile that prices an expiry's options, if there is one. */
export function smileOf(market: QuotedMarket, { listing, carry }: Expiry): Smile | undefined {
  if (carry === undefined) return undefined;
  if (market.underlying === VIX) return market.vix().smile(listing.expiry);
  return surfaceOf(market)?.smile(listing.years, listing.settlement);
}

export const annualised = (totalVariance: number, years: number): number =>
  toPoints(Math.sqrt(Math.max(totalVariance, 0) / years));

const ROUNDING = 1e-9;
export const isBetween = (value: number, bid: number, ask: number): boolean =>
  value >= bid - ROUNDING && value <= ask + ROUNDING;

export interface FittedQuote extends CleanQuote {
  readonly k: number;
  readonly fitVol: number;
  readonly inside: boolean;
}

export function fitQuotes({ quotes, forward }: Slice, vol: (k: number) => number): FittedQuote[] {
  return quotes.map((quote) => {
    const { strike, type, bid, ask, bidVol, askVol } = quote;
    const k = Math.log(strike / forward);
    const fitVol = vol(k);
    return { strike, type, bid, ask, bidVol, askVol, k, fitVol, inside: isBetween(fitVol, bidVol, askVol) };
  });
}

export function scoreFit(quotes: readonly FittedQuote[]): { inside: number; rmse: number } {
  const squares = quotes.reduce(
    (sum, { fitVol, bidVol, askVol }) => sum + (fitVol - (bidVol + askVol) / 2) ** 2,
    0,
  );
  return {
    inside: quotes.filter(({ inside }) => inside).length,
    rmse: toPoints(Math.sqrt(squares / quotes.length)),
  };
}

/** The part of the log contract that lies beyond the quoted strikes. */
function wingVariance(smile: Smile): number {
  const scale = smile.vol(0) * Math.sqrt(smile.years);
  const wing = (edge: number, side: number): number =>
    integrate(
      (u) => {
        const k = edge + side * scale * Math.sinh(u);
        return Math.abs(k) < 100 ? smile.outOfTheMoney(k) * Math.exp(-k) * scale * Math.cosh(u) : 0;
      },
      0,
      6,
      4,
    );
  const [left, right] = smile.quotedRange;
  return Number.isFinite(left) ? 2 * (wing(left, -1) + wing(right, 1)) : 0;
}

export function summariseExpiry(market: QuotedMarket, expiry: Expiry): ExpirySummary {
  const { listing, carry, slice } = expiry;
  const { years, settlement } = listing;
  const smile = smileOf(market, expiry);
  const score = smile && slice && scoreFit(fitQuotes(slice, (k) => smile.vol(k)));
  const strip = smile && surfaceOf(market)?.strip(years, settlement);
  return {
    underlying: market.underlying,
    expiry: listing.expiry,
    settlement,
    years,
    forward: carry?.forward ?? null,
    discount: carry?.discount ?? null,
    listed: listing.entries.length,
    used: slice?.quotes.length ?? 0,
    inside: score?.inside ?? 0,
    rmse: score?.rmse ?? null,
    atmVol: smile ? toPoints(smile.vol(0)) : null,
    varianceSwap: strip ? annualised(market.surface().logContract(years, settlement), years) : null,
    extrapolated: smile && strip ? (slice ? Math.min(wingVariance(smile) / strip, 1) : 1) : null,
  };
}
