import { describe, expect, it } from 'vitest';
import { buildMarket } from '#core/market/build.ts';
import { volatilityIndex } from '#core/market/cboe/volatility-index.ts';
import type { MarketData } from '#core/market/data.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { mixtureLogContract, quoteAt, SKEWED, snapshot, wholeStrikes } from './chains.ts';

const indexOf = (data: MarketData, days?: number) => volatilityIndex(buildMarket(data), days);
const chain = (days: number[], marks: Partial<MarketData> = {}) =>
  snapshot({ days, strikes: wholeStrikes }, { rate: 0.04, ...marks });
const expiriesOf = (data: MarketData, days?: number) => indexOf(data, days).terms.map(({ expiry }) => expiry);

it('tends to the variance swap rate as strikes get dense', () => {
  const { data } = snapshot({ days: [25, 32], strikes: () => linspace(50, 140, 901), half: () => 1e-7 });
  const { index, varianceSwap, warnings } = indexOf(data);
  const exact = 100 * Math.sqrt((mixtureLogContract(SKEWED, 30 / 365) * 365) / 30);
  expect([index, varianceSwap, warnings]).toEqual([expect.closeTo(exact, 2), expect.closeTo(exact, 2), []]);
});

it('follows a sum done by hand', () => {
  const { data, quotes } = snapshot({ days: [30], strikes: () => [90, 95, 100, 110] }, { rate: 0 });
  [12, 0.5, 7.5, 1.5, 4, 3, 1, 10].forEach((mid, i) =>
    Object.assign(quotes[i], { bid: mid - 0.1, ask: mid + 0.1 }),
  );
  const sum = (5 * 0.5) / 90 ** 2 + (5 * 1.5) / 95 ** 2 + (7.5 * 3.5) / 100 ** 2 + (10 * 1) / 110 ** 2;
  const variance = expect.closeTo(((2 * sum - 0.01 ** 2) * 365) / 30, 12);
  expect(indexOf(data).terms).toMatchObject([
    { forward: expect.closeTo(101, 10), k0: 100, strikes: 4, minutes: 43_200, variance },
  ]);
});

describe('the choice of expiries', () => {
  it('takes the Fridays either side of 30 days', () => {
    expect(expiriesOf(chain([18, 25, 29, 31, 32, 39]).data)).toEqual(['2025-03-28', '2025-04-04']);
  });

  it('takes Thursday where Friday is shut, and the AM options of a date with both', () => {
    const { data, quotes } = chain([39, 45], { date: '2025-03-17', time: '15:00' });
    quotes.push(...chain([45]).quotes.map((quote) => ({ ...quote, settlement: 'AM' as const })));
    expect(indexOf(data).terms[1]).toMatchObject({
      expiry: '2025-04-17',
      settlement: 'AM',
      minutes: 31 * 1440 - 330,
    });
  });

  it('takes the nearest bracket outside the window, and says so', () => {
    const { terms, warnings } = indexOf(chain([18, 53, 74]).data);
    expect(terms.map(({ weight }) => weight)).toEqual([
      expect.closeTo(23 / 35, 12),
      expect.closeTo(12 / 35, 12),
    ]);
    expect(warnings[0]).toMatch(/nearest bracket.*2025-03-21 and 2025-04-25/);
  });

  it('takes weekly options for 9 days and monthly ones for 3 months', () => {
    const { data } = chain([4, 11, 18, 74, 88, 95, 109]);
    expect(expiriesOf(data, 9)).toEqual(['2025-03-07', '2025-03-14']);
    expect(expiriesOf(data, 93)).toEqual(['2025-05-16', '2025-06-20']);
  });

  it('says when it extrapolates', () =>
    expect(indexOf(chain([39, 53]).data).warnings[0]).toMatch(/extrapolated/));
});

describe('zero bids', () => {
  const without = (...strikes: number[]) => {
    const { data, quotes } = chain([25, 32]);
    for (const strike of strikes) Object.assign(quoteAt(quotes, 32, strike, 'put'), { bid: 0, ask: 0 });
    const { terms, warnings } = indexOf(data);
    return { counted: terms[1].contributions.map(({ strike }) => strike), warnings: warnings.join() };
  };

  it('are skipped, and the count restarts at any bid', () => {
    const { counted, warnings } = without(95, 93, 91);
    expect(counted).toEqual(without().counted.filter((strike) => ![95, 93, 91].includes(strike)));
    expect(warnings).toBe('');
  });

  it('end the strip when two come together, with a warning', () => {
    const { counted, warnings } = without(95, 94);
    expect(counted[0]).toBe(96);
    expect(warnings).toMatch(/cut the strip of 2025-04-04 short/);
  });

  it('everywhere are refused', () => {
    const { data, quotes } = chain([25, 32]);
    for (const quote of quotes) quote.bid = 0;
    expect(() => indexOf(data)).toThrow(/too few bids/);
  });
});

it('explains a negative variance', () => {
  const { data, quotes } = chain([4]);
  const dear = [{ weight: 1, drift: 0, vol: 0.4 }];
  quotes.splice(
    0,
    quotes.length,
    ...snapshot({ days: [4], mixture: dear, strikes: wholeStrikes }).quotes,
    ...chain([11]).quotes,
  );
  expect(() => indexOf(data)).toThrow(/negative variance/);
});
