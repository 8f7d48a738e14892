import { leastSquares } from '../../numerics/least-squares.ts';
import type { Slice } from '../market.ts';
import { evenSample } from './reference.ts';

/** Gatheral's raw parameters of total variance. */
export interface Svi {
  readonly a: number;
  readonly b: number;
  readonly rho: number;
  readonly m: number;
  readonly sigma: number;
}

const PARAMETERS = 5;
const SAMPLED_QUOTES = 80;

export const sviVariance = ({ a, b, rho, m, sigma }: Svi, k: number): number =>
  a + b * (rho * (k - m) + Math.sqrt((k - m) ** 2 + sigma ** 2));

/** Least squares on mid volatilities, weighted by their spreads. Undefined with too few quotes. */
export function fitSvi(slice: Slice): Svi | undefined {
  const { forward, years } = slice;
  const quotes = evenSample(slice.quotes, SAMPLED_QUOTES);
  if (quotes.length < PARAMETERS) return undefined;
  const ks = quotes.map(({ strike }) => Math.log(strike / forward));
  const mids = quotes.map(({ bidVol, askVol }) => (bidVol + askVol) / 2);
  const spreads = quotes.map(({ bidVol, askVol }) => Math.max(askVol - bidVol, 0.001));
  const unit =
    mids[ks.reduce((best, k, i) => (Math.abs(k) < Math.abs(ks[best]) ? i : best), 0)] * Math.sqrt(years);
  // The unknowns are of order one, and the first is the least variance, which keeps every variance positive.
  const toSvi = ([least, slope, rho, centre, width]: readonly number[]): Svi => {
    const [b, sigma] = [slope * unit, width * unit];
    return { a: least * unit ** 2 - b * sigma * Math.sqrt(1 - rho ** 2), b, rho, m: centre * unit, sigma };
  };
  const fits = [-0.6, 0.6].map((rho) =>
    leastSquares({
      start: [0.7, 0.5, rho, -rho, 1],
      lower: [1e-4, 0, -0.999, -10, 1e-3],
      upper: [4, 2 / unit, 0.999, 10, 20],
      tolerance: 1e-6,
      residuals(x) {
        const svi = toSvi(x);
        const misses = new Float64Array(ks.length);
        for (let i = 0; i < ks.length; i++)
          misses[i] = (Math.sqrt(sviVariance(svi, ks[i]) / years) - mids[i]) / spreads[i];
        return misses;
      },
    }),
  );
  return toSvi((fits[0].cost <= fits[1].cost ? fits[0] : fits[1]).x);
}
