import { describe, expect, it } from 'vitest';
import type { ModelFile } from '#core/models/file.ts';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { black } from '#core/numerics/black.ts';
import { normalCdf, normalDensity } from '#core/numerics/normal.ts';
import { pathValues } from '#core/pricing/model/path-values.ts';
import { newMoments, sampleOf } from '#core/pricing/model/sample.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { parseTrade } from '#core/products/parse.ts';
import { inline, type Run } from '#core/run.ts';
import { flatMarket, inDays, price, step, TODAY } from '../fixtures.ts';
import { productLine } from '../line.ts';
import { CERTAIN, GAUSSIAN, HEAVY_TAILED, HESTON, market } from './models.ts';

const swap = { maturity: inDays(91), strike: 19, vegaNotional: 100_000 };
const continuous = { ...swap, observation: 'continuous' };
/** A corridor that holds every level, which has no transform. */
const everywhere = { product: 'corridor-variance-swap', upper: 1e9 };

function expectWithinError(
  simulated: Valuation,
  exact: number,
  of: 'presentValue' | 'fairStrike' = 'presentValue',
) {
  const error = of === 'fairStrike' ? simulated.standardError! : step(simulated, 'valueError');
  expect(Math.abs(simulated[of]! - exact)).toBeLessThan(4 * error + 1e-5 * Math.abs(exact));
}

it.each([HESTON, GAUSSIAN])(
  'prices every product under $model, fresh and seasoned, with Greeks',
  async (model) => {
    const trades = [{}, { start: inDays(-28) }].flatMap((terms) => productLine(TODAY, 5000, 45, 20, terms));
    const results = await priceTrades(trades, market, { model, paths: 512 });
    expect(results.filter((result) => 'error' in result)).toEqual([]);
    for (const { presentValue, greeks } of results as Valuation[]) {
      expect([presentValue, ...Object.values(greeks!)].every(Number.isFinite)).toBe(true);
    }
  },
);

describe('simulation agrees with transforms', () => {
  it.each([
    { ...swap, start: inDays(-21) },
    { ...swap, start: inDays(30), observation: 'weekly' },
    { ...continuous, cap: 1.2 },
    { ...continuous, cap: 1.2, strike: 5, side: 'short' },
  ])('on the variance swap %o', async (terms) => {
    const exact = await price({ product: 'variance-swap', ...terms }, market, { model: HESTON });
    const simulated = await price({ ...everywhere, ...terms }, market, { model: HESTON });
    expect(exact.standardError).toBeUndefined();
    expect(simulated.standardError).toBeLessThan(0.02);
    expectWithinError(simulated, exact.fairStrike!, 'fairStrike');
    expectWithinError(simulated, exact.presentValue);
    expect(simulated.capValue ?? 0).toBeCloseTo(exact.capValue ?? 0, -4);
  });

  it.each([
    { product: 'volatility-swap', ...continuous, cap: 1.3, start: inDays(-21) },
    { product: 'variance-option', type: 'call', ...continuous, cap: 1.5 },
    { product: 'volatility-option', type: 'put', ...continuous, start: inDays(30) },
    {
      product: 'variance-claim',
      shape: 'power',
      exponent: -0.5,
      notional: 1,
      maturity: inDays(91),
      observation: 'continuous',
    },
    {
      product: 'variance-claim',
      shape: 'exponential',
      exponent: 8,
      notional: 1,
      maturity: inDays(91),
      observation: 'continuous',
    },
    { product: 'forward-variance-option', type: 'call', ...swap, start: inDays(30) },
    { product: 'vix-option', type: 'put', strike: 18, maturity: inDays(44) },
    { product: 'european-option', type: 'put', strike: 4800, maturity: inDays(46), side: 'short' },
  ])('on the plain mean of the paths of a $product', async (terms) => {
    const values = pathValues(parseTrade({ id: 'T', ...terms }), market, HESTON);
    const drawn = Array.from({ length: 150 }, (_, block) => [...values(block)]).flat();
    const mean = drawn.reduce((sum, value) => sum + value) / drawn.length;
    const error = Math.sqrt(drawn.reduce((sum, value) => sum + (value - mean) ** 2, 0)) / drawn.length;
    const exact = await price(terms, market, { model: HESTON });
    expect(step(exact, 'engine')).toBe('Transform');
    expect(Math.abs(mean - exact.presentValue)).toBeLessThan(4 * error);
  });

  it('on the Greeks of a variance swap', async () => {
    const options = { model: HESTON, greeks: true };
    const exact = (await price({ product: 'variance-swap', ...swap }, market, options)).greeks!;
    const simulated = (await price({ ...everywhere, ...swap }, market, options)).greeks!;
    for (const name of ['gamma', 'vega', 'theta'] as const)
      expect(simulated[name] / exact[name]).toBeCloseTo(1, 1.5);
    expect(simulated.delta).toBeCloseTo(exact.delta, 1);
  });
});

