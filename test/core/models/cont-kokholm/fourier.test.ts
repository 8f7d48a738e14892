import { convexity, diffusiveVariance, factorsOf } from '#core/models/cont-kokholm/factors.ts';
import type { VarianceDynamics } from '#core/models/cont-kokholm/file.ts';
import { powerSmile } from '#core/models/cont-kokholm/fourier.ts';
import { ratioMean } from '#core/models/cont-kokholm/ratio-law.ts';
import { black } from '#core/numerics/black.ts';
import { linspace, panelRule } from '#core/numerics/quadrature.ts';
import { describe, expect, it } from 'vitest';
import { doubleExponential, gaussian } from './paper.ts';

/** M(x + iy), straight from eq. 26 and 29. */
function jumpMoment({ jumps }: VarianceDynamics, x: number, y: number) {
  if (jumps.kind === 'gaussian') {
    const size = Math.exp(x * jumps.mean + ((x * x - y * y) * jumps.stdDev ** 2) / 2);
    const angle = y * jumps.mean + x * y * jumps.stdDev ** 2;
    return [size * Math.cos(angle), size * Math.sin(angle)];
  }
  const up = (jumps.p * jumps.alphaUp) / ((jumps.alphaUp - x) ** 2 + y * y);
  const down = ((1 - jumps.p) * jumps.alphaDown) / ((jumps.alphaDown + x) ** 2 + y * y);
  return [up * (jumps.alphaUp - x) + down * (jumps.alphaDown + x), (up - down) * y];
}

/** Lewis's formula on eq. 12 by brute quadrature: no FFT, no control and no closed form. */
function byQuadrature(dynamics: VarianceDynamics, power: number, years: number, ks: number[]) {
  const time = panelRule(linspace(0, years, 25));
  const exponent = (x: number, y: number) => {
    const total = [0, 0];
    time.nodes.forEach((s, i) => {
      const size = power * Math.exp(-dynamics.k2 * s);
      const [re, im] = jumpMoment(dynamics, size * x, size * y);
      const halfVariance = (power * dynamics.omega * Math.exp(-dynamics.k1 * s)) ** 2 / 2;
      total[0] += time.weights[i] * (dynamics.lambda * (re - 1) + halfVariance * (x * x - y * y));
      total[1] += time.weights[i] * (dynamics.lambda * im + halfVariance * 2 * x * y);
    });
    return total;
  };
  const [drift] = exponent(1, 0);
  const { nodes, weights } = panelRule([...linspace(0, 2, 9), ...linspace(3, 200, 198)]);
  const values = [...nodes].map((u) => exponent(0.5, u));
  return ks.map((k) => {
    const integral = values.reduce((sum, [re, im], i) => {
      const u = nodes[i];
      return sum + (weights[i] * Math.exp(re - drift / 2) * Math.cos(im - u * (drift + k))) / (u * u + 0.25);
    }, 0);
    return Math.min(1, Math.exp(k)) - (Math.exp(k / 2) * integral) / Math.PI;
  });
}

const heavyTail = {
  ...doubleExponential,
  lambda: 2,
  jumps: { kind: 'double-exponential', p: 0.9, alphaUp: 1.3, alphaDown: 4 },
} as const;
const largeJumps = {
  ...gaussian,
  lambda: 0.7,
  omega: 0.9,
  k2: 6,
  jumps: { kind: 'gaussian', mean: 2, stdDev: 0.05 },
} as const;

describe('options on powers of forward variance', () => {
  it.each([
    ['Gaussian', gaussian],
    ['double-exponential', doubleExponential],
    ['heavy-tailed', heavyTail],
    ['large, even', largeJumps],
  ])('match a direct Fourier integral under %s jumps', (_, dynamics) => {
    const ks = [-0.61, -0.2, -0.03, 0, 0.11, 0.47, 1.3];
    for (const power of [0.5, 1])
      for (const years of [0.02, 0.5]) {
        const smile = powerSmile(factorsOf(dynamics), power, years);
        byQuadrature(dynamics, power, years, ks).forEach((price, i) =>
          expect(Math.abs(smile(ks[i]) - price)).toBeLessThan(3e-7),
        );
      }
  });

  it("are Merton's series when nothing decays, even with almost no diffusion", () => {
    const [lambda, mean, stdDev, years] = [3, 0.5, 0.25, 0.4];
    for (const omega of [0, 0.01, 1]) {
      const factors = factorsOf({ lambda, omega, k1: 0, k2: 0, jumps: { kind: 'gaussian', mean, stdDev } });
      const growth = Math.exp(mean + stdDev ** 2 / 2);
      let [series, probability] = [0, Math.exp(-lambda * years)];
      for (let n = 0; n < 40; probability *= (lambda * years) / ++n) {
        const forward = growth ** n * Math.exp(-lambda * years * (growth - 1));
        series +=
          probability *
          black('call', forward, 1.2, Math.sqrt(diffusiveVariance(factors, years) + n * stdDev ** 2));
      }
      expect(powerSmile(factors, 1, years)(Math.log(1.2))).toBeCloseTo(series, 7);
    }
  });
});

describe('the convexity factor of eq. 39', () => {
  it("has its known values on the paper's Gaussian parameters", () => {
    const factors = factorsOf(gaussian);
    expect(convexity(factors, 1 / 12)).toBeCloseTo(0.97316, 5);
    expect(convexity(factors, 3 / 12)).toBeCloseTo(0.95599, 5);
    expect(convexity(factors, 6 / 12)).toBeCloseTo(0.94615, 5);
  });

  it.each([gaussian, doubleExponential, heavyTail])(
    'is also what options on variance replicate',
    (dynamics) => {
      const factors = factorsOf(dynamics);
      expect(ratioMean(factors, 0.5)(Math.sqrt)).toBeCloseTo(convexity(factors, 0.5), 3);
    },
  );
});
