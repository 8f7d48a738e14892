import { describe, expect, it } from 'vitest';
import { hestonModel } from '#core/models/heston/model.ts';
import { variationLaplace } from '#core/models/heston/transform.ts';
import { laplaceLaw } from '#core/models/laplace-law.ts';
import { VIX_YEARS } from '#core/models/model.ts';
import { blackOutOfTheMoney } from '#core/numerics/black.ts';
import * as C from '#core/numerics/complex.ts';
import { integrate } from '#core/numerics/quadrature.ts';

const SKEWED = { v0: 0.03, kappa: 1.8, theta: 0.05, xi: 0.55, rho: -0.7 };
type Parameters = typeof SKEWED;

function call(parameters: Parameters, years: number, strike: number, rate = 0, dividend = 0) {
  const forward = 100 * Math.exp((rate - dividend) * years);
  const [price] = hestonModel(parameters).indexSmile!(years).outOfTheMoney([
    Math.log(strike / forward),
  ]).prices;
  return Math.exp(-rate * years) * (forward * price + Math.max(forward - strike, 0));
}

/** ln E exp(zX) from the Riccati equations by Runge–Kutta, which knows no branch of a logarithm. */
function riccati({ v0, kappa, theta, xi, rho }: Parameters, years: number, z: C.Complex) {
  const source = C.scale(C.multiply(z, C.shift(z, -1)), 0.5);
  const beta = C.shift(C.scale(z, -rho * xi), kappa);
  const slope = (b: C.Complex) => C.add(source, C.multiply(b, C.subtract(C.scale(b, (xi * xi) / 2), beta)));
  const steps = 40 + Math.ceil(6 * years * (kappa + xi * Math.hypot(z.re, z.im)));
  const h = years / steps;
  let [a, b] = [C.complex(0), C.complex(0)];
  for (let i = 0; i < steps; i++) {
    const stages = [b];
    for (const share of [0.5, 0.5, 1]) stages.push(C.add(b, C.scale(slope(stages.at(-1)!), share * h)));
    const mean = (values: C.Complex[]) =>
      values.map((value, j) => C.scale(value, [1, 2, 2, 1][j] / 6)).reduce(C.add);
    a = C.add(a, C.scale(mean(stages), kappa * theta * h));
    b = C.add(b, C.scale(mean(stages.map(slope)), h));
  }
  return C.add(a, C.scale(b, v0));
}

describe('European options', () => {
  it.each([
    ['Lewis', { v0: 0.04, kappa: 4, theta: 0.25, xi: 1, rho: -0.5 }, 1, 0.01, 0.02, 16.07015492],
    [
      'Fang and Oosterlee (2008)',
      { v0: 0.0175, kappa: 1.5768, theta: 0.0398, xi: 0.5751, rho: -0.5711 },
      1,
      0,
      0,
      5.78515545,
    ],
    [
      'Andersen (2008), case I',
      { v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1, rho: -0.9 },
      10,
      0,
      0,
      13.08467014,
    ],
  ])('match %s', (_, parameters, years, rate, dividend, published) => {
    expect(call(parameters, years, 100, rate, dividend)).toBeCloseTo(published, 7);
  });

  it.each([1 / 365, 7 / 365, 0.5, 5, 30])('match the Riccati equations at %f years', (years) => {
    const deviation = 0.2 * Math.sqrt(years);
    const transforms = new Map<number, C.Complex>();
    for (const k of [-2.5 * deviation, 0, 1.5 * deviation]) {
      const wave = (x: number) => {
        const u = 0.5 * Math.sinh(x);
        if (!transforms.has(x)) transforms.set(x, riccati(SKEWED, years, C.complex(0.5, u)));
        return (2 * C.exp(C.add(transforms.get(x)!, C.complex(0, -u * k))).re) / Math.cosh(x);
      };
      const reach = Math.asinh(Math.min(80 / deviation, 60 / deviation ** 2));
      const lewis = Math.exp(Math.min(k, 0)) - (Math.exp(k / 2) * integrate(wave, 0, reach, 90)) / Math.PI;
      const [price] = hestonModel(SKEWED).indexSmile!(years).outOfTheMoney([k]).prices;
      expect(price / lewis).toBeCloseTo(1, 5);
    }
  });

  it("are Black's where variance is certain", () => {
    const model = hestonModel({ ...SKEWED, xi: 0 });
    const { prices } = model.indexSmile!(2).outOfTheMoney([-0.5, 0.2]);
    const deviation = Math.sqrt(0.1 - (0.02 * (1 - Math.exp(-3.6))) / 1.8);
    expect(prices[0]).toBeCloseTo(blackOutOfTheMoney(-0.5, deviation), 11);
    expect(prices[1]).toBeCloseTo(blackOutOfTheMoney(0.2, deviation), 11);
  });

  it.each([{ rho: -1 }, { rho: 1 }, { kappa: 0 }, { v0: 0 }, { theta: 0 }, { xi: 20 }])(
    'stay convex and bounded with %o',
    (edge) => {
      for (const years of [1 / 365, 1, 30]) {
        const calls = [60, 80, 100, 120, 140].map((strike) => call({ ...SKEWED, ...edge }, years, strike));
        expect(calls[0]).toBeLessThanOrEqual(100);
        for (let i = 2; i < 5; i++) expect(calls[i] - 2 * calls[i - 1] + calls[i - 2]).toBeGreaterThan(-1e-7);
      }
    },
  );
});

