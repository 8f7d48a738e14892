import { describe, expect, it } from 'vitest';
import { black } from '#core/numerics/black.ts';
import { normalCdf, normalDensity } from '#core/numerics/normal.ts';
import { integrate } from '#core/numerics/quadrature.ts';
import { solvePar } from '#core/pricing/par.ts';
import { localVolatility } from '#core/pricing/replication/corridor.ts';
import { replicate } from '#core/pricing/replication/static.ts';
import { parseTrade } from '#core/products/parse.ts';
import { BCC, flatMarket, hestonMarket, inDays, price, step, TODAY } from './fixtures.ts';

const carry = { rate: 0.04, dividendYield: 0.015 };
const year = { maturity: inDays(365), observation: 'continuous', strike: 20, vegaNotional: 100_000 };
const swap = { product: 'variance-swap', ...year };

it('replicates any smooth payoff: the cube of a lognormal level', () => {
  const smile = flatMarket({ flatVol: 30 }).surface().smile(2);
  expect(1 + replicate(smile, (k) => 6 * Math.exp(2 * k))).toBeCloseTo(Math.exp(3 * 0.09 * 2), 8);
});

describe('a variance swap', () => {
  it.each([
    [17, 103_125],
    [15, -96_875],
  ])("pays as in Lewis's worked example at %d", async (flatVol, value) => {
    expect((await price({ ...swap, strike: 16 }, flatMarket({ flatVol }))).presentValue).toBeCloseTo(
      value,
      6,
    );
  });

  it('has the Greeks of its closed form', async () => {
    const { greeks } = await price(swap, flatMarket(carry), { greeks: true });
    const size = 2500 * Math.exp(-0.04);
    expect(greeks!.vega).toBeCloseTo(size * 40, 3);
    expect(greeks!.gamma / ((2 * size * 1e4) / 5000 ** 2)).toBeCloseTo(1, 4);
    expect(greeks!.theta / ((-size * 400) / 365)).toBeCloseTo(1, 3);
    expect(greeks!.rho).toBeCloseTo(0, 5);
  });

  it('accrues the move from the last close to spot', async () => {
    const closes = { SPX: { dates: ['2025-02-27', '2025-02-28'], levels: [5100, 5200] } };
    const seasoned = { ...swap, observation: 'daily', start: '2025-02-27', maturity: '2025-03-04' };
    const { fairStrike, realisedVol } = await price(seasoned, flatMarket({ closes, time: '12:00' }));
    const squares = Math.log(5200 / 5100) ** 2 + Math.log(5000 / 5200) ** 2 + (0.04 * 28) / 24 / 365;
    expect(fairStrike).toBeCloseTo(100 * Math.sqrt((252 * squares) / 3), 9);
    expect(realisedVol).toBeCloseTo(100 * Math.sqrt(252) * Math.log(5200 / 5100), 9);
  });

  it('loses one return in n to the mean adjustment, which returns-minus-one gives back', async () => {
    const daily = {
      ...swap,
      observation: 'daily',
      calendar: 'none',
      annualisation: 365,
      maturity: inDays(10),
      meanAdjusted: true,
    };
    expect((await price(daily, flatMarket())).fairStrike).toBeCloseTo(20 * Math.sqrt(0.9), 9);
    expect(
      (await price({ ...daily, denominator: 'returns-minus-one' }, flatMarket())).fairStrike,
    ).toBeCloseTo(20, 9);
  });

  it('shows cubic errors that two log swaps and one simple swap cancel', async () => {
    const result = await price({ ...swap, observation: 'daily' }, flatMarket());
    // A lognormal return has E R³ = 3 v², to leading order.
    const cubes = (3 * 0.04 ** 2) / step(result, 'returnsLeft');
    expect(
      step(result, 'logReturnEffect') / ((-cubes / 3) * (step(result, 'scale') / (2 * result.fairStrike!))),
    ).toBeCloseTo(1, 2);
    expect(2 * step(result, 'logReturnEffect') + step(result, 'simpleReturnEffect')).toBeCloseTo(0, 12);
  });
});

