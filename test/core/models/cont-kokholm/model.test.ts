import { modelCorrelations, varianceShares } from '#core/models/cont-kokholm/diagnostics.ts';
import { dynamicsOf } from '#core/models/cont-kokholm/dynamics.ts';
import type { ContKokholmFile } from '#core/models/cont-kokholm/file.ts';
import { contKokholmModel } from '#core/models/cont-kokholm/model.ts';
import { black } from '#core/numerics/black.ts';
import { addDays } from '#core/time/date.ts';
import { describe, expect, it } from 'vitest';
import { flatMarket, price } from '../../pricing/fixtures.ts';
import { afterMonths, doubleExponential, gaussian, monthEnd, paperDay } from './paper.ts';
import { expectAgreement } from './sample.ts';

/** As heavy as the jumps that recent VIX options ask for. */
const heavy: ContKokholmFile = {
  ...gaussian,
  lambda: 0.8,
  omega: 1.3,
  k1: 4,
  k2: 1,
  rho: -0.9,
  jumps: { kind: 'gaussian', mean: 0.9, stdDev: 0.9 },
  intervals: gaussian.intervals.map((interval) => ({ ...interval, b: 0.9 * interval.b })),
};

describe("Cont and Kokholm's tables", () => {
  it.each([
    [gaussian, [1.9, 2.3, 2.9, 3.4, 4.3, 4.5], [0.024, 0.032, 0.032, 0.044, 0.049, 0.049]],
    [doubleExponential, [1.9, 2.4, 2.8, 3.6, 4.3, 4.5], [0.026, 0.033, 0.033, 0.046, 0.05, 0.048]],
  ])('6 and 7 follow from their parameters', (file, contributions, jumpVariances) => {
    const dynamics = dynamicsOf(file, paperDay);
    const tenors = dynamics.tenorsUntil(1);
    [0, 1, 2, 3, 4, 7].forEach((month, column) => {
      const shares = varianceShares(dynamics.factors, tenors[month]);
      expect(Math.abs(shares.jumpContribution - contributions[column])).toBeLessThan(0.5);
      // The paper prints its inputs to two or three digits.
      expect(Math.abs(shares.jumpVariance - jumpVariances[column])).toBeLessThan(0.0015);
      expect(shares.jumpVariance + shares.diffusionVariance).toBeCloseTo(tenors[month].forwardVariance, 12);
    });
  });

  it.each([
    [gaussian, 139.67, 0.10665],
    [doubleExponential, 139.86, 0.10345],
  ])(
    '8 is met within 4%, with the inputs that it does not print assumed',
    async (model, straddle, cliquet) => {
      const market = flatMarket({ ...paperDay, spot: 1274.54, rate: 0.027, dividendYield: 0.022 });
      const valueOf = async (terms: object) =>
        (
          await price({ maturity: monthEnd(10), calendar: 'none', ...terms }, market, {
            model,
            paths: 100_000,
          })
        ).presentValue!;
      expect(
        Math.abs(
          (await valueOf({ product: 'forward-start-straddle', quantity: 1, start: monthEnd(5) })) / straddle -
            1,
        ),
      ).toBeLessThan(0.04);
      expect(
        Math.abs(
          (await valueOf({ product: 'reverse-cliquet', notional: 1, coupon: 0.3, resets: 'monthly' })) /
            cliquet -
            1,
        ),
      ).toBeLessThan(0.04);
    },
  );

  it('1 in the model is ρ without jumps, and falls below its value on quiet days with them', () => {
    // With short intervals and no decay, the VIX moves with Z alone.
    const intervals = Array.from({ length: 33 }, (_, day) => ({
      end: addDays(paperDay.date, 4 * (day + 1)),
      forwardVariance: 0.04,
      b: 0,
    }));
    const [smooth, crashes] = modelCorrelations(
      dynamicsOf({ ...gaussian, lambda: 0, omega: 0.2, k1: 0, rho: -0.6, intervals }, paperDay),
    );
    expect(Math.abs(smooth.correlation! + 0.6)).toBeLessThan(0.03);
    expect(crashes.correlation).toBeUndefined();
    const [all, , , , , quiet] = modelCorrelations(dynamicsOf(gaussian, paperDay));
    expect(all.correlation).toBeLessThan(gaussian.rho);
    expect(quiet.correlation).toBeGreaterThan(gaussian.rho);
  });
});

