import { expect, it } from 'vitest';
import { flatMarket, inDays, price } from '../pricing/fixtures.ts';
import { market } from '../pricing/model/models.ts';

const dates = { start: inDays(-21), maturity: inDays(91) };
const swap = { product: 'variance-swap', ...dates, strike: 20, vegaNotional: 100_000 };
const corridor = { ...swap, product: 'corridor-variance-swap' };
const call = { ...dates, type: 'call', strike: 5000 };

it.each([
  [{ ...swap, strike: 0.2 }, { strike: 20 }, /0\.2 volatility points\. For 20%/],
  [{ ...swap, strike: 400 }, { strike: 80 }, /400 volatility points\. If it is a variance/],
  [{ ...swap, cap: 50 }, { cap: 2.5 }, /50 times the strike/],
  [{ ...swap, observation: 'weekly', annualisation: 252 }, { annualisation: 52 }, /annualisation is 252/],
  [{ ...swap, initialLevel: 100 }, { initialLevel: 4900 }, /initialLevel is/],
  [{ ...swap, maturity: inDays(-7), finalLevel: 500 }, { finalLevel: 5100 }, /finalLevel is/],
  [{ ...corridor, lower: 0.8 }, { lower: 0 }, /lower barrier is read/],
  [{ ...corridor, upper: 110 }, { upper: 5500 }, /upper barrier is read/],
  [{ ...call, product: 'timer-option', budgetVol: 0.2, horizon: 1 }, { budgetVol: 20 }, /budget is read/],
  [{ ...call, product: 'target-volatility-option', targetVol: 0.1 }, { targetVol: 10 }, /target is read/],
  [
    { ...call, product: 'european-option', start: undefined, strike: 100 },
    { strike: 4000 },
    /strike is read/,
  ],
  [
    { product: 'reverse-cliquet', ...dates, notional: 1, resets: 'monthly', coupon: 20 },
    { coupon: 0.2 },
    /2,000%/,
  ],
])('%o is priced with a warning, and %o without', async (slip, mended, warning) => {
  expect((await price(slip, market)).warnings.join()).toMatch(warning);
  expect((await price({ ...slip, ...mended }, market)).warnings.join()).not.toMatch(
    /is read as|Check (it|both)/,
  );
});

it("a VIX future says when it is priced on another index's market", async () => {
  const future = { product: 'vix-future', maturity: inDays(44), strike: 20 };
  expect((await price(future, flatMarket({ underlying: 'RUT' }))).warnings.join()).toMatch(/priced on RUT/);
  expect((await price(future, flatMarket())).warnings.join()).not.toMatch(/priced on/);
});

it('a spot of another index than the closes is noticed', async () => {
  const { warnings } = await price(swap, flatMarket({ spot: 500, closes: market.data.closes }));
  expect(warnings.join()).toMatch(/Spot is 500, but the last fixing was 5,000/);
});
