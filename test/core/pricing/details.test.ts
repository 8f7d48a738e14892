import { describe, expect, it } from 'vitest';
import { demoBook } from '#core/demo/book.ts';
import { demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import { intrinsic } from '#core/numerics/black.ts';
import { detailsOf } from '#core/pricing/details-of.ts';
import type { Hedge } from '#core/pricing/details.ts';
import { parseTrade } from '#core/products/parse.ts';
import { flatMarket, inDays, price, step } from './fixtures.ts';

const market = buildMarket(demoMarket());
const slice = market.slices().find(({ years }) => years > 0.25)!;
const terms = {
  id: 'T',
  side: 'short',
  maturity: slice.expiry,
  settlement: slice.settlement,
  observation: 'continuous',
  strike: 20,
  vegaNotional: 5e6,
};
const details = (more: object, on = market) => detailsOf(parseTrade({ ...terms, ...more }), on);
const pays = ({ orders }: Hedge, level: number) =>
  orders.reduce(
    (sum, order) => sum + 100 * order.contracts * intrinsic(order.instrument as 'call', level, order.strike!),
    0,
  );

describe('the hedge', () => {
  it('of a short variance swap pays the log contract, in whole contracts at listed strikes', () => {
    const { hedge } = details({ product: 'variance-swap' });
    expect(
      hedge!.orders.every(
        ({ contracts, strike }) =>
          Number.isInteger(contracts) && slice.quotes.some((quote) => quote.strike === strike),
      ),
    ).toBe(true);
    for (const x of [0.7, 0.85, 1.1]) {
      const target = (125_000 * 1e4 * 2 * (x - 1 - Math.log(x))) / slice.years;
      expect(Math.abs(pays(hedge!, x * slice.forward) / target - 1)).toBeLessThan(0.02);
    }
  });

  it.each([
    ['variance-swap', {}, 'expectedVariance', 125_000],
    ['variance-swap', { maturity: '2025-07-31', settlement: 'PM' }, 'expectedVariance', 125_000],
    ['variance-swap', { start: '2025-04-17' }, 'expectedVariance', 125_000],
    ['gamma-swap', {}, 'expectedVariance', 125_000],
    ['corridor-variance-swap', { lower: 4500, upper: 5500 }, 'expectedVariance', 125_000],
    ['volatility-swap', {}, 'expectedVolatility', 5e6],
  ])('of a %s %j costs its floating leg at mid', async (product, more, name, notional) => {
    const result = await price({ ...terms, product, ...more }, market);
    const { hedge, quote } = details({ product, ...more });
    expect(
      Math.abs(hedge!.midCost / (notional * step(result, name) * step(result, 'discountFactor')) - 1),
    ).toBeLessThan(0.02);
    expect([
      hedge!.cost > hedge!.midCost,
      quote!.bid < result.fairStrike!,
      quote!.ask > result.fairStrike!,
    ]).toEqual([true, true, true]);
  });

  it('of a long is a sale at the bids', () => {
    const { hedge } = details({ product: 'variance-swap', side: 'long' });
    const bidOf = (strike?: number) =>
      slice.discount * slice.quotes.find((quote) => quote.strike === strike)!.bid;
    expect(hedge!.orders.every((order) => order.contracts < 0 && order.price === bidOf(order.strike))).toBe(
      true,
    );
  });

  it('is left out where there are no listed options', () => {
    const { hedge, quote, charts } = details(
      { product: 'variance-swap', maturity: inDays(90) },
      flatMarket(),
    );
    expect([hedge, quote, charts.map(({ id }) => id)]).toEqual([undefined, undefined, ['payoff', 'weights']]);
  });
});

it('each product draws what explains it', () => {
  const drawn = Object.fromEntries(
    demoBook().map((trade) => [trade.id, detailsOf(trade, market).charts.map(({ id }) => id)]),
  );
  expect(drawn).toMatchObject({
    'VAR-DEC25-CAP': ['payoff', 'weights', 'law'],
    'CORRIDOR-JUN25': ['payoff', 'path', 'weights', 'local-variance'],
    'VAR-CALL-SEP25': ['payoff', 'law'],
    'TIMER-CALL': ['payoff', 'budget'],
    'VIX-CALL-APR25': ['payoff', 'law'],
  });
});

it('the fixings say which returns counted', () => {
  const closes = {
    SPX: {
      dates: ['2025-02-26', '2025-02-27', '2025-02-28', '2025-03-03'],
      levels: [5000, 5200, 5050, 5000],
    },
  };
  const corridor = {
    product: 'corridor-variance-swap',
    observation: 'daily',
    start: '2025-02-26',
    maturity: '2025-03-04',
    upper: 5100,
  };
  const { fixings } = details(corridor, flatMarket({ closes }));
  expect(fixings.map(({ counted }) => counted)).toEqual([undefined, true, false, true, undefined]);
  expect(fixings[2].realisedVol).toBeCloseTo(100 * Math.sqrt(126) * Math.log(1.04), 9);
});
