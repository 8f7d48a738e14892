import { toPoints } from '../../units.ts';
import type { SelectedSlice } from '../quotes.ts';

/** The terms of eq. 42 before squaring, from out-of-the-money prices on a unit forward. */
export function misses({ quotes, forward }: SelectedSlice, prices: ArrayLike<number>): Float64Array {
  const out = new Float64Array(quotes.length);
  for (let i = 0; i < quotes.length; i++) {
    const { type, strike, weight, mid, k } = quotes[i];
    // A quote struck at the forward may be of either type.
    const parity = k < 0 === (type === 'put') ? 0 : Math.abs(forward - strike);
    out[i] = weight * (forward * prices[i] + parity - mid);
  }
  return out;
}

/** The root mean square of those misses in volatility points, to first order: a figure to show while searching. */
export function volError(slices: readonly SelectedSlice[], missed: ArrayLike<number>): number {
  const quotes = slices.flatMap((slice) => slice.quotes);
  const squares = quotes.reduce((sum, { weight, vega }, i) => sum + (missed[i] / (weight * vega)) ** 2, 0);
  return toPoints(Math.sqrt(squares / quotes.length));
}

export function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

/** About `count` evenly spread quotes of a slice, weighted to stand for them all: enough to choose a start. */
export function thinned(slice: SelectedSlice, count: number): SelectedSlice {
  const stride = slice.quotes.length / count;
  if (stride <= 1) return slice;
  const quotes = Array.from({ length: count }, (_, i) => slice.quotes[Math.floor((i + 0.5) * stride)]);
  return {
    ...slice,
    quotes: quotes.map((quote) => ({ ...quote, weight: quote.weight * Math.sqrt(stride) })),
  };
}