describe('with carry', () => {
  const chanceBelow = (level: number, t: number) =>
    normalCdf((Math.log(level / 5000) - 0.005 * t) / (0.2 * Math.sqrt(t)));
  const corridor = { product: 'corridor-variance-swap', ...year, lower: 4500, upper: 5400 };

  it('a corridor earns a flat variance for its time in range', async () => {
    const share = integrate((t) => chanceBelow(5400, t) - chanceBelow(4500, t), 0, 1, 64);
    expect((await price(corridor, flatMarket(carry))).fairStrike).toBeCloseTo(20 * Math.sqrt(share), 3);
    expect(
      (await price({ ...corridor, product: 'conditional-variance-swap' }, flatMarket(carry))).fairStrike,
    ).toBeCloseTo(20, 1);
  });

  it('a gamma swap earns it on the mean forward', async () => {
    const { fairStrike } = await price({ product: 'gamma-swap', ...year }, flatMarket(carry));
    expect(fairStrike).toBeCloseTo(20 * Math.sqrt(Math.expm1(0.025) / 0.025), 4);
  });

  it("a gamma swap is Heston's variance under the share measure", async () => {
    const kappa = BCC.kappa + 0.64 * BCC.xi;
    const theta = (BCC.kappa * BCC.theta) / kappa;
    const variance = integrate(
      (t) => Math.exp(0.025 * t) * (theta + (BCC.v0 - theta) * Math.exp(-kappa * t)),
      0,
      1,
    );
    const { fairStrike } = await price(
      { product: 'gamma-swap', ...year },
      hestonMarket({ ...BCC, rho: -0.64 }, carry),
    );
    expect(fairStrike).toBeCloseTo(100 * Math.sqrt(variance), 2);
  });

  it("a narrow, short corridor gives Dupire's local volatility", () => {
    const market = hestonMarket({ ...BCC, rho: -0.64 }, carry);
    const put = (t: number, x: number) => market.surface().smile(t).outOfTheMoney(Math.log(x));
    const x = 4500 / market.forward(0.5);
    const convexity = (put(0.5, x + 0.002) - 2 * put(0.5, x) + put(0.5, x - 0.002)) / 0.002 ** 2;
    const dupire = Math.sqrt((2 * (put(0.501, x) - put(0.499, x))) / 0.002 / (x * x * convexity));
    expect(localVolatility(market, 4500, 0.5)! / (100 * dupire)).toBeCloseTo(1, 2);
  });
});

it('a European option has the Greeks of Black and Scholes', async () => {
  const option = {
    product: 'european-option',
    type: 'call',
    strike: 5100,
    maturity: inDays(73),
    quantity: 1,
  };
  const { presentValue, greeks } = await price(option, flatMarket(carry), { greeks: true });
  const deviation = 0.2 * Math.sqrt(0.2);
  const d1 = (Math.log(5000 / 5100) + 0.005) / deviation + deviation / 2;
  const [held, owed] = [Math.exp(-0.003), 5100 * Math.exp(-0.008) * normalCdf(d1 - deviation)];
  expect(presentValue).toBeCloseTo(5000 * held * normalCdf(d1) - owed, 8);
  expect(greeks!.delta).toBeCloseTo(held * normalCdf(d1), 5);
  expect(greeks!.gamma).toBeCloseTo((held * normalDensity(d1)) / (5000 * deviation), 8);
  expect(greeks!.vega).toBeCloseTo(50 * held * normalDensity(d1) * Math.sqrt(0.2), 4);
  expect(greeks!.rho).toBeCloseTo(0.002 * owed, 4);
});

