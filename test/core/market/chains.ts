import { expect } from 'vitest';
import type { MarketData, PriceQuote } from '#core/market/data.ts';
import type { Surface } from '#core/market/market.ts';
import { black } from '#core/numerics/black.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { addDays } from '#core/time/date.ts';

export const DATE = '2025-03-03';

/** A mixture of lognormals with a common mean of one. Its options and log contract are closed forms. */
export type Mixture = { weight: number; drift: number; vol: number }[];
export const flat = (vol: number): Mixture => [{ weight: 1, drift: 0, vol }];
export const SKEWED: Mixture = [
  { weight: 0.7, drift: 0.04, vol: 0.12 },
  { weight: 0.25, drift: -0.06, vol: 0.22 },
  { weight: 0.05, drift: -0.26, vol: 0.4 },
];

function components(mixture: Mixture, years: number) {
  const forwards = mixture.map(({ drift }) => Math.exp(drift * Math.sqrt(years)));
  const mean = mixture.reduce((sum, { weight }, i) => sum + weight * forwards[i], 0);
  return mixture.map(({ weight, vol }, i) => ({
    weight,
    forward: forwards[i] / mean,
    deviation: vol * Math.sqrt(years),
  }));
}

export const mixturePrice = (mixture: Mixture, type: 'call' | 'put', x: number, years: number) =>
  components(mixture, years).reduce(
    (sum, part) => sum + part.weight * black(type, part.forward, x, part.deviation),
    0,
  );

export const mixtureLogContract = (mixture: Mixture, years: number) =>
  components(mixture, years).reduce(
    (sum, part) => sum + part.weight * (part.deviation ** 2 - 2 * Math.log(part.forward)),
    0,
  );

export interface ChainTerms {
  mixture?: Mixture;
  days?: number[];
  rate?: number;
  dividendYield?: number;
  /** Half the spread of an option worth `value`. */
  half?: (value: number) => number;
  strikes?: (years: number) => number[];
}

export const strikesWithin =
  (low: number, high: number, count = 81) =>
  (years: number) =>
    linspace(low, high, count).map((z) =>
      Number((100 * Math.exp(0.2 * Math.sqrt(years) * z)).toPrecision(6)),
    );

/** Calls and puts on a spot of 100. The snapshot gives no rate unless `marks` does. */
export function snapshot(terms: ChainTerms = {}, marks: Partial<MarketData> = {}) {
  const { mixture = SKEWED, days = [30, 91, 182], rate = 0.04, dividendYield = 0.01 } = terms;
  const { half = (value) => 0.0002 + 0.004 * value, strikes = strikesWithin(-9, 5) } = terms;
  const quotes = days.flatMap((day) => {
    const years = day / 365;
    const forward = 100 * Math.exp((rate - dividendYield) * years);
    return strikes(years).flatMap((strike) =>
      (['call', 'put'] as const).map((type): PriceQuote => {
        const value =
          Math.exp(-rate * years) * forward * mixturePrice(mixture, type, strike / forward, years);
        const [bid, ask] = [Math.max(value - half(value), 0), value + half(value)];
        return { expiry: addDays(DATE, day), settlement: 'PM', strike, type, bid, ask };
      }),
    );
  });
  const data: MarketData = {
    date: DATE,
    underlying: 'SPX',
    chains: [{ underlying: 'SPX', spot: 100, exercise: 'european', quotedAs: 'prices', quotes }],
    closes: {},
    sources: [],
    synthetic: true,
    warnings: [],
    ...marks,
  };
  return { data, quotes };
}

export const wholeStrikes = () => linspace(70, 120, 51);

export const quoteAt = (quotes: PriceQuote[], days: number, strike: number, type: 'call' | 'put') =>
  quotes.find(
    (quote) => quote.expiry === addDays(DATE, days) && quote.strike === strike && quote.type === type,
  )!;

/** Calls are convex and fall with strike, and rise with time, at the expiries, between them and outside them. */
export function expectNoArbitrage(surface: Surface) {
  const { nodes } = surface;
  const times = [
    0.3 * nodes[0],
    ...nodes.flatMap((node, i) => [node, (2 * node + (nodes[i + 1] ?? 3 * node)) / 3]),
  ];
  const xs = linspace(0.05, 2.5, 491);
  const broken: string[] = [];
  let earlier = xs.map(() => 0);
  for (const years of times) {
    const smile = surface.smile(years);
    const calls = xs.map((x) => smile.outOfTheMoney(Math.log(x)) + Math.max(1 - x, 0));
    calls.forEach((call, i) => {
      if (i > 1 && !(call - 2 * calls[i - 1] + calls[i - 2] >= -1e-10 && call <= calls[i - 1] + 1e-12))
        broken.push(`butterfly ${years} ${xs[i]}`);
      if (!(call >= earlier[i] - 1e-10)) broken.push(`calendar ${years} ${xs[i]}`);
    });
    earlier = calls;
  }
  expect(broken.slice(0, 3)).toEqual([]);
}

export function expectAllFinite(view: unknown) {
  const keys: string[] = [];
  JSON.stringify(view, (key, value) => {
    if (
      typeof value === 'number'
        ? !Number.isFinite(value)
        : /NaN|undefined/.test(typeof value === 'string' ? value : '')
    )
      keys.push(key);
    return value;
  });
  expect(keys).toEqual([]);
}
