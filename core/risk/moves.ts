import type { MarketShift } from '../market/market.ts';
import { clamp, interpolate } from '../numerics/search.ts';
import { DAYS_PER_YEAR } from '../time/moment.ts';

/** A move of the market as plain data, so that it can be sent to a thread. Volatilities are in points. */
export interface Move {
  /** Relative: 0.01 is up one percent. */
  readonly spot?: number;
  readonly vol?: number;
  /** The tenor, by its place in `TENORS`, up to which `vol` is added. It fades to nothing at the next. */
  readonly upTo?: number;
  /** Added at a strike of 90% of the forward. It is nil at the money, and linear in log-strike. */
  readonly skew?: number;
  /** Added up to 30 days, and fading with the square root of time beyond. */
  readonly front?: number;
  /** Added at one year and beyond, and taken off up to 30 days. It is linear in log-time between. */
  readonly slope?: number;
  readonly sticky?: MarketShift['sticky'];
}

export const TENORS: readonly { readonly name: string; readonly days: number }[] = [
  { name: '1w', days: 7 },
  { name: '1m', days: 30 },
  { name: '2m', days: 61 },
  { name: '3m', days: 91 },
  { name: '6m', days: 182 },
  { name: '9m', days: 273 },
  { name: '1y', days: 365 },
  { name: '2y', days: 730 },
  { name: '3y', days: 1095 },
  { name: '5y', days: 1825 },
];

const TENOR_YEARS = TENORS.map(({ days }) => days / DAYS_PER_YEAR);
const RAMPS = TENORS.map((_, last) => TENORS.map((_, at) => Number(at <= last)));

export const MONTH_YEARS = 30 / DAYS_PER_YEAR;
const SKEW_STRIKE = Math.log(0.9);
/** The skew's shock is level below half the forward and above twice it. */
const SKEW_REACH = Math.LN2;

export function shiftOf({ spot, vol = 0, upTo, skew = 0, front = 0, slope = 0, sticky }: Move): MarketShift {
  if (upTo !== undefined)
    return { spot, sticky, vol: (years) => vol * interpolate(TENOR_YEARS, RAMPS[upTo], years) };
  if (skew === 0 && front === 0 && slope === 0) return { spot, sticky, vol };
  return {
    spot,
    sticky,
    vol(years, k) {
      const months = Math.max(years / MONTH_YEARS, 1);
      const along = Math.min(Math.log(months) / -Math.log(MONTH_YEARS), 1);
      const wing = clamp(k, -SKEW_REACH, SKEW_REACH) / SKEW_STRIKE;
      return vol + skew * wing + front / Math.sqrt(months) + slope * (2 * along - 1);
    },
  };
}
