import fc from 'fast-check';
import { expect, it } from 'vitest';
import { black, blackOutOfTheMoney } from '#core/numerics/black.ts';
import { impliedDeviation, impliedVol } from '#core/numerics/implied-vol.ts';
import { normalCdf, normalDensity, normalQuantile } from '#core/numerics/normal.ts';
import { integrate } from '#core/numerics/quadrature.ts';

it.each([0.1, 0.6, 1, 3, 5.7, 10, 25])('gives the normal tail at %f as the integral of the density', (x) => {
  expect(normalCdf(-x) / integrate(normalDensity, x, x + 10, 200)).toBeCloseTo(1, 12);
  expect(normalQuantile(normalCdf(-x))).toBeCloseTo(-x, 12);
});

it.each([
  [0, 1e-4],
  [0.01, 0.002],
  [-0.3, 0.039],
  [0.3, 0.041],
  [-1, 0.1],
  [0.2, 3],
])('prices k = %f, deviation %f as the integral of its payoff', (k, s) => {
  const exercise = (k + (s * s) / 2) / s;
  const side = k < 0 ? -1 : 1;
  const payoff = (z: number) =>
    side * Math.exp(k) * Math.expm1(side * s * z) * normalDensity(exercise + side * z);
  expect(blackOutOfTheMoney(k, s) / integrate(payoff, 0, 14, 200)).toBeCloseTo(1, 12);
});

it('recovers the volatility to thirteen digits, from minutes to decades and out to 30 deviations', () => {
  const between = (min: number, max: number) =>
    fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
  const recovers = fc.property(between(-9, 1), between(-30, 30), (logDeviation, distance) => {
    const deviation = Math.exp(logDeviation);
    const k = distance * deviation;
    expect(Math.abs(impliedDeviation(k, blackOutOfTheMoney(k, deviation))! / deviation - 1)).toBeLessThan(
      1e-13,
    );
  });
  fc.assert(recovers, { seed: 1, numRuns: 5000 });
});

it('finds no volatility below intrinsic value or above the forward', () => {
  expect([9.99, 10, 100, NaN].map((price) => impliedVol('call', price, 100, 90, 1))).toEqual(
    Array(4).fill(undefined),
  );
  expect(impliedVol('call', black('call', 100, 90, 0.2), 100, 90, 4)).toBeCloseTo(0.1, 13);
});
