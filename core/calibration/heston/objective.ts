import { HESTON_PARAMETERS, type HestonParameters } from '../../models/heston/parameters.ts';
import { blackVega } from '../../numerics/black.ts';
import { impliedDeviation } from '../../numerics/implied-vol.ts';
import { clamp } from '../../numerics/search.ts';
import type { SelectedSlice } from '../quotes.ts';
import { smileWithGradient } from './smile.ts';

export interface Evaluation {
  readonly residuals: Float64Array;
  /** One for each of HESTON_PARAMETERS. The next evaluation overwrites them. */
  readonly columns: Float64Array[];
  /** In decimal volatility; to first order unless the residuals are volatilities. */
  readonly rmse: number;
}

/** One expiry's quotes as arrays. */
type Expiry = Pick<SelectedSlice, 'years' | 'forward'> &
  Record<'ks' | 'mids' | 'midVols' | 'vegas' | 'weights', Float64Array>;

function columnsOf({ years, forward, quotes }: SelectedSlice): Expiry {
  const column = (name: 'k' | 'mid' | 'midVol' | 'vega' | 'weight'): Float64Array =>
    new Float64Array(quotes.map((quote) => quote[name]));
  return {
    years,
    forward,
    ks: column('k'),
    mids: column('mid'),
    midVols: column('midVol'),
    vegas: column('vega'),
    weights: column('weight'),
  };
}

/** Turns prices into their errors, and fills in each error's slope in its price. */
type Misses = (expiry: Expiry, prices: Float64Array, slopes: Float64Array, least: number) => void;

const priceMisses: Misses = ({ forward, mids }, prices, slopes) => {
  for (let i = 0; i < prices.length; i++) prices[i] = forward * prices[i] - mids[i];
  slopes.fill(forward);
};

/** The error in implied volatility times the quote's vega, which is the price's error to first order. */
const volMisses: Misses = ({ years, ks, midVols, vegas }, prices, slopes, least) => {
  const root = Math.sqrt(years);
  for (let i = 0; i < prices.length; i++) {
    // Below the sum's own error a price says nothing of volatility.
    const price = clamp(prices[i], least, 0.999 * Math.exp(Math.min(ks[i], 0)));
    const deviation = impliedDeviation(ks[i], price, midVols[i] * root) ?? NaN;
    slopes[i] = price === prices[i] ? vegas[i] / (root * blackVega(ks[i], deviation)) : 0;
    prices[i] = vegas[i] * (deviation / root - midVols[i]);
  }
};

function weigh(into: Float64Array, from: number, values: Float64Array, weights: Float64Array): void {
  for (let i = 0; i < values.length; i++) into[from + i] = values[i] * weights[i];
}

/** The weighted errors of every quote and their derivatives. */
export function objectiveOf(
  slices: readonly SelectedSlice[],
  exactVols: boolean,
  tolerance: number,
): (parameters: HestonParameters) => Evaluation {
  const expiries = slices.map(columnsOf);
  const count = expiries.reduce((sum, { ks }) => sum + ks.length, 0);
  const columns = HESTON_PARAMETERS.map(() => new Float64Array(count));
  const room = new Float64Array(count);
  return (parameters) => {
    const residuals = new Float64Array(count);
    let at = 0;
    let squares = 0;
    for (const expiry of expiries) {
      const { years, ks, vegas, weights } = expiry;
      const least = tolerance * Math.sqrt(years);
      const [misses, ...gradient] = smileWithGradient(parameters, years, ks, least);
      const slopes = room.subarray(0, ks.length);
      (exactVols ? volMisses : priceMisses)(expiry, misses, slopes, least);
      weigh(residuals, at, misses, weights);
      weigh(slopes, 0, slopes, weights);
      for (let p = 0; p < columns.length; p++) weigh(columns[p], at, gradient[p], slopes);
      for (let i = 0; i < ks.length; i++) squares += (misses[i] / vegas[i]) ** 2;
      at += ks.length;
    }
    return { residuals, columns, rmse: Math.sqrt(squares / count) };
  };
}