describe('realised variance', () => {
  const lawOf = (parameters: Parameters, years: number) =>
    laplaceLaw(
      (s) => variationLaplace(parameters, 0, years, C.scale(s, 1 / years)),
      hestonModel(parameters).expectedVariation!(0, years) / years,
      0,
    );

  it("gives the volatility swap of Lewis's thesis", () => {
    const law = lawOf({ v0: 0.04, kappa: 1.15, theta: 0.04, xi: 0.39, rho: 0 }, 0.5);
    expect(law.rootMean()).toBeCloseTo(0.190162388, 8);
  });

  it('has the second moment of its closed form', () => {
    const [v, kappa, xi] = [0.04, 1.15, 0.39];
    const variance = integrate((t) => v * ((xi * (1 - Math.exp(-kappa * t))) / kappa) ** 2, 0, 1);
    expect(lawOf({ v0: v, kappa, theta: v, xi, rho: 0 }, 1).moment(2) / (v * v + variance)).toBeCloseTo(1, 8);
  });

  it('inverts a gamma law into its moments and puts', () => {
    // Shape 3 and scale 2: E X^p = 2^p Γ(3 + p) / 2.
    const law = laplaceLaw(
      (s) => (s.re <= -0.5 ? C.complex(Infinity) : C.scale(C.log1p(C.scale(s, 2)), -3)),
      6,
      0,
    );
    const gammas = [
      [-2, 1],
      [-1, 1],
      [0.5, 1.875 * Math.sqrt(Math.PI)],
      [1.5, 6.5625 * Math.sqrt(Math.PI)],
      [4, 720],
    ];
    for (const [power, gamma] of gammas)
      expect(law.moment(power) / (2 ** (power - 1) * gamma)).toBeCloseTo(1, 7);
    expect(law.moment(-3.5)).toBe(Infinity);
    const density = (x: number) => (x * x * Math.exp(-x / 2)) / 16;
    expect(law.put(5)).toBeCloseTo(
      integrate((x) => (5 - x) * density(x), 0, 5),
      9,
    );
    expect(law.rootPut(2)).toBeCloseTo(
      integrate((r) => (2 - r) * density(r * r) * 2 * r, 0, 2),
      8,
    );
  });
});

it('prices the VIX as its noncentral χ² density does', () => {
  // With 2κθ = 2ξ² the variance is a Poisson mixture of gamma laws of whole shapes from 2.
  const [v0, kappa, theta, xi, years] = [0.03, 2, 0.045, 0.3, 0.25];
  const scale = (xi * xi * (1 - Math.exp(-kappa * years))) / (2 * kappa);
  const mixing = (v0 * Math.exp(-kappa * years)) / scale;
  function density(x: number) {
    let sum = 0;
    for (let n = 0, term = x * Math.exp(-x - mixing); n < 80; n++, term *= (mixing * x) / (n * (n + 1)))
      sum += term;
    return sum;
  }
  const slope = (1 - Math.exp(-kappa * VIX_YEARS)) / (kappa * VIX_YEARS);
  const vix = (x: number) => Math.sqrt(theta + slope * (scale * x - theta));
  const smile = hestonModel({ v0, kappa, theta, xi, rho: -0.5 }).vixSmile!(years);
  expect(smile.forward).toBeCloseTo(
    integrate((x) => vix(x) * density(x), 0, 60, 400),
    8,
  );
  const atStrike = ((0.25 ** 2 - theta) / slope + theta) / scale;
  const [price] = smile.outOfTheMoney([Math.log(0.25 / smile.forward)]).prices;
  expect(price * smile.forward).toBeCloseTo(
    integrate((x) => (vix(x) - 0.25) * density(x), atStrike, 60, 100),
    8,
  );
});