describe('a timer', () => {
  const timer = {
    product: 'timer-option',
    type: 'call',
    strike: 5250,
    budgetVol: 25,
    horizon: 0.25,
    observation: 'continuous',
  };

  it('is Black on its budget at zero rates, whatever the smile, with no warning', async () => {
    const result = await price(timer, hestonMarket({ ...BCC, rho: -0.64 }));
    expect(result.presentValue).toBeCloseTo(black('call', 5000, 5250, 0.125), 9);
    expect(result.warnings).toEqual([]);
  });

  it('ends when a flat curve has spent the budget, and names that approximation', async () => {
    const result = await price(timer, flatMarket(carry));
    const years = 0.125 ** 2 / 0.04;
    expect(result.presentValue).toBeCloseTo(
      Math.exp(-0.04 * years) * black('call', 5000 * Math.exp(0.025 * years), 5250, 0.125),
      8,
    );
    expect(result.exerciseDate).toBe(inDays(Math.ceil(365 * years)));
    expect(result.warnings.join()).toMatch(/approximation/);
  });

  it('is the vanilla when its last date must come first', async () => {
    const market = hestonMarket({ ...BCC, rho: -0.64 }, carry);
    const vanilla = await price(
      { product: 'european-option', type: 'call', strike: 5250, maturity: inDays(91) },
      market,
    );
    expect(
      (await price({ ...timer, budgetVol: 400, maturity: inDays(91) }, market)).presentValue,
    ).toBeCloseTo(vanilla.presentValue, 4);
  });

  it('has a par budget of the flat volatility', async () => {
    const { field, value } = await solvePar(parseTrade({ id: 'T', ...timer }), flatMarket(carry));
    expect([field, value]).toEqual(['budgetVol', expect.closeTo(20, 4)]);
  });
});

it('a straddle that starts today is a call and a put', async () => {
  const { presentValue, warnings } = await price(
    { product: 'forward-start-straddle', start: TODAY, maturity: inDays(365) },
    flatMarket(),
  );
  expect([presentValue, warnings]).toEqual([expect.closeTo(2 * black('call', 5000, 5000, 0.2), 8), []]);
});

// With no volatility of volatility the simulation is Black and Scholes with fixings as written, so it tests how
// the model-free methods allow for them. The last column is the share of the price that the allowance may miss.
describe('against simulated fixings', () => {
  const model = { model: 'heston', ...BCC, xi: 1e-4 } as const;
  const daily = { calendar: 'none', annualisation: 365, maturity: inDays(42), strike: 20, vegaNotional: 1 };
  const corridor = { product: 'corridor-variance-swap', ...daily, lower: 4800, upper: 5250 };
  const timer = { product: 'timer-option', type: 'call', strike: 5000, budgetVol: 20, horizon: 0.1 };
  it.each([
    ...['previous', 'last', 'both', 'clamped'].map(
      (test) => [`corridor, ${test}`, { ...corridor, test }, 0.01] as const,
    ),
    ['conditional, both', { ...corridor, product: 'conditional-variance-swap', test: 'both' }, 0.01],
    ['volatility swap', { product: 'volatility-swap', ...daily, maturity: inDays(5) }, 0.001],
    ['variance call', { product: 'variance-option', type: 'call', ...daily }, 0.01],
    ['timer', timer, 0.005],
    ['timer out of the money', { ...timer, strike: 5500 }, 0.005],
    ['timer without weekends', { ...timer, calendar: 'none' }, 0.005],
    ['weekly timer', { ...timer, observation: 'weekly', horizon: 0.25 }, 0.005],
    [
      'cliquet',
      { product: 'reverse-cliquet', maturity: inDays(365), notional: 1, coupon: 0.3, resets: 'monthly' },
      0.005,
    ],
  ] as const)('%s', async (_, terms, share) => {
    const free = await price(terms, flatMarket(carry));
    const simulated = await price(terms, flatMarket(carry), { model, paths: 60_000 });
    const [found, wanted] = [free, simulated].map((result) => result.fairStrike ?? result.presentValue);
    expect(Math.abs(found - wanted)).toBeLessThan(share * wanted + 3 * simulated.standardError!);
  });
});
