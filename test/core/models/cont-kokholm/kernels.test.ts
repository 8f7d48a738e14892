import { dynamicsOf, jumpScale, jumpVariance } from '#core/models/cont-kokholm/dynamics.ts';
import { logMoment, type Factors } from '#core/models/cont-kokholm/factors.ts';
import { cross, drive, factorsToday, indexToday, mixtureAfter } from '#core/models/cont-kokholm/mixing.ts';
import { priceMixture } from '#core/models/cont-kokholm/mixture.ts';
import { pathsOf } from '#core/models/cont-kokholm/paths.ts';
import { skeletonOf } from '#core/models/cont-kokholm/skeleton.ts';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { black } from '#core/numerics/black.ts';
import { contKokholmMixingKernel } from '#core/numerics/generated/cont-kokholm-mixing.ts';
import { normalQuantile } from '#core/numerics/normal.ts';
import { describe, expect, it } from 'vitest';
import { afterMonths, bothLaws, gaussian, paperDay } from './paper.ts';
import { request } from './sample.ts';

/** Eq. 18 and 27 on one path. */
function coefficients(
  factors: Factors,
  { forwardVariance, b }: { forwardVariance: number; b: number },
  root: number,
) {
  const scale = jumpScale(factors, b, root);
  const variance = forwardVariance * root * root - jumpVariance(factors, scale);
  return { scale, variance, compensator: factors.lambda * (factors.law.moment(scale) - 1) };
}

const largestGap = (got: ArrayLike<number>, wanted: readonly number[]) =>
  wanted.reduce((gap, value, i) => Math.max(gap, Math.abs(got[i] - value)), 0);
const eachPath = <Value>(of: (path: number) => Value, length = BLOCK_PATHS) =>
  Array.from({ length }, (_, path) => of(path));

it('draws its normals from the true quantile, out to the last step', () => {
  const tails = eachPath((i) => 1 - 2 ** -(i + 1), 24);
  const xs = [...eachPath((i) => Math.fround((i - 499.5) / 500), 1000), ...tails, ...tails.map((x) => -x)];
  const kernel = contKokholmMixingKernel.shared();
  const [room] = kernel.scratch(xs.length / 2);
  const values = new Float32Array(room.buffer, room.byteOffset, xs.length);
  values.set(xs);
  kernel.exports.centredQuantiles(values.byteOffset, xs.length);
  xs.forEach((x, i) => expect(Math.abs(values[i] / normalQuantile((1 + x) / 2) - 1)).toBeLessThan(4e-6));
});

describe.each(bothLaws)('the path kernels under %s jumps', (_, file) => {
  const dynamics = dynamicsOf(file, paperDay);
  const { factors, rho } = dynamics;
  const skeleton = skeletonOf(dynamics, afterMonths(4), 7);
  const [step, next] = skeleton.steps.slice(3);
  const years = step.tenor.end - step.tenor.start;

  /** Eq. 15 and 16 from the interval's start to `offset`, given the Brownian motion there. */
  function plainPath(path: number, offset: number, brownian: number) {
    const logRatio =
      factors.omega * step.diffusion[path] + step.jump[path] - logMoment(factors, 1, step.tenor.start);
    const { scale, variance, compensator } = coefficients(factors, step.tenor, Math.exp(logRatio / 2));
    const jumps = eachPath((j) => j, step.jumpCount).filter(
      (j) => step.jumpPaths[j] === path && step.jumpAges[j] >= years - offset,
    );
    const sum = (of: (size: number, age: number) => number) =>
      jumps.reduce((total, j) => total + of(step.jumpSizes[j], step.jumpAges[j]), 0);
    const diffused = Math.sqrt(variance) * brownian - compensator * offset;
    return {
      logLevel: step.logLevel[path] + diffused - (variance * offset) / 2 + sum((size) => scale * size),
      variation: step.variation[path] + variance * offset + sum((size) => (scale * size) ** 2),
      gain: step.gain[path] + diffused + sum((size) => Math.expm1(scale * size)),
      diffusion: Math.exp(-factors.k1 * offset) * step.diffusion[path] + step.shocks[path],
      jump:
        Math.exp(-factors.k2 * offset) * step.jump[path] +
        sum((size, age) => size * Math.exp(-factors.k2 * age)),
    };
  }
  const wholeBrownian = (path: number) =>
    rho * step.increments[path] + Math.sqrt(1 - rho * rho) * step.ownIncrements[path];

  it('cross an interval as plain code does', () => {
    skeleton.draw(5);
    expect(step.jumpCount).toBeGreaterThan(40);
    const plain = eachPath((path) => plainPath(path, years, wholeBrownian(path)));
    for (const row of ['logLevel', 'variation', 'gain', 'diffusion', 'jump'] as const)
      expect(
        largestGap(
          next[row],
          plain.map((path) => path[row]),
        ),
      ).toBeLessThan(1e-13);
  });

  it('bridge an interval with each jump at its own time, and the noise of a Brownian bridge', () => {
    const offset = 0.3 * years;
    const generate = pathsOf(dynamics, request([step.tenor.start + offset]));
    const noises = eachPath((block) => {
      const { logLevels, variation } = generate(block);
      skeleton.draw(block);
      const plain = eachPath((path) => plainPath(path, offset, 0.3 * wholeBrownian(path)));
      expect(
        largestGap(
          variation,
          plain.map((path) => path.variation),
        ),
      ).toBeLessThan(1e-13);
      return eachPath(
        (path) => (logLevels[path] - plain[path].logLevel) / step.vol[path] / Math.sqrt(0.7 * offset),
      );
    }, 16).flat();
    const meanSquare = noises.reduce((sum, noise) => sum + noise * noise, 0) / noises.length;
    expect(Math.abs(meanSquare - 1)).toBeLessThan(4 * Math.sqrt(2 / noises.length));
  });
});

