import { expect, it } from 'vitest';
import { hestonModel } from '#core/models/heston/model.ts';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { hestonPathsKernel } from '#core/numerics/generated/heston-paths.ts';
import { normalQuantile } from '#core/numerics/normal.ts';

it("steps as Andersen's formulas do in plain TypeScript, in both of his laws", () => {
  const [decay, pull, slope, floor, leverage, weight, least, share] = [
    0.98, 4e-4, 8e-3, 1.6e-6, -0.75, 0.004, 1e-7, 0.5,
  ];
  const kernel = hestonPathsKernel.create();
  const [work, levels, variation] = kernel.scratch(9 * BLOCK_PATHS, BLOCK_PATHS, BLOCK_PATHS);
  const row = (index: number) =>
    new Float32Array(work.buffer, work.byteOffset + 4 * BLOCK_PATHS * index, BLOCK_PATHS);
  const before = row(0).map((_, path) => 0.1 * (path / BLOCK_PATHS) ** 3);
  row(0).set(before);
  kernel.exports.startStream(7, 0, 0);
  kernel.exports.drawVariances(work.byteOffset, decay, pull, slope, floor, leverage);
  kernel.exports.moveIndex(
    work.byteOffset,
    levels.byteOffset,
    variation.byteOffset,
    0,
    leverage,
    weight,
    least,
    share,
  );

  const laws = new Set<string>();
  before.forEach((v, path) => {
    const uniform = (1 + row(1)[path]) / 2;
    const mean = decay * v + pull;
    const psi = (slope * v + floor) / mean ** 2;
    let next, logMoment;
    if (psi <= 1.5) {
      const b2 = 2 / psi - 1 + Math.sqrt((2 / psi) * (2 / psi - 1));
      const a = mean / (1 + b2);
      next = a * (Math.sqrt(b2) + normalQuantile(uniform)) ** 2;
      logMoment = (leverage * b2 * a) / (1 - 2 * leverage * a) - Math.log(1 - 2 * leverage * a) / 2;
    } else {
      const p = (psi - 1) / (psi + 1);
      const beta = (1 - p) / mean;
      next = uniform <= p ? 0 : Math.log((1 - p) / (1 - uniform)) / beta;
      logMoment = Math.log(p + (beta * (1 - p)) / (beta - leverage));
    }
    laws.add(psi <= 1.5 ? 'quadratic' : 'exponential');
    const accrued = weight * (v + next) + least;
    const move =
      leverage * next - logMoment - (share * accrued) / 2 + Math.sqrt(share * accrued) * row(2)[path];
    expect(row(0)[path]).toBeCloseTo(next, 6);
    expect(variation[path]).toBeCloseTo(accrued, 8);
    expect(levels[path]).toBeCloseTo(move, 6);
  });
  expect(laws.size).toBe(2);
});

it.each([
  ['the Feller condition broken', { v0: 0.04, kappa: 0.5, theta: 0.04, xi: 1, rho: -0.9 }],
  ['fast reversion', { v0: 0.008, kappa: 25, theta: 0.03, xi: 4, rho: -0.7 }],
  ['certain variance', { v0: 0.02, kappa: 2, theta: 0.06, xi: 0, rho: 0.5 }],
])('has the means of the transforms with %s', (_, parameters) => {
  const [model, years, blocks] = [hestonModel(parameters), 0.5, 200];
  const generate = model.paths({
    times: Float64Array.of(years),
    vixTimes: [years],
    forwardWindows: [{ start: years, end: 1 }],
    seed: 3,
  });
  const drawn: number[][] = [[], [], [], [], []];
  for (let block = 0; block < blocks; block++) {
    const { logLevels, variation, vix, forwardVariances } = generate(block);
    logLevels.forEach((x, p) =>
      [
        Math.exp(x),
        Math.max(Math.exp(-0.1) - Math.exp(x), 0),
        variation[p],
        vix[p],
        forwardVariances[p],
      ].forEach((value, i) => drawn[i].push(value)),
    );
  }
  const exact = [
    1,
    model.indexSmile!(years).outOfTheMoney([-0.1]).prices[0],
    model.expectedVariation!(0, years),
    model.vixSmile!(years).forward,
    2 * model.expectedVariation!(years, 1),
  ];
  drawn.forEach((values, i) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    const error = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0)) / values.length;
    // Steps are worked in single precision.
    expect(Math.abs(mean - exact[i])).toBeLessThan(4 * error + 1e-5 * exact[i]);
  });
});
