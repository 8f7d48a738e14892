import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildMarket } from '#core/market/build.ts';
import { Basis } from '#core/market/surface/basis.ts';
import { SplineLaw } from '#core/market/surface/law.ts';
import { localVols } from '#core/market/surface/local-vol.ts';
import { solveMasses, STIFFNESS, TENSION } from '#core/market/surface/solver.ts';
import { fitSvi, sviVariance } from '#core/market/surface/svi.ts';
import { expiryView } from '#core/market/views/expiry.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { surfaceMap } from '#core/market/views/surface-map.ts';
import { normalDensity } from '#core/numerics/normal.ts';
import { integrate, linspace } from '#core/numerics/quadrature.ts';
import { addDays } from '#core/time/date.ts';
import {
  DATE,
  expectAllFinite,
  expectNoArbitrage,
  flat,
  mixtureLogContract,
  mixturePrice,
  SKEWED,
  snapshot,
  strikesWithin,
} from './chains.ts';

const swapRate = (variance: number, years: number) => 100 * Math.sqrt(variance / years);

describe('a flat smile', () => {
  const surface = buildMarket(snapshot({ mixture: flat(0.2) }).data).surface();

  it.each([2, 30, 91, 182, 500])('has that volatility and swap rate after %i days', (days) => {
    const years = days / 365;
    for (const z of [-2, 0, 2])
      expect(100 * surface.smile(years).vol(0.2 * Math.sqrt(years) * z)).toBeCloseTo(20, 1);
    expect(swapRate(surface.logContract(years), years)).toBeCloseTo(20, 2);
  });

  it('tilts by under 0.15 points at two deviations, halfway between expiries far apart', () => {
    const years = 60 / 365;
    for (const z of [-2, 0, 2])
      expect(Math.abs(100 * surface.smile(years).vol(0.2 * Math.sqrt(years) * z) - 20)).toBeLessThan(0.15);
    expect(swapRate(surface.logContract(years), years)).toBeCloseTo(20, 2);
  });

  it('has the lognormal density, and the same local volatility, between weekly expiries', () => {
    const weekly = buildMarket(
      snapshot({ mixture: flat(0.2), days: [98, 105, 112, 119, 126] }).data,
    ).surface();
    const [years, deviation] = [0.3, 0.2 * Math.sqrt(0.3)];
    for (const k of [-0.2, 0, 0.15]) {
      const exact = normalDensity(k / deviation + deviation / 2) / deviation;
      expect(weekly.smile(years).density(k) / exact).toBeCloseTo(1, 2);
      expect(localVols(weekly, years)(k)! / 0.2).toBeCloseTo(1, 2);
    }
  });
});

describe('a skewed smile', () => {
  const market = buildMarket(snapshot().data);
  const surface = market.surface();

  it('prices every quote inside its spread', () => {
    for (const { used, inside } of marketOverview(market).expiries)
      expect([used > 50, inside]).toEqual([true, used]);
  });

  it.each([10, 30, 55, 91, 140, 182])('has the exact swap rate and options after %i days', (days) => {
    const years = days / 365;
    expect(
      Math.abs(
        swapRate(surface.logContract(years), years) - swapRate(mixtureLogContract(SKEWED, years), years),
      ),
    ).toBeLessThan(0.02);
    const x = Math.exp(-0.2 * Math.sqrt(years));
    expect(
      surface.smile(years).outOfTheMoney(Math.log(x)) / mixturePrice(SKEWED, 'put', x, years),
    ).toBeCloseTo(1, 1);
  });

  it.each([0.01, 91 / 365, 0.37, 2])(
    'is one law, whose strip is the log contract, after %f years',
    (years) => {
      const smile = surface.smile(years);
      const reach = 6 * Math.sqrt(years);
      const over = (f: (k: number) => number, to = reach) =>
        integrate(f, -reach, 0, 200) + integrate(f, 0, to, 200);
      expect(over((k) => smile.density(k))).toBeCloseTo(1, 5);
      expect(over((k) => Math.exp(k) * smile.density(k))).toBeCloseTo(1, 5);
      expect(over((k) => smile.density(k), 0.02)).toBeCloseTo(smile.cumulative(0.02), 5);
      expect(
        (2 * over((k) => smile.outOfTheMoney(k) * Math.exp(-k))) / surface.logContract(years),
      ).toBeCloseTo(1, 4);
    },
  );

  it('averages its implied variances to the swap rate', () => {
    const { weightedVariance } = expiryView(market, market.slices()[1]);
    expect(weightedVariance!.average).toBeCloseTo(
      swapRate(mixtureLogContract(SKEWED, 91 / 365), 91 / 365),
      1,
    );
    expect(weightedVariance!.average).toBeCloseTo(weightedVariance!.strip, 2);
  });

  it.each([{}, { varianceSwaps: { '2025-09-01': 25 } }])(
    'shows an expiry briefly as the whole fit has it, given %o',
    (marks) => {
      const { data } = snapshot({}, marks);
      const whole = buildMarket(data);
      for (const slice of whole.slices()) {
        const begun = buildMarket(data);
        const { summary, rows, quotes } = expiryView(whole, slice);
        expect(expiryView(begun, { ...slice, brief: true })).toMatchObject({ summary, rows, quotes });
        expect(marketOverview(begun)).toEqual(marketOverview(whole));
      }
    },
  );

  it('has a density with one peak', () => {
    const densities = expiryView(market, market.slices()[0]).curve.map(({ density }) => density);
    expect(
      densities.filter((density, i) => density > densities[i - 1] && density > densities[i + 1]),
    ).toHaveLength(1);
  });
});

