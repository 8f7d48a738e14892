import type { Curve } from '../market/curves.ts';
import type { Chain, PriceQuote } from '../market/data.ts';
import { referenceDeviation } from '../market/surface/reference.ts';
import { logContractOf, volSmile } from '../market/surface/vol-smile.ts';
import { convexity, factorsOf } from '../models/cont-kokholm/factors.ts';
import { powerSmile } from '../models/cont-kokholm/fourier.ts';
import { blackOutOfTheMoney, intrinsic } from '../numerics/black.ts';
import type { IsoDate } from '../time/date.ts';
import { monthlyExpiry, VIX_DAYS, vixExpiry } from '../time/expiries.ts';
import { DAYS_PER_YEAR, type Moment, type Settlement, yearsUntil } from '../time/moment.ts';
import { toPoints } from '../units.ts';
import { toCents } from './market-history.ts';

export interface DemoDay extends Moment {
  readonly spot: number;
  /** The at-the-money volatility of the shortest options, and the level to which it tends. */
  readonly shortVol: number;
  readonly longVol: number;
}

const DIVIDEND_YIELD = 0.014;
const REVERSION = 2.5;
const WEEKLIES = ['2025-03-07', '2025-03-14', '2025-03-28', '2025-04-04', '2025-04-11', '2025-04-25'];
/** Counted from January 2025. */
const INDEX_MONTHS = [3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 18, 24, 36];
const VIX_MONTHS = [3, 4, 5, 6, 7, 8, 9];

/** Implied volatility by log-moneyness: an SSVI smile whose skew deepens with time, as the index's does. */
export function demoVol({ shortVol, longVol }: DemoDay, years: number): (k: number) => number {
  const memory = -Math.expm1(-REVERSION * years) / (REVERSION * years);
  const deviation = Math.sqrt((longVol ** 2 + (shortVol ** 2 - longVol ** 2) * memory) * years);
  const putWing = 0.8 - 0.2 * Math.exp(-6 * years);
  const shape = { deviation, putWing: putWing / (1 + 0.06 * years), callWing: 0.13 };
  return (k) => referenceDeviation(shape, k) / Math.sqrt(years);
}

/** The variance swap rate, in points, over the 30 days that start after `years`. */
export function demoForwardVol(day: DemoDay, years: number): number {
  const strip = (end: number): number => {
    if (end === 0) return 0;
    const vol = demoVol(day, end);
    return logContractOf(volSmile(end, vol, [0, 0]), vol(0) * Math.sqrt(end));
  };
  const window = VIX_DAYS / DAYS_PER_YEAR;
  return toPoints(Math.sqrt((strip(years + window) - strip(years)) / window));
}

interface Series {
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
  readonly root: string;
  readonly forward: number;
  readonly discount: number;
  readonly tick: number;
  readonly timeValue: (k: number) => number;
  readonly halfSpread: (value: number) => number;
}

/** Bids are rounded down to the tick and asks up, so the true value is always inside. */
function quote(series: Series, strikes: readonly number[]): PriceQuote[] {
  const { expiry, settlement, root, forward, discount, tick } = series;
  return strikes.flatMap((strike) => {
    const timeValue = forward * series.timeValue(Math.log(strike / forward));
    return (['call', 'put'] as const).map((type) => {
      const value = discount * (timeValue + intrinsic(type, forward, strike));
      const half = series.halfSpread(value);
      const bid = toCents(Math.max(tick * Math.floor((value - half) / tick), 0));
      return {
        expiry,
        settlement,
        strike,
        type,
        root,
        bid,
        ask: toCents(tick * Math.ceil((value + half) / tick)),
      };
    });
  });
}

/** Close together at the money and wider in the wings, as an exchange lists them. */
function indexStrikes(years: number): number[] {
  const deviation = 850 * Math.sqrt(years);
  const strikes: number[] = [];
  for (let strike = 500; strike <= 5000 + 5 * deviation; strike += 5) {
    const distance = Math.abs(strike - 5000);
    const wanted = 0.06 * deviation + 0.035 * distance;
    const step = [200, 100, 50, 25, 10].find((size) => size <= wanted) ?? 5;
    if (strike % step === 0 && strike >= 5000 - 14 * deviation) strikes.push(strike);
  }
  return strikes;
}

type Listing = Pick<Series, 'expiry' | 'settlement' | 'root'>;

const indexListings = (): Listing[] =>
  [
    ...WEEKLIES.map((expiry) => ({ expiry, settlement: 'PM' as const, root: 'SPXW' })),
    ...INDEX_MONTHS.map((month) => ({
      expiry: monthlyExpiry(2025, month),
      settlement: 'AM' as const,
      root: 'SPX',
    })),
  ].sort((a, b) => (a.expiry < b.expiry ? -1 : 1));

export function indexChain(
  day: DemoDay,
  discount: Curve,
  listed: readonly Listing[] = indexListings(),
  strikesOf = (expiry: IsoDate): number[] => indexStrikes(yearsUntil({ date: '2025-03-03' }, expiry)),
): Chain {
  const quotes = listed.flatMap((listing) => {
    const years = yearsUntil(day, listing.expiry, listing.settlement);
    const vol = demoVol(day, years);
    const series: Series = {
      ...listing,
      forward: (day.spot * Math.exp(-DIVIDEND_YIELD * years)) / discount(years),
      discount: discount(years),
      tick: 0.05,
      timeValue: (k) => blackOutOfTheMoney(k, vol(k) * Math.sqrt(years)),
      halfSpread: (value) => 0.02 + 0.035 * Math.sqrt(value * (1 + 3 * years)) + 0.002 * value,
    };
    return quote(series, strikesOf(listing.expiry));
  });
  return { underlying: 'SPX', spot: day.spot, exercise: 'european', quotedAs: 'prices', quotes };
}

const VIX_STRIKES = [
  10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 32.5, 35, 37.5, 40,
  42.5, 45, 47.5, 50, 55, 60, 65, 70, 75, 80, 90, 100,
];
/** Real futures stand a little above those that the index's strip implies. */
const VIX_BASIS = 1.02;

/** Options under Cont–Kokholm dynamics, on futures that follow the index's forward variance. */
export function vixChain(day: DemoDay, discount: Curve): Chain {
  const jumps = { kind: 'gaussian', mean: 0.6, stdDev: 0.7 } as const;
  const factors = factorsOf({ lambda: 2.2, omega: 1.35, k1: 6, k2: 3, jumps });
  const quotes = VIX_MONTHS.flatMap((month) => {
    const expiry = vixExpiry(2025, month);
    const years = yearsUntil(day, expiry, 'AM');
    const series: Series = {
      expiry,
      settlement: 'AM',
      root: 'VIX',
      forward: VIX_BASIS * convexity(factors, years) * demoForwardVol(day, years),
      discount: discount(years),
      tick: 0.01,
      timeValue: powerSmile(factors, 0.5, years),
      halfSpread: (value) => 0.01 + 0.03 * Math.sqrt(value * (1 + 2 * years)),
    };
    return quote(series, VIX_STRIKES);
  });
  const spot = toCents(demoForwardVol(day, 0));
  return { underlying: 'VIX', spot, exercise: 'european', quotedAs: 'prices', quotes };
}
