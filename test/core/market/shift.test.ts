import { expect, it } from 'vitest';
import { demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import type { Market } from '#core/market/market.ts';
import { shiftMarket } from '#core/market/shift.ts';
import { snapshot } from './chains.ts';

const market = buildMarket(snapshot().data);
const YEARS = 91 / 365;
const volAt = (of: Market, strike: number, years = YEARS) =>
  of
    .surface()
    .smile(years)
    .vol(Math.log(strike / of.forward(years)));

it('keeps the volatility of each strike, or of each moneyness, when spot moves', () => {
  expect(volAt(shiftMarket(market, { spot: 0.05 }), 90)).toBeCloseTo(volAt(market, 90), 10);
  expect(volAt(shiftMarket(market, { spot: 0.05, sticky: 'delta' }), 94.5)).toBeCloseTo(
    volAt(market, 90),
    10,
  );
  expect(shiftMarket(market, { spot: 0.05 }).forward(YEARS)).toBeCloseTo(1.05 * market.forward(YEARS), 10);
});

it('adds volatility points to options, to a flat swap rate and to VIX futures', () => {
  expect(volAt(shiftMarket(market, { vol: 2 }), 90) - volAt(market, 90)).toBeCloseTo(0.02, 10);
  const flat = buildMarket(snapshot({}, { flatVol: 20 }).data);
  expect(shiftMarket(flat, { vol: 2 }).surface().logContract(1)).toBeCloseTo(0.22 ** 2, 10);
  const demo = buildMarket(demoMarket());
  const future = (of: Market) => of.vix().futures.get('2025-04-16')!;
  expect(future(shiftMarket(demo, { vol: 2 })) - future(demo)).toBeCloseTo(2, 10);
});

it('moves discounting and the forward with the rate', () => {
  const moved = shiftMarket(market, { rate: 0.01 });
  expect(moved.discount(1) / market.discount(1)).toBeCloseTo(Math.exp(-0.01), 12);
  expect(moved.forward(1) / market.forward(1)).toBeCloseTo(Math.exp(0.01), 12);
});

it("lets days pass with each date's smile and zero rate unchanged", () => {
  const [later, left] = [shiftMarket(market, { days: 7 }), 84 / 365];
  expect(later.date).toBe('2025-03-10');
  expect(volAt(later, 90, left)).toBeCloseTo(volAt(market, 90), 10);
  expect(Math.log(later.discount(left)) / left).toBeCloseTo(Math.log(market.discount(YEARS)) / YEARS, 12);
});