it('lends a thinly quoted expiry the wings of its neighbours', () => {
  const strikes = (years: number) =>
    (years === 91 / 365 ? strikesWithin(-0.7, 0.7, 9) : strikesWithin(-9, 5))(years);
  const { varianceSwap, extrapolated, years } = marketOverview(
    buildMarket(snapshot({ days: [60, 91, 120], strikes }).data),
  ).expiries[1];
  expect(extrapolated).toBeGreaterThan(0.3);
  expect(Math.abs(varianceSwap! - swapRate(mixtureLogContract(SKEWED, years), years))).toBeLessThan(0.1);
});

it('keeps AM and PM options of one date apart', () => {
  const { data, quotes } = snapshot({ mixture: flat(0.21), days: [30] });
  quotes.push(
    ...snapshot({ mixture: flat(0.2), days: [30] }).quotes.map((quote) => ({
      ...quote,
      settlement: 'AM' as const,
    })),
  );
  const [surface, years] = [buildMarket(data).surface(), 30 / 365];
  expect([surface.smile(years, 'AM').vol(0), surface.smile(years).vol(0)]).toEqual([
    expect.closeTo(0.2, 3),
    expect.closeTo(0.21, 3),
  ]);
  expect(swapRate(surface.logContract(years, 'AM'), years)).toBeCloseTo(20, 1);
  expect(swapRate(surface.logContract(years), years)).toBeCloseTo(21, 1);
});

describe('variance swap marks', () => {
  const marked = (first: number, second: number) =>
    buildMarket(
      snapshot(
        { mixture: flat(0.2) },
        { varianceSwaps: { [addDays(DATE, 73)]: first, [addDays(DATE, 146)]: second } },
      ).data,
    ).surface();

  it('are met, and leave the options alone', () => {
    const surface = marked(21, 22);
    const rates = [0.1, 0.2, 0.3, 0.4, 0.45].map((years) => swapRate(surface.logContract(years), years));
    const between = Math.sqrt((21 ** 2 * 0.2 + 22 ** 2 * 0.4) / 2 / 0.3);
    expect(rates).toEqual([21, 21, between, 22, 22].map((rate) => expect.closeTo(rate, 2)));
    expect(swapRate(surface.strip(0.4), 0.4)).toBeCloseTo(20, 2);
  });

  it('are refused where forward variance would be negative', () => {
    expect(() => marked(30, 20)).toThrow(/2025-05-15 and 2025-07-27 imply a negative forward variance/);
  });
});

