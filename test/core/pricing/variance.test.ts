import { describe, expect, it } from 'vitest';
import { hestonModel } from '#core/models/heston/model.ts';
import { laplaceLaw } from '#core/models/laplace-law.ts';
import { black } from '#core/numerics/black.ts';
import { complex } from '#core/numerics/complex.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { synthesiseVolatility, totalOf, zeroCorrelationVolatility } from '#core/pricing/variance/carr-lee.ts';
import { vixBounds, vixCallBound } from '#core/pricing/vix/bounds.ts';
import { BCC, flatMarket, hestonMarket, inDays, price, step } from './fixtures.ts';

const heston = hestonModel(BCC);
const independent = hestonMarket();
const lawTo = (years: number, accrued = 0) =>
  laplaceLaw(heston.variationLaplace!(0, years), 0.04 * years, accrued);
const year = { maturity: inDays(365), observation: 'continuous' };

describe('the synthetic volatility swap', () => {
  // The setting of Lewis's thesis, section 2.3.3: half a year. At ρ = 0 the value is the exact swap.
  it.each([
    [0, 0.190162388],
    [-0.64, 0.18957349],
    [-0.9, 0.18929087],
    [0.9, 0.18951273],
  ])('at a correlation of %d is %d', (rho, published) => {
    const smile = hestonMarket({ ...BCC, rho })
      .surface()
      .smile(0.5);
    expect(totalOf(synthesiseVolatility(smile, 0, 0)) / Math.sqrt(0.5)).toBeCloseTo(published, 7);
  });

  it("agrees with Friz and Gatheral's formula at zero correlation", () => {
    expect(zeroCorrelationVolatility(independent.surface().smile(0.5)) / Math.sqrt(0.5)).toBeCloseTo(
      0.190162388,
      7,
    );
  });

  it.each([1e-6, 1e-3, 0.004, 0.02, 0.5])('with %d accrued is the exact mean', (accrued) => {
    expect(totalOf(synthesiseVolatility(independent.surface().smile(0.5), accrued, 0))).toBeCloseTo(
      lawTo(0.5, accrued).rootMean(),
      6,
    );
  });
});

describe('at zero correlation, Carr–Lee', () => {
  it.each([16, 20, 25, 30])('recovers the variance and volatility puts struck at %d', async (strike) => {
    const put = { ...year, type: 'put', strike };
    const variance = await price({ product: 'variance-option', ...put, varianceNotional: 1e-4 }, independent);
    const volatility = await price({ product: 'volatility-option', ...put, vegaNotional: 0.01 }, independent);
    expect(variance.presentValue / lawTo(1).put((strike / 100) ** 2)).toBeCloseTo(1, 2);
    expect(volatility.presentValue / lawTo(1).rootPut(strike / 100)).toBeCloseTo(1, 2);
    expect(variance.warnings).toEqual([]);
  });

  it.each([-100, -20, -1, 5])('recovers the exponential claim with exponent %d', async (exponent) => {
    const claim = { product: 'variance-claim', ...year, shape: 'exponential', exponent, notional: 1 };
    const exact = Math.exp(heston.variationLaplace!(0, 1)(complex(-exponent)).re);
    expect((await price(claim, independent)).presentValue / exact).toBeCloseTo(1, 4);
  });

  it('recovers the second moment', async () => {
    const logLaplace = (s: number) => heston.variationLaplace!(0, 1)(complex(s)).re;
    const exact = 0.04 ** 2 + (logLaplace(0.01) + logLaplace(-0.01)) / 1e-4;
    const claim = { product: 'variance-claim', ...year, shape: 'power', exponent: 2, notional: 1 };
    expect((await price(claim, independent)).presentValue / exact).toBeCloseTo(1, 2);
  });
});

it('says when no law of variance fits, and stays near the money right', async () => {
  const call = { product: 'variance-option', ...year, type: 'call', strike: 20, varianceNotional: 1e-4 };
  const result = await price(call, hestonMarket({ ...BCC, rho: -0.64 }));
  expect(result.warnings.join()).toMatch(/No law of variance fits/);
  expect(Math.abs(result.presentValue / lawTo(1).put(0.04) - 1)).toBeLessThan(0.05);
});

it('the lognormal call is Black through both swap rates', async () => {
  const call = { product: 'variance-option', ...year, type: 'call', strike: 22, varianceNotional: 1 };
  const deviation = 2 * Math.sqrt(2 * Math.log(0.2 / lawTo(1).rootMean()));
  const { presentValue } = await price(call, independent, { method: 'lognormal' });
  expect(presentValue / black('call', 400, 484, deviation)).toBeCloseTo(1, 2);
});

it('β mixes the two power claims of the 2003 slides', async () => {
  const [beta, lambda] = [0.2, 3];
  const [a, root] = [0.5 - beta, Math.sqrt((0.5 - beta) ** 2 + 2 * lambda)];
  const power = (p: number) => Math.exp((0.04 * p * (p - 1)) / 2);
  const mixed = ((root - a) * power(a + root) + (root + a) * power(a - root)) / (2 * root);
  const claim = { product: 'variance-claim', ...year, shape: 'exponential', exponent: lambda, notional: 1 };
  expect((await price(claim, flatMarket(), { beta })).presentValue).toBeCloseTo(mixed, 7);
});