describe.each([...bothLaws, ['no', { ...gaussian, lambda: 0 }] as const])(
  'the mixing kernels under %s jumps',
  (_, file) => {
    const dynamics = dynamicsOf(file, paperDay);
    const { factors, rho } = dynamics;

    it('mix and merge a sample into the prices that a sum over its paths gives', () => {
      const paths = 16 * BLOCK_PATHS;
      const tenors = dynamics.tenorsUntil(afterMonths(2));
      let [state, index] = [factorsToday(paths), indexToday(paths)];
      const [logForwards, variances] = [eachPath(() => 0, paths), eachPath(() => 0, paths)];
      for (const tenor of tenors) {
        const last = tenor === tenors.at(-1);
        const { drivers, next: moved } = drive(factors, tenor, state, 3);
        const shared = last ? 0 : rho;
        const logMean = logMoment(factors, 1, tenor.start);
        for (let path = 0; path < paths; path++) {
          const root = Math.exp((factors.omega * state[path] + state[paths + path] - logMean) / 2);
          const { scale, variance, compensator } = coefficients(factors, tenor, root);
          const [increment, jumpSum] = [drivers.rows[paths + path], drivers.rows[2 * paths + path]];
          logForwards[path] +=
            shared * Math.sqrt(variance) * increment +
            scale * jumpSum -
            (compensator + (shared * shared * variance) / 2) * drivers.years;
          variances[path] += (1 - shared * shared) * variance * drivers.years;
        }
        const before = index;
        [state, index] = [moved, cross(shared, tenor, drivers, before)];
        expect(largestGap(index.rows, [...logForwards, ...variances])).toBeLessThan(2e-6);
        if (!last) continue;

        const ks = [-0.3, -0.1, 0, 0.1];
        const { prices, errors } = priceMixture(mixtureAfter(tenor, drivers, before), ks);
        const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / paths;
        const covariance = (a: number[], b: number[]) =>
          mean(a.map((value, i) => value * b[i])) - mean(a) * mean(b);
        const forwards = logForwards.map(Math.exp);
        ks.forEach((k, i) => {
          const each = forwards.map((forward, path) =>
            black(k < 0 ? 'put' : 'call', forward, Math.exp(k), Math.sqrt(variances[path])),
          );
          const slope = covariance(each, forwards) / covariance(forwards, forwards);
          const error = Math.sqrt((covariance(each, each) - slope * covariance(each, forwards)) / paths);
          expect(Math.abs(prices[i] - (mean(each) + slope * (1 - mean(forwards))))).toBeLessThan(error / 20);
          expect(errors[i] / error).toBeCloseTo(1, 1);
        });
      }
    });
  },
);