it('recovers the parameters of an SVI smile', () => {
  const svi = { a: 0.004, b: 0.06, rho: -0.6, m: 0.03, sigma: 0.1 };
  const quotes = linspace(-0.6, 0.3, 40).map((k) => {
    const vol = Math.sqrt(sviVariance(svi, k) / 0.25);
    return {
      strike: Math.exp(k),
      type: 'put' as const,
      bid: 0,
      ask: 0,
      bidVol: vol - 0.001,
      askVol: vol + 0.001,
    };
  });
  const fit = fitSvi({ expiry: DATE, settlement: 'PM', years: 0.25, forward: 1, discount: 1, quotes });
  expect(fit).toEqual(
    Object.fromEntries(Object.entries(svi).map(([name, value]) => [name, expect.closeTo(value, 4)])),
  );
});

it('finds masses that no small move improves, by the objective in plain TypeScript', () => {
  const basis = new Basis({ deviation: 0.1, putWing: 0.8, callWing: 0.2 }, undefined);
  const targets = linspace(0.7, 1.2, 26).map((x) => {
    const price = mixturePrice(SKEWED, x < 1 ? 'put' : 'call', x, 0.25);
    return { x, price, scale: 0.02 * price, pull: 1, low: -1, high: 1, penalty: 100 };
  });
  const cost = (masses: Float64Array) => {
    const law = new SplineLaw(basis.knots, masses);
    const logs = [...masses].map((mass, j) => Math.log(mass / basis.referenceMasses[j]));
    const slopes = logs.slice(1).map((value, j) => value - logs[j]);
    const bends = slopes.slice(1).map((value, j) => value - slopes[j]);
    const misses = targets.map(({ x, price, scale }) => Math.abs(law.outOfTheMoney(x) - price) / scale);
    return [
      ...slopes.map((slope) => (TENSION * slope ** 2) / 2),
      ...bends.map((bend) => (STIFFNESS * bend ** 2) / 2),
      ...misses.map((miss) => Math.hypot(1, miss) + 100 * Math.max(miss - 1, 0)),
    ].reduce((sum, part) => sum + part);
  };
  const masses = solveMasses(basis, targets);
  const { centres } = basis;
  expect(masses.reduce((sum, mass, j) => sum + mass * centres[j], 0)).toBeCloseTo(1, 12);
  for (let j = 1; j < masses.length - 1; j++) {
    for (const sign of [-1, 1]) {
      // A butterfly of mass changes neither the total nor the mean.
      const moved = masses.slice();
      const size = sign * 0.001 * Math.min(masses[j - 1], masses[j], masses[j + 1]);
      const share = (centres[j] - centres[j - 1]) / (centres[j + 1] - centres[j - 1]);
      moved[j] -= size;
      moved[j + 1] += share * size;
      moved[j - 1] += (1 - share) * size;
      expect(cost(moved)).toBeGreaterThan(cost(masses));
    }
  }
});

it('builds a surface free of arbitrage, and finite views, from any noisy chain', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: 0, max: 1000 }).map((n) => min + ((max - min) * n) / 1000);
  const chains = fc.record({
    level: between(0.3, 5),
    days: fc.uniqueArray(fc.integer({ min: 1, max: 1100 }), { minLength: 1, maxLength: 5 }),
    count: fc.integer({ min: 7, max: 90 }),
    reach: between(0.3, 9),
    spread: fc.constantFrom(0, 0.001, 0.02, 0.3),
    noise: fc.constantFrom(0, 0.01, 0.3),
  });
  const property = fc.property(chains, ({ level, days, count, reach, spread, noise }) => {
    const mixture = SKEWED.map(({ weight, drift, vol }) => ({
      weight,
      drift: level * drift,
      vol: level * vol,
    }));
    const strikes = strikesWithin(-reach * level, (reach * level) / 2, count);
    const { data, quotes } = snapshot(
      { mixture, days, strikes, half: (value) => spread * value },
      { rate: 0.04 },
    );
    quotes.forEach((quote, i) => {
      const factor = i % 5 === 0 ? 1 + noise * Math.sin(i * i) : 1;
      Object.assign(quote, { bid: quote.bid! * factor, ask: quote.ask! * factor });
    });
    const market = buildMarket(data);
    expectNoArbitrage(market.surface());
    expect(market.surface().nodes).toHaveLength(market.slices().length);
    expectAllFinite([marketOverview(market), surfaceMap(market), expiryView(market, market.slices()[0])]);
  });
  fc.assert(property, { seed: 7, numRuns: 40, endOnFailure: true });
});
