import { describe, expect, it } from 'vitest';
import { solveDual } from '#core/calibration/joint/dual.ts';
import { readerOf, type Design } from '#core/models/joint/reader.ts';
import { constraintCount, type Family } from '#core/models/joint/file.ts';
import { drawSample, pathArray, type Sample } from '#core/models/joint/sample.ts';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { normalCdf } from '#core/numerics/normal.ts';
import { findRoot } from '#core/numerics/roots.ts';
import { inline } from '#core/run.ts';
import { gaussian } from '../models/cont-kokholm/paper.ts';

const family = (terms: Pick<Family, 'kind' | 'date' | 'knots'> & Partial<Family>): Family => {
  const nil = Array.from({ length: constraintCount(terms) }, () => 0);
  return { targets: nil, tolerances: nil, multipliers: nil, ...terms };
};

const design: Design = {
  date: '2025-03-04',
  seed: 7,
  paths: 8 * BLOCK_PATHS,
  basis: [{ expiry: '2025-04-16', factor: 1.05 }],
  prior: {
    ...gaussian,
    intervals: ['2025-04-16', '2025-05-16'].map((end) => ({ end, forwardVariance: 0.04, b: -0.1 })),
  },
  families: [
    family({ kind: 'mass', date: '2025-04-16', knots: [] }),
    family({ kind: 'index', date: '2025-05-16', forward: 5000, knots: [0.85, 0.95, 1.02, 1.1] }),
    family({ kind: 'vix', date: '2025-04-16', forward: 20, knots: [0.9, 1.3] }),
    family({ kind: 'log-contract', date: '2025-05-16', knots: [] }),
    family({ kind: 'drift-by-level', date: '2025-04-16', knots: [-0.1, 0, 0.05] }),
  ],
};

/** Each constraint's payoff on each path, written out with no hats. */
function plainPayoffs() {
  const reader = readerOf(design);
  const [, index, vix, logContract, drift] = design.families;
  const options = ({ knots }: Family, x: number) => [
    x - 1,
    ...knots.map((k) => Math.max(k < 1 ? k - x : x - k, 0)),
  ];
  const ramp = (x: number, from: number, to: number) => Math.min(Math.max((x - from) / (to - from), 0), 1);
  return Array.from({ length: design.paths / BLOCK_PATHS }, (_, block) => {
    reader.draw(block);
    const [level, quoted, log, held] = [index, vix, logContract, drift].map((one) =>
      structuredClone(reader.read(one)),
    );
    return Array.from({ length: BLOCK_PATHS }, (__, path) => {
      const [low, high] = [ramp(held.state[path], -0.1, 0), ramp(held.state[path], 0, 0.05)];
      return [
        1,
        ...options(index, level.state[path]),
        ...options(vix, quoted.state[path]),
        log.state[path],
        log.amount[path],
        ...[1 - low, low - high, high].map((share) => share * held.amount[path]),
      ];
    });
  }).flat();
}

describe('sums over the sparse features', () => {
  it('equal those over the payoffs themselves, through the kernels', async () => {
    const payoffs = plainPayoffs();
    const sample = await drawSample(design, inline);
    const weights = pathArray(design.paths);
    weights.set(payoffs.map((_, path) => 0.5 + (path % 7) / 5));
    const mean = (of: (row: number[]) => number) =>
      payoffs.reduce((sum, row, path) => sum + weights[path] * of(row), 0) / design.paths;
    const size = payoffs[0].length;
    const [means, moments] = [await sample.means(weights), await sample.secondMoments(weights)];
    expect(means).toHaveLength(size);
    for (let i = 0; i < size; i++) {
      expect(means[i]).toBeCloseTo(
        mean((row) => row[i]),
        7,
      );
      for (let j = 0; j < size; j++)
        expect(moments[i * size + j]).toBeCloseTo(
          mean((row) => row[i] * row[j]),
          7,
        );
    }

    const multipliers = payoffs[0].map((_, i) => Math.sin(i + 1));
    const scores = pathArray(design.paths);
    await sample.scores(multipliers, scores);
    const misses = payoffs.map((row, path) =>
      Math.abs(scores[path] - row.reduce((sum, g, i) => sum + g * multipliers[i], 0)),
    );
    expect(Math.max(...misses)).toBeLessThan(1e-6);
  });
});

describe('the dual, on a standard normal whose mean is moved', () => {
  const paths = 20_000;
  const xs = Array.from({ length: paths }, (_, i) =>
    findRoot((x) => normalCdf(x) - (i + 0.5) / paths, -9, 9)!,
  );
  const moment = (weights: Float64Array, power: number) =>
    xs.reduce((sum, x, i) => sum + weights[i] * x ** power, 0) / paths;
  const sample: Sample = {
    paths,
    layout: { places: [], columns: 2, constraints: 2 },
    scores: async (multipliers, out) => out.set(xs.map((x) => multipliers[0] + multipliers[1] * x)),
    means: async (weights) => Float64Array.of(moment(weights, 0), moment(weights, 1)),
    secondMoments: async (weights) => Float64Array.from([0, 1, 1, 2], (power) => moment(weights, power)),
  };
  const solve = (mean: number, tolerance: number, cap: number) =>
    solveDual(
      { sample, targets: Float64Array.of(1, mean), tolerances: Float64Array.of(1e-6, tolerance), cap },
      { step: () => undefined, leastEffectiveSample: 0 },
    );

  it('finds the Esscher tilt exp(mx − m²/2) when the cap is far', async () => {
    const { multipliers, effectiveSample, converged } = await solve(0.4, 1e-6, 1e9);
    expect(converged).toBe(true);
    expect(multipliers[0]).toBeCloseTo(-0.08, 3);
    expect(multipliers[1]).toBeCloseTo(0.4, 3);
    expect(effectiveSample).toBeCloseTo(Math.exp(-0.16), 3);
  });

  it('goes half way when the tolerance equals the deviation', async () => {
    expect(moment((await solve(0.4, 1, 1e9)).weights, 1)).toBeCloseTo(0.2, 3);
  });

  it('meets the mean under a cap that binds', async () => {
    const { weights } = await solve(0.7, 1e-6, 2.5);
    expect(moment(weights, 1)).toBeCloseTo(0.7, 3);
    expect(Math.max(...weights)).toBeGreaterThan(2.4);
    expect(Math.max(...weights)).toBeLessThanOrEqual(2.5);
  });
});
