import { HESTON_PARAMETERS, type HestonParameters } from '../../models/heston/parameters.ts';
import { blackVega } from '../../numerics/black.ts';
import { impliedDeviation } from '../../numerics/implied-vol.ts';
import { clamp } from '../../numerics/search.ts';
import type { SelectedSlice } from '../quotes.ts';
import { smileWithGradient } from './smile.ts';

export interface Evaluation {
  readonly residuals: Float64Array;
  /** One for each of HESTON_PARAMETERS. */
  readonly columns: Float64Array[];
  /** In decimal volatility; to first order unless the residuals are volatilities. */
  readonly rmse: number;
}

/**
 * The weighted errors of every quote and their derivatives. With `exactVols` a price error is replaced by
 * the error in implied volatility times the quote's vega, which it equals to first order.
 */
export function objectiveOf(
  slices: readonly SelectedSlice[],
  exactVols: boolean,
  tolerance: number,
): (parameters: HestonParameters) => Evaluation {
  const count = slices.reduce((sum, { quotes }) => sum + quotes.length, 0);
  const strikes = slices.map(({ quotes }) => quotes.map(({ k }) => k));
  return (parameters) => {
    const residuals = new Float64Array(count);
    const columns = HESTON_PARAMETERS.map(() => new Float64Array(count));
    let [at, squares] = [0, 0];
    slices.forEach(({ years, forward, quotes }, s) => {
      const root = Math.sqrt(years);
      const [prices, ...slopes] = smileWithGradient(parameters, years, strikes[s], tolerance * root);
      for (let i = 0; i < quotes.length; i++, at++) {
        const { k, mid, midVol, vega, weight } = quotes[i];
        let miss = forward * prices[i] - mid;
        let slope = forward;
        if (exactVols) {
          // Below the sum's own error a price says nothing of volatility.
          const price = clamp(prices[i], tolerance * root, 0.999 * Math.exp(Math.min(k, 0)));
          const deviation = impliedDeviation(k, price) ?? NaN;
          miss = vega * (deviation / root - midVol);
          slope = price === prices[i] ? vega / (root * blackVega(k, deviation)) : 0;
        }
        residuals[at] = weight * miss;
        for (let p = 0; p < columns.length; p++) columns[p][at] = weight * slope * slopes[p][i];
        squares += (miss / vega) ** 2;
      }
    });
    return { residuals, columns, rmse: Math.sqrt(squares / count) };
  };
}