describe('index options', () => {
  it("are Merton's series in the first interval", () => {
    const [{ b, forwardVariance }] = gaussian.intervals;
    const [years, mean, stdDev] = [0.06, b * 0.54, b * 0.25];
    const diffusion = forwardVariance - gaussian.lambda * (mean ** 2 + stdDev ** 2);
    const growth = Math.exp(mean + stdDev ** 2 / 2);
    const ks = [-0.15, -0.03, 0.02];
    const { prices, errors } = contKokholmModel(gaussian, paperDay).indexSmile!(years).outOfTheMoney(ks);
    ks.forEach((k, i) => {
      let [series, probability] = [0, Math.exp(-gaussian.lambda * years)];
      for (let n = 0; n < 20; probability *= (gaussian.lambda * years) / ++n) {
        const forward = growth ** n * Math.exp(-gaussian.lambda * years * (growth - 1));
        series +=
          probability *
          black(k < 0 ? 'put' : 'call', forward, Math.exp(k), Math.sqrt(diffusion * years + n * stdDev ** 2));
      }
      expectAgreement({ mean: prices[i], error: errors![i] }, series);
    });
  });

  it("are Black's with no jumps and no volatility of variance", () => {
    const model = contKokholmModel({ ...gaussian, lambda: 0, omega: 0, rho: 0 }, paperDay, {
      seed: 1,
      paths: 256,
    });
    const { prices } = model.indexSmile!(0.5).outOfTheMoney([0.1]);
    expect(prices[0]).toBeCloseTo(
      black('call', 1, Math.exp(0.1), Math.sqrt(model.expectedVariation!(0, 0.5))),
      7,
    );
  });

  it('carry an error below a quarter of a percent at the money, even under heavy jumps', () => {
    const model = contKokholmModel(heavy, paperDay);
    for (const months of [1, 4, 10]) {
      const { prices, errors } = model.indexSmile!(afterMonths(months)).outOfTheMoney([0]);
      expect(errors![0] / prices[0]).toBeLessThan(0.0025);
    }
  });

  it('scatter across seeds as their standard error says', () => {
    const runs = Array.from({ length: 100 }, (_, seed) =>
      contKokholmModel(heavy, paperDay, { seed, paths: 4096 }).indexSmile!(0.4).outOfTheMoney([-0.05]),
    );
    const mean = (of: (run: (typeof runs)[0]) => number) =>
      runs.reduce((sum, run) => sum + of(run), 0) / runs.length;
    const centre = mean(({ prices }) => prices[0]);
    const ratio = Math.sqrt(
      mean(({ prices }) => (prices[0] - centre) ** 2) / mean(({ errors }) => errors![0] ** 2),
    );
    expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
  });

  it('do not depend on what was priced before', () => {
    const fresh = () => contKokholmModel(gaussian, paperDay, { seed: 1, paths: 1024 });
    const used = fresh();
    for (const years of [3, 0.1, afterMonths(2)]) used.indexSmile!(years);
    for (const years of [0.3, afterMonths(2), 2.9])
      expect(used.indexSmile!(years).outOfTheMoney([0])).toEqual(
        fresh().indexSmile!(years).outOfTheMoney([0]),
      );
  });
});

describe('a model file', () => {
  it('is refused where jumps carry more than the forward variance, with the largest b that would do', () => {
    const intervals = [{ end: monthEnd(1), forwardVariance: 0.041, b: -0.6 }];
    expect(() => contKokholmModel({ ...gaussian, intervals }, paperDay)).toThrow(/2008-09-20.*below 0\.181/);
  });

  it('goes on beyond its last interval, with a warning', () => {
    const model = contKokholmModel(gaussian, paperDay);
    expect(model.warnings(afterMonths(10))).toEqual([]);
    expect(model.warnings(2)).toEqual([expect.stringContaining('2009-06-20')]);
    expect(model.expectedVariation!(2, 30)).toBeCloseTo(28 * 0.061, 9);
  });

  it('warns from where a sample can no longer find the mean of forward variance', () => {
    // With no jumps or decay, the convexity factor is exp(−ω² t / 8), and a half at 0.616 years.
    const model = contKokholmModel({ ...gaussian, lambda: 0, omega: 3, k1: 0 }, paperDay);
    expect([model.warnings(0.6), model.warnings(0.63)]).toEqual([
      [],
      [expect.stringContaining('too rare to sample')],
    ]);
  });

  it('starts from the interval then running when it is used on a later day', () => {
    const model = contKokholmModel(gaussian, { date: '2008-10-01' });
    expect(model.expectedVariation!(0, 29 / 365)).toBeCloseTo((19 * 0.052 + 10 * 0.056) / 365, 12);
  });
});
