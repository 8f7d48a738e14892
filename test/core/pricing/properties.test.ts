import fc from 'fast-check';
import { expect, it } from 'vitest';
import { demoBook } from '#core/demo/book.ts';
import { DEMO_DATE, DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import { detailsOf } from '#core/pricing/details-of.ts';
import { methodsFor } from '#core/pricing/methods.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { checkTrade } from '#core/products/parse.ts';
import { inline } from '#core/run.ts';
import { addDays } from '#core/time/date.ts';
import { BCC, flatMarket, inDays, price, step } from './fixtures.ts';
import { productLine } from './line.ts';

const data = demoMarket();
const market = buildMarket(data);
const day = (days: number) => addDays(DEMO_DATE, days);
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const holds = <T>(cases: fc.Arbitrary<T>, check: (value: T) => Promise<void>, numRuns = 40) =>
  fc.assert(fc.asyncProperty(cases, check), { seed: 4, numRuns });

/** Fresh, forward-starting, seasoned or settled. */
const life = fc
  .record({
    from: fc.oneof(fc.constant(0), fc.integer({ min: -300, max: 200 })),
    length: fc.integer({ min: 15, max: 600 }),
    observation: fc.constantFrom('daily', 'weekly', 'continuous'),
    returns: fc.constantFrom('log', 'simple'),
    settlementLag: fc.constantFrom(0, 2),
  })
  .map(({ from, length, ...rest }) => ({ start: day(from), maturity: day(from + length), ...rest }));
const swapOf = (product: string, terms: object) => ({
  product,
  strike: 20,
  varianceNotional: 2500,
  ...terms,
});
const method = fc.constantFrom('carr-lee' as const, 'lognormal' as const);

it('a corridor and its complement sum to the variance swap', () =>
  holds(
    fc.tuple(life, between(3800.001, 6000.001), fc.constantFrom('previous', 'last')),
    async ([terms, barrier, test]) => {
      const variance = async (product: string, more = {}) =>
        (await price(swapOf(product, { ...terms, ...more }), market)).fairStrike! ** 2;
      const below = await variance('corridor-variance-swap', { upper: barrier, test });
      const above = await variance('corridor-variance-swap', { lower: barrier, test });
      expect(below + above).toBeCloseTo(await variance('variance-swap'), 5);
    },
  ));

it('the volatility swap lies below the variance swap', () =>
  holds(fc.tuple(life, method), async ([terms, method]) => {
    const volatility = await price(swapOf('volatility-swap', terms), market, { method });
    const variance = await price(swapOf('variance-swap', terms), market);
    if (variance.payoff === undefined) expect(volatility.fairStrike).toBeLessThan(variance.fairStrike!);
    else expect(volatility.fairStrike).toBe(variance.fairStrike);
  }));

async function callLessPut(terms: object, options = {}) {
  const [call, put] = [
    await price({ ...terms, type: 'call' }, market, options),
    await price({ ...terms, type: 'put' }, market, options),
  ];
  expect(Math.min(call.presentValue, put.presentValue)).toBeGreaterThanOrEqual(0);
  return { call, difference: call.presentValue - put.presentValue };
}

it('options on variance and volatility obey put-call parity with their swaps', () =>
  holds(
    fc.tuple(life, between(8, 45), fc.constantFrom('variance', 'volatility'), method),
    async ([dates, strike, kind, method]) => {
      const terms = { ...dates, strike };
      const { difference } = await callLessPut(swapOf(`${kind}-option`, terms), { method });
      const swap = await price(
        swapOf(`${kind}-swap`, terms),
        market,
        kind === 'volatility' ? { method } : {},
      );
      expect(difference).toBeCloseTo(swap.presentValue, 0);
    },
  ));

it('every other option obeys put-call parity', () =>
  holds(
    fc.tuple(fc.integer({ min: 5, max: 400 }), between(0.7, 1.3)),
    async ([days, moneyness]) => {
      const [maturity, strike] = [day(days), 5000 * moneyness];
      const forwardSwap = { start: maturity, maturity: day(days + 60), strike: 20 * moneyness };
      expect((await callLessPut(swapOf('forward-variance-option', forwardSwap))).difference).toBeCloseTo(
        (await price(swapOf('variance-swap', forwardSwap), market)).presentValue,
        4,
      );
      const vix = await callLessPut({
        product: 'vix-option',
        maturity,
        strike: 20 * moneyness,
        quantity: 10,
      });
      const future = await price({ product: 'vix-future', maturity, strike: 20 * moneyness }, market);
      expect(vix.difference).toBeCloseTo(step(vix.call, 'discountFactor') * future.presentValue, 6);
      const timer = { product: 'timer-option', strike, budgetVol: 20, horizon: days / 365 };
      for (const terms of [{ product: 'european-option', maturity, strike }, timer, { ...timer, maturity }]) {
        const { call, difference } = await callLessPut(terms);
        const years = step(call, 'years');
        expect(difference).toBeCloseTo(market.discount(years) * (market.forward(years) - strike), 6);
      }
      // A target-volatility forward falls with its strike by the claim on target / volatility.
      const target = (at: number) =>
        callLessPut({ product: 'target-volatility-option', maturity, strike: at, targetVol: 20 });
      const inverse = await price(
        { product: 'variance-claim', maturity, shape: 'power', exponent: -0.5, notional: 0.2 },
        market,
      );
      expect((await target(strike)).difference - (await target(strike + 1)).difference).toBeCloseTo(
        inverse.presentValue,
        6,
      );
    },
    15,
  ));

it('long and short cancel', async () => {
  const longs = productLine(DEMO_DATE, 5000, 120, 20, { start: day(-30) });
  const [long, short] = [
    await priceTrades(longs, market),
    await priceTrades(
      longs.map((trade) => ({ ...trade, side: 'short' })),
      market,
    ),
  ] as Valuation[][];
  long.forEach(({ presentValue, greeks, fairStrike }, i) => {
    expect([presentValue + short[i].presentValue, short[i].fairStrike]).toEqual([0, fairStrike]);
    for (const [name, value] of Object.entries(greeks!))
      expect(value + short[i].greeks![name as 'delta']).toBe(0);
  });
});

// A minute either side of a fixing, with spot at the close, little but that minute's variance separates the values.
it.each([
  ['the first fixing', 0, 40],
  ['a fixing on the way', -20, 40],
  ['the last fixing', -20, 0],
])('value is continuous across %s', async (_, from, to) => {
  const at = (time: string) =>
    buildMarket({ ...data, chains: [], spot: 5000, flatVol: 20, rate: 0.04, dividendYield: 0.015, time });
  const dates = { start: day(from), maturity: day(to) };
  const trades = productLine(DEMO_DATE, 4900, to, 12, dates)
    .filter(({ id }) => !/^(forward|vix|put)/.test(id))
    .map((trade) => ({ ...trade, ...dates, ...(trade.product === 'timer-option' && { horizon: 0.5 }) }));
  const [before, after] = [
    await priceTrades(trades, at('15:59'), { greeks: false }),
    await priceTrades(trades, at('16:01'), { greeks: false }),
  ] as Valuation[][];
  before.forEach(({ id, presentValue }, i) => {
    expect(Math.abs(presentValue - after[i].presentValue), id).toBeLessThan(
      0.003 * Math.abs(presentValue) + 1,
    );
  });
});

const isFinite = (value: unknown): boolean =>
  typeof value === 'number'
    ? Number.isFinite(value)
    : typeof value !== 'object' || value === null || Object.values(value).every(isFinite);

it('no valid market, trade and model yields NaN or Infinity', () => {
  const markets = fc.oneof(
    fc.constant(undefined),
    fc.record({
      flatVol: fc.constantFrom(0.5, 20, 300),
      rate: fc.constantFrom(-0.02, 0, 0.3),
      time: fc.constantFrom(undefined, '09:00', '15:59'),
    }),
  );
  const terms = fc.record({
    days: fc.constantFrom(0, 1, 2, 7, 45, 400, 2500),
    level: fc.constantFrom(1e-3, 2500, 5000, 20_000, 1e9),
    vol: fc.constantFrom(0.01, 20, 900),
    extra: fc.record(
      {
        start: fc.constantFrom(day(-400), day(-1), day(1)),
        observation: fc.constantFrom('weekly', 'continuous'),
        meanAdjusted: fc.constant(true),
        settlement: fc.constant('AM'),
      },
      { requiredKeys: [] },
    ),
    which: fc.nat(20),
  });
  const model = fc.record({
    model: fc.constant('heston' as const),
    v0: between(1e-4, 1),
    kappa: between(0.1, 8),
    theta: between(1e-3, 1),
    xi: between(0.01, 2),
    rho: between(-0.99, 0.99),
  });
  return holds(
    fc.tuple(markets, terms, model, fc.nat(5)),
    async ([marks, { days, level, vol, extra, which }, model, choice]) => {
      const own = marks
        ? buildMarket({ ...data, chains: [], spot: 5000, dividendYield: 0.02, ...marks })
        : market;
      const checked = checkTrade(productLine(DEMO_DATE, level, days, vol, extra)[which]);
      if (!('trade' in checked)) return;
      const methods = methodsFor(checked.trade).filter((one) => one !== 'model' || (days < 100 && vol < 900));
      const method = methods[choice % methods.length];
      const [result] = await priceTrades([checked.trade], own, { method, model, paths: 512 });
      if ('error' in result) {
        expect(result.error).not.toMatch(/NaN|undefined|Infinity|no finite value in/);
        return;
      }
      expect(isFinite(result) && isFinite(detailsOf(checked.trade, own, { method }))).toBe(true);
      expect(result.warnings.join()).not.toMatch(/NaN|undefined|Infinity/);
    },
    200,
  );
});

it('refuses one trade and prices the rest, naming the methods that would do', async () => {
  const good = { id: 'good', ...swapOf('variance-swap', { maturity: inDays(30) }) };
  const results = await priceTrades([{ ...good, id: 'capped', cap: 2 }, null, good], flatMarket(), {
    method: 'replication',
  });
  expect(results).toMatchObject([
    { id: 'capped', error: expect.stringMatching(/carr-lee, lognormal or model/) },
    { id: '#2' },
    { id: 'good', method: 'replication' },
  ]);
  expect(await priceTrades([good], flatMarket(), { model: { model: 'heston', ...BCC } })).toMatchObject([
    { method: 'model' },
  ]);
});

it('a long book reports progress, and stops when the host cancels', async () => {
  const trades = Array.from({ length: 300 }, (_, i) => ({
    id: `${i}`,
    ...swapOf('variance-swap', { maturity: inDays(30 + i) }),
  }));
  const progress = ({ fraction }: { fraction: number }) => {
    if (fraction > 0.5) throw new Error('Cancelled');
  };
  await expect(priceTrades(trades, flatMarket(), {}, { ...inline, progress })).rejects.toThrow('Cancelled');
});

it.each([DEMO_DATE, DEMO_PREVIOUS_DATE] as const)(
  'the demo book prices on %s without a model',
  async (date) => {
    const results = await priceTrades(demoBook(), buildMarket(demoMarket(date)), { greeks: false });
    expect(results.filter((result) => 'error' in result)).toEqual([]);
  },
);