describe('closed forms', () => {
  it('a forward straddle under Black and Scholes', async () => {
    const straddle = { product: 'forward-start-straddle', start: inDays(30), maturity: inDays(60) };
    const [forward, deviation] = [Math.exp((0.025 * 30) / 365), 0.2 * Math.sqrt(30 / 365)];
    const unit = black('call', forward, 1, deviation) + black('put', forward, 1, deviation);
    const simulated = await price(straddle, market, { model: CERTAIN });
    expectWithinError(simulated, market.forward(30 / 365) * unit * market.discount(60 / 365));
    expect(simulated.standardError! / simulated.presentValue).toBeLessThan(0.0025);
  });

  it('a reverse cliquet whose coupon cannot run out is the coupon less puts', async () => {
    const cliquet = {
      product: 'reverse-cliquet',
      notional: 1,
      coupon: 3,
      resets: [inDays(30)],
      maturity: inDays(60),
    };
    const put = black('put', Math.exp((0.025 * 30) / 365), 1, 0.2 * Math.sqrt(30 / 365));
    expectWithinError(
      await price(cliquet, market, { model: CERTAIN }),
      (3 - 2 * put) * market.discount(60 / 365),
    );
  });

  const timer = {
    product: 'timer-option',
    type: 'call',
    strike: 5000,
    budgetVol: 20,
    horizon: 0.1,
    observation: 'continuous',
  };

  it("a timer without rates has Black's price and delta under any Heston", async () => {
    const simulated = await price(timer, flatMarket(), { model: HESTON, greeks: true });
    const deviation = 0.2 * Math.sqrt(0.1);
    expectWithinError(simulated, black('call', 5000, 5000, deviation));
    expect(simulated.greeks!.delta).toBeCloseTo(normalCdf(deviation / 2), 2);
    // The move from the last fixing spends budget, which cancels Black's gamma.
    expect(Math.abs(simulated.greeks!.gamma)).toBeLessThan((0.3 * normalDensity(0)) / (5000 * deviation));
  });

  it('a timer that only a jump can end overshoots by that jump, and says so', async () => {
    // Jumps of −20%, four times a year, carry all but a trace of the variance.
    const model: ModelFile = {
      model: 'cont-kokholm',
      lambda: 4,
      omega: 0,
      k1: 1,
      k2: 1000,
      rho: 0,
      jumps: { kind: 'gaussian', mean: 0.01, stdDev: 0 },
      intervals: [{ end: inDays(3000), forwardVariance: 0.160001, b: -20 }],
    };
    const jumping = await price(timer, flatMarket(), { model, paths: 16_384 });
    expect(step(jumping, 'overshoot')).toBeCloseTo(0.2 ** 2 - 0.004, 2);
    expect(jumping.warnings.join()).toMatch(/passes the budget by 9\d\d/);
    // The index drifts up at g until an exponential time, so its level then has a Pareto law.
    const tail = 4 / (4 * (1 - Math.exp(-0.2)));
    expect(jumping.presentValue / ((5000 * Math.exp(-0.2 * tail)) / (tail - 1))).toBeCloseTo(1, 1);
    expect((await price(timer, flatMarket(), { model: HESTON })).warnings.join()).not.toMatch(
      /passes the budget/,
    );
  });

  it('a weekly timer runs until its returns have spent the budget, however certain volatility is', async () => {
    // Its level is a martingale stopped at exercise, so by Wald the squares spent are σ² × the mean life.
    const weekly = { ...timer, observation: 'weekly', calendar: 'none', horizon: 0.05 };
    const simulated = await price(weekly, flatMarket(), { model: CERTAIN });
    const spent = 0.04 * 0.05 + step(simulated, 'overshoot');
    expect(spent / (0.04 * step(simulated, 'expectedLife'))).toBeCloseTo(1, 1);
    // A plain simulation of two million paths in NumPy gives 120.1 ± 0.1.
    expectWithinError(simulated, 120.1);
    expect(simulated.warnings.join()).not.toMatch(/paths end before/);
  });

  it('a timer that cannot spend its budget by its last date is a European', async () => {
    const terms = { type: 'put', strike: 4900, maturity: inDays(46), settlementLag: 2 };
    const european = await price({ product: 'european-option', ...terms }, market, { model: HESTON });
    const simulated = await price({ product: 'timer-option', ...terms, budgetVol: 100, horizon: 1 }, market, {
      model: HESTON,
    });
    expectWithinError(simulated, european.presentValue);
  });

  it("Li and Mercurio's timer with rates and a last date", async () => {
    const model = { ...HESTON, v0: 0.087, kappa: 2, theta: 0.09, xi: 0.375, rho: -0.5 };
    const terms = {
      ...timer,
      strike: 100,
      budgetVol: 100 * Math.sqrt(0.087),
      horizon: 1,
      maturity: inDays(365),
    };
    expectWithinError(await price(terms, flatMarket({ spot: 100, rate: 0.015 }), { model }), 11.4771);
  });
});