it.each([
  ['variance-swap', 'variance-option'],
  ['volatility-swap', 'volatility-option'],
])('the cap of a %s is a call', async (product, option) => {
  const size = product === 'variance-swap' ? { varianceNotional: 2500 } : { vegaNotional: 1e5 };
  const swap = { product, ...year, strike: 20, ...size };
  const [capped, plain] = [await price({ ...swap, cap: 1.5 }, independent), await price(swap, independent)];
  const call = await price({ ...swap, product: option, type: 'call', strike: 30 }, independent);
  expect(capped.capValue).toBeCloseTo(-call.presentValue, 6);
  expect(capped.presentValue).toBeCloseTo(plain.presentValue - call.presentValue, 6);
  expect(
    (await price({ ...swap, cap: 1.5, strike: capped.fairStrike }, independent)).presentValue,
  ).toBeCloseTo(0, 3);
});

it.each([
  [0, 0.01],
  [-0.64, 0.1],
])('a target-volatility call is near its simulation at a correlation of %d', async (rho, share) => {
  const option = {
    product: 'target-volatility-option',
    maturity: inDays(91),
    type: 'call',
    strike: 5000,
    targetVol: 20,
  };
  const free = await price(option, hestonMarket({ ...BCC, rho }));
  const simulated = await price(option, flatMarket(), {
    model: { model: 'heston', ...BCC, rho },
    paths: 40_000,
  });
  expect(Math.abs(free.presentValue - simulated.presentValue)).toBeLessThan(
    share * simulated.presentValue + 3 * simulated.standardError!,
  );
});

it('a forward-starting volatility swap names its approximation, and is near the exact value', async () => {
  const swap = { product: 'volatility-swap', ...year, start: inDays(182), strike: 20, vegaNotional: 1 };
  const { fairStrike, warnings } = await price(swap, independent);
  const exact =
    laplaceLaw(heston.variationLaplace!(182 / 365, 1), (0.04 * 183) / 365, 0).rootMean() /
    Math.sqrt(183 / 365);
  expect(Math.abs(fairStrike! - 100 * exact)).toBeLessThan(0.25);
  expect(warnings.join()).toMatch(/approximation.*--model/);
});

describe('the VIX', () => {
  const maturity = '2025-04-16';
  const quoted = (flatVol: number) => flatMarket({ flatVol, vixFutures: { [maturity]: 20.35 } });
  const call = { product: 'vix-option', type: 'call', maturity, strike: 22 };

  it("bounds hold Heston's own future", () => {
    const { lower, upper } = vixBounds(independent, 0.25);
    const future = 100 * heston.vixSmile!(0.25).forward;
    expect([lower < future, future < upper, upper]).toEqual([true, true, expect.closeTo(20, 9)]);
  });

  it('a lognormal call follows eq. 2.53 of the thesis', async () => {
    const { presentValue } = await price(call, quoted(21.5));
    expect(presentValue).toBeCloseTo(
      100 * black('call', 20.35, 22, Math.sqrt(2 * Math.log(21.5 / 20.35))),
      8,
    );
  });

  it('a future above its bound is marked and explained, and has no lognormal option', async () => {
    const future = await price({ product: 'vix-future', maturity, strike: 19 }, quoted(18));
    expect([future.fairStrike, future.warnings]).toEqual([
      20.35,
      [expect.stringMatching(/above its bound of 18.00/)],
    ]);
    await expect(price(call, quoted(18))).rejects.toThrow(/above its bound/);
  });

  it('an unquoted future takes its variance from the closes', async () => {
    const dates = Array.from({ length: 400 }, (_, i) => inDays(i - 399));
    const closes = { VIX: { dates, levels: dates.map((_, i) => (i % 2 ? 20 : 20 * Math.exp(0.2))) } };
    const result = await price(
      { product: 'vix-future', maturity: inDays(30), strike: 19 },
      flatMarket({ closes }),
    );
    expect(result.fairStrike).toBeCloseTo(20 * Math.exp(-0.02), 9);
    expect(step(result, 'varianceOfVix')).toBeCloseTo(400 * -Math.expm1(-0.04), 8);
  });

  it('the bound on a call is the maximum over the range, which may lie inside it', () => {
    const calls = linspace(15, 20, 2001).map((future) =>
      black('call', future, 15.8, Math.sqrt(2 * Math.log(20 / future))),
    );
    expect(Math.max(...calls)).toBeGreaterThan(Math.max(calls[0], calls[2000]) + 0.01);
    expect(vixCallBound({ lower: 15, upper: 20, estimate: 18 }, 15.8)).toBeCloseTo(Math.max(...calls), 6);
  });

  it('bounds that differ by rounding alone give the intrinsic value', () => {
    expect(vixCallBound({ lower: 20 - 1e-13, upper: 20, estimate: 20 }, 18)).toBeCloseTo(2, 6);
  });
});
