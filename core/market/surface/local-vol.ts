import type { Surface } from '../market.ts';

/** Prices are differenced this far either side in log time, which averages out the noise of daily expiries. */
const SPAN = 0.1;
/** Below this price, on a unit forward, Dupire's ratio is of two numbers that no quote supports. */
const LEAST_PRICE = 1e-6;

/** Dupire's local volatility by log-moneyness, as a decimal; undefined far in the wings. */
export function localVols(surface: Surface, years: number): (k: number) => number | undefined {
  const [before, now, after] = [-SPAN, 0, SPAN].map((move) => surface.smile(years * Math.exp(move)));
  return (k) => {
    const [price, density] = [now.outOfTheMoney(k), now.density(k)];
    if (!(price > LEAST_PRICE && density > 0)) return undefined;
    // The log of a price is far nearer to a straight line in time than the price is.
    const growth = (price * Math.log(after.outOfTheMoney(k) / before.outOfTheMoney(k))) / (2 * SPAN * years);
    return growth >= 0 && growth < Infinity ? Math.sqrt((2 * growth) / (Math.exp(k) * density)) : undefined;
  };
}