describe('a model that is not of this market', () => {
  const trade = { product: 'variance-swap', ...continuous };
  const warningsOf = async (underlying: string, date: string) =>
    (await price(trade, market, { model: { ...HESTON, fittedTo: { underlying, date } } })).warnings;

  it('says on which day and index it was fitted', async () => {
    expect(await warningsOf('SPX', TODAY)).toEqual([]);
    expect(await warningsOf('SPX', inDays(-7))).toEqual([expect.stringContaining(`fitted on ${inDays(-7)}`)]);
    expect(await warningsOf('RUT', TODAY)).toEqual([expect.stringContaining('fitted to RUT')]);
  });

  it.each([{ product: 'vix-future' }, { product: 'vix-option', type: 'call' }])(
    'says when a $product rests on a future that is not the quoted one',
    async (terms) => {
      const maturity = inDays(44);
      const on = (future: number) =>
        price({ ...terms, maturity, strike: 20 }, flatMarket({ vixFutures: { [maturity]: future } }), {
          model: CERTAIN,
        });
      expect((await on(20)).warnings).toEqual([]);
      expect((await on(21.5)).warnings.join()).toMatch(/future of 20\.00, but the market's is 21\.50/);
    },
  );
});

describe('the engine', () => {
  const call = { product: 'variance-option', type: 'call', ...swap, maturity: inDays(30) };

  it('gives the same digits in any order of work, and beside any other trades', async () => {
    const backwards: Run = {
      ...inline,
      spread: async (task, inputs) =>
        inputs
          .toReversed()
          .map((input) => structuredClone(task.run(structuredClone(input))))
          .toReversed(),
    };
    const trades = productLine(TODAY, 5000, 20).filter(({ id }) =>
      ['capped', 'gamma', 'endingTimer'].includes(id),
    );
    const options = { model: GAUSSIAN, greeks: false };
    const together = await priceTrades(trades, market, options, backwards);
    for (const [i, trade] of trades.entries())
      expect(await price(trade, market, options)).toEqual(together[i]);
  });

  it('has a standard error that matches the spread of seeds', async () => {
    const results = [];
    for (let seed = 0; seed < 60; seed++)
      results.push(await price(call, market, { model: HESTON, paths: 2048, seed }));
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    const centre = mean(results.map(({ presentValue }) => presentValue));
    const spread = Math.sqrt(mean(results.map(({ presentValue }) => (presentValue - centre) ** 2)));
    expect(Math.abs(spread / mean(results.map(({ standardError }) => standardError!)) - 1)).toBeLessThan(0.3);
  });

  it('draws until an option at the money is good to 0.25%, but few paths for a first estimate', async () => {
    const full = await price(call, market, { model: GAUSSIAN });
    expect(full.standardError! / full.presentValue).toBeLessThan(0.0025);
    const quick = await price(call, market, { model: GAUSSIAN, quick: true });
    expect(step(quick, 'paths')).toBeLessThanOrEqual(32 * BLOCK_PATHS);
    expectWithinError(quick, full.presentValue);
  });

  it('warns of no finite variance, or of few paying paths, and refuses an infinite mean', async () => {
    const warningsOf = async (terms: object, model = HEAVY_TAILED) =>
      (await price(terms, market, { model, paths: 1024 })).warnings.join();
    expect(await warningsOf(call)).toMatch(/no finite variance/);
    expect(await warningsOf({ ...call, cap: 2.5 })).not.toMatch(/no finite variance/);
    expect(await warningsOf({ ...call, strike: 60 }, HESTON)).toMatch(/paths pay anything/);
    const straddle = { product: 'forward-start-straddle', maturity: inDays(730) };
    expect(await warningsOf(straddle, { ...HESTON, xi: 1.5, rho: 0.5 })).toMatch(
      /index has no finite variance/,
    );
    expect(await warningsOf(straddle, HESTON)).toBe('');
    const claim = { product: 'variance-claim', notional: 1, maturity: inDays(365) };
    await expect(warningsOf({ ...claim, shape: 'power', exponent: 2 })).rejects.toThrow(/no finite value/);
    await expect(warningsOf({ ...claim, shape: 'exponential', exponent: 200 }, HESTON)).rejects.toThrow(
      /no finite value/,
    );
  });

  it('values a scenario that passes the last fixing', async () => {
    const terms = { product: 'volatility-swap', ...swap, maturity: inDays(2) };
    const { scenarios } = await price(terms, market, { model: HESTON, paths: 256, scenarios: [{ days: 7 }] });
    expect(scenarios![0]).toBeCloseTo(-19 * 100_000, 6);
  });

  it("lets a VIX future expire on the model's VIX", async () => {
    const future = { product: 'vix-future', strike: 0, maturity: inDays(2) };
    const { scenarios } = await price(future, market, { model: CERTAIN, scenarios: [{ days: 7, vol: 1 }] });
    expect(scenarios![0]).toBeCloseTo(21_000, 4);
  });

  it('takes the mean and error of weighted paths as a ratio', () => {
    const paths = [
      [0.5, 1],
      [2, 4],
      [1.5, 2],
      [1, 9],
    ];
    const moments = newMoments(1, 0);
    for (const [w, y] of paths)
      [1, w, w * w, w * y, w * w * y, (w * y) ** 2].forEach((term, i) => (moments.sums[i] += term));
    const sample = sampleOf(moments);
    const squares = paths.reduce((sum, [w, y]) => sum + (w * (y - 4.1)) ** 2, 0);
    expect(sample.mean(0)).toBeCloseTo(4.1, 12);
    expect(sample.error([0, 1])).toBeCloseTo(Math.sqrt((squares * 4) / 3) / 5, 12);
    expect(sample.effectivePaths).toBeCloseTo(25 / 7.5, 12);
  });
});
