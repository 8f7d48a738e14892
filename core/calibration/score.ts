import { intrinsic } from '../numerics/black.ts';
import { impliedVol } from '../numerics/implied-vol.ts';
import { toPoints } from '../units.ts';
import type { SelectedQuote, SelectedSlice } from './quotes.ts';
import type { MarketFit, QuoteFit, Score } from './report.ts';

/** In points of price: rounding never puts a price on the bid outside it. */
const TOUCH = 1e-9;
/** Stands for a price above every Black price. */
const HIGHEST_VOL = 10;

interface Scored {
  readonly fit: QuoteFit;
  /** The quote's term of eq. 43. */
  readonly outside: number;
}

function scoreQuote(slice: SelectedSlice, quote: SelectedQuote, price: number): Scored {
  const { strike, type, bid, ask, mid } = quote;
  const worthless = price - intrinsic(type, slice.forward, strike) < mid;
  const vol = impliedVol(type, price, slice.forward, strike, slice.years) ?? (worthless ? 0 : HIGHEST_VOL);
  const miss = Math.max(price - ask, bid - price, 0);
  const fit = {
    strike,
    type,
    bidVol: toPoints(quote.bidVol),
    askVol: toPoints(quote.askVol),
    modelVol: toPoints(vol),
    residual: toPoints(vol - quote.midVol),
    inside: miss <= TOUCH,
  };
  return { fit, outside: miss / mid };
}

function summarise(scored: readonly Scored[]): Score {
  const mean = (of: (one: Scored) => number): number =>
    scored.reduce((sum, one) => sum + of(one), 0) / scored.length;
  return {
    quotes: scored.length,
    inside: mean(({ fit }) => Number(fit.inside)),
    rmse: Math.sqrt(mean(({ fit }) => fit.residual ** 2)),
    error: 100 * mean(({ outside }) => outside),
  };
}

/** Scores undiscounted model prices in points: one list a slice, in the order of its quotes. */
export function scorePrices(
  slices: readonly SelectedSlice[],
  prices: readonly ArrayLike<number>[],
): MarketFit {
  const scored = slices.map((slice, i) =>
    slice.quotes.map((quote, j) => scoreQuote(slice, quote, prices[i][j])),
  );
  const smiles = slices.map(({ expiry, settlement, years, forward }, i) => ({
    expiry,
    settlement,
    years,
    forward,
    score: summarise(scored[i]),
    quotes: scored[i].map(({ fit }) => fit),
  }));
  return { score: summarise(scored.flat()), smiles };
}
