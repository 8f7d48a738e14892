import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';
import { calendars } from '#core/time/calendar.ts';
import { flatMarket } from '../pricing/fixtures.ts';

export const START = '2025-02-03';
export const END = '2025-06-20';
/** Open days after the start, up to the end. */
export const RETURNS = 95;

/** Closes from the start that step up and down by 1% in turn, until those given by date. */
export function closesTo(date: string, last: Record<string, number> = {}) {
  const dates = calendars.XNYS.openDays(START, date);
  return { SPX: { dates, levels: dates.map((day, i) => last[day] ?? (i % 2 ? 5000 : 5050)) } };
}

/** A flat market at the close of a date. 3 March closes at 5000. */
export function marketOn(date: string, last: Record<string, number> = {}, marks: Partial<MarketData> = {}) {
  const closes = closesTo(date, last);
  return flatMarket({ date, closes, spot: closes.SPX.levels.at(-1), ...marks });
}

export const swap = (terms: object = {}) =>
  ({
    id: 'swap',
    product: 'variance-swap',
    start: START,
    maturity: END,
    strike: 20,
    varianceNotional: 2500,
    ...terms,
  }) as Trade;

/** What the swap pays for one unit of summed squared returns. */
export const PER_VARIANCE = (2500 * 10_000 * 252) / RETURNS;

export const put = (terms: object = {}) =>
  ({
    id: 'put',
    product: 'european-option',
    type: 'put',
    strike: 4500,
    maturity: END,
    quantity: 100,
    ...terms,
  }) as Trade;

/** Abramowitz and Stegun 26.2.11, summed to convergence: independent of the project's own. */
function normal(x: number) {
  let [term, sum] = [x, x];
  for (let n = 1; n < 200; n++) sum += term *= (x * x) / (2 * n + 1);
  return 0.5 + (sum * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
}

/** Black and Scholes's value of the put above. */
export function putValue(spot: number, vol: number, days: number, rate = 0) {
  const deviation = (vol / 100) * Math.sqrt(days / 365);
  const discounted = 4500 * Math.exp((-rate * days) / 365);
  const d1 = Math.log(spot / discounted) / deviation + deviation / 2;
  return 100 * (discounted * normal(deviation - d1) - spot * normal(-d1));
}
