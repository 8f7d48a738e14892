import { dynamicsOf } from '#core/models/cont-kokholm/dynamics.ts';
import { contKokholmModel } from '#core/models/cont-kokholm/model.ts';
import { skeletonOf } from '#core/models/cont-kokholm/skeleton.ts';
import { BLOCK_PATHS } from '#core/models/model.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { describe, expect, it } from 'vitest';
import { afterMonths, bothLaws, doubleExponential, gaussian, monthEnd, paperDay } from './paper.ts';
import { estimate, expectAgreement, outOfTheMoney, request, type Path } from './sample.ts';

describe.each(bothLaws)('paths under %s jumps', (_, file) => {
  const model = contKokholmModel(file, paperDay);

  it('keep the index a martingale and accrue the curve, between tenor dates and beyond the last', () => {
    const times = [0.01, afterMonths(1), 0.2, 0.21, 1.3];
    const levels = times.map((_time, i) => (path: Path) => Math.exp(path.logLevels(i)));
    const variations = times.map((_time, i) => (path: Path) => path.variation(i));
    const got = estimate(model, request(times, { vixTimes: [0.2] }), 200, [...levels, ...variations]);
    times.forEach((time, i) => {
      expectAgreement(got[i], 1);
      expectAgreement(got[times.length + i], model.expectedVariation!(0, time));
    });
  });

  it('price index options as the mixing formula does', () => {
    const times = [0.05, afterMonths(4), 0.4];
    const ks = [-0.25, -0.05, 0.04];
    const payoffs = times.flatMap((_time, i) =>
      ks.map((k) => (path: Path) => outOfTheMoney(k, Math.exp(path.logLevels(i)))),
    );
    const got = estimate(model, request(times), 600, payoffs);
    times.forEach((time, i) => {
      const { prices, errors } = model.indexSmile!(time).outOfTheMoney(ks);
      ks.forEach((_k, j) => expectAgreement(got[i * ks.length + j], prices[j], errors![j]));
    });
  });

  it('make the VIX the root of the log contract over its thirty days, and its mean the future', () => {
    const [start, window] = [0.2, 30 / 365];
    const gap = (path: Path) => path.vix(0) ** 2 + (2 * (path.logLevels(1) - path.logLevels(0))) / window;
    // The index itself, whose mean return is nil, takes most of the noise out of the log contract.
    const hedged = (path: Path) =>
      gap(path) - (2 * Math.expm1(path.logLevels(1) - path.logLevels(0))) / window;
    const [all, whenHigh, future] = estimate(
      model,
      request([start, start + window], { vixTimes: [start] }),
      1200,
      [hedged, (path) => (path.vix(0) > 0.25 ? hedged(path) : 0), (path) => path.vix(0)],
    );
    expectAgreement(all, 0);
    expectAgreement(whenHigh, 0);
    expectAgreement(future, model.vixSmile!(start).forward);
  });

  it('price options on forward variance as the transform does, in one interval and across several', () => {
    const forwardWindows = [
      { start: afterMonths(2), end: afterMonths(3) },
      { start: 0.2, end: 0.6 },
    ];
    const ks = [-0.2, 0, 0.5];
    const smiles = forwardWindows.map(({ start, end }) => model.forwardVarianceSmile!(start, end));
    const payoffs = smiles.flatMap(({ forward }, i) =>
      ks.map((k) => (path: Path) => outOfTheMoney(k, path.forwardVariances(i) / forward)),
    );
    const got = estimate(model, request([afterMonths(2), 0.2], { forwardWindows }), 600, payoffs);
    smiles.forEach((smile, i) => {
      const { prices, errors } = smile.outOfTheMoney(ks);
      ks.forEach((_k, j) => expectAgreement(got[i * ks.length + j], prices[j], errors?.[j]));
    });
  });
});

describe('the bridge', () => {
  it('leaves every tenor date as the skeleton has it', () => {
    const model = contKokholmModel(doubleExponential, paperDay);
    const tenor = afterMonths(2);
    const dense = [...linspace(0.001, tenor - 0.001, 40), tenor, tenor + 0.01];
    const sparse = model.paths(request([tenor], { vixTimes: [tenor] }))(3);
    const filled = model.paths(request(dense, { vixTimes: [dense[30], tenor] }))(3);
    const skeleton = skeletonOf(dynamicsOf(doubleExponential, paperDay), tenor, 7);
    skeleton.draw(3);
    expect(sparse.logLevels).toEqual(skeleton.steps[2].logLevel);
    for (let path = 0; path < BLOCK_PATHS; path++) {
      expect(filled.logLevels[40 * BLOCK_PATHS + path]).toBe(sparse.logLevels[path]);
      expect(filled.variation[40 * BLOCK_PATHS + path]).toBe(sparse.variation[path]);
      expect(filled.vix[BLOCK_PATHS + path]).toBe(sparse.vix[path]);
    }
  });

  it('gives the factor and the index their exact joint law inside an interval', () => {
    const [omega, k1, rho, vol, end] = [1.5, 9, -0.7, 0.2, afterMonths(3)];
    const intervals = [{ end: monthEnd(3), forwardVariance: vol * vol, b: 0 }];
    const model = contKokholmModel({ ...gaussian, lambda: 0, omega, k1, rho, intervals }, paperDay);
    const times = [0.05, 0.1, 0.15, 0.2];
    // A window from now into the next interval shows that interval's variance, and so the factor A.
    const windows = [0.1, 0.2].map((start) => ({ start, end: end + 0.05 }));
    const variance = (time: number) => (1 - Math.exp(-2 * k1 * time)) / (2 * k1);
    const factor = (path: Path, i: number) => {
      const { start } = windows[i];
      const next = (path.forwardVariances(i) * (end + 0.05 - start) - vol * vol * (end - start)) / 0.05;
      const load = omega * Math.exp(-k1 * (end - start));
      return Math.log(next / (vol * vol)) / load + (load * variance(start)) / 2;
    };
    const brownian = (path: Path, i: number) => path.logLevels(i) / vol + (vol * times[i]) / 2;
    const [square, lagged, withIndex, earlier, ownSquare] = estimate(
      model,
      request(times, { forwardWindows: windows }),
      400,
      [
        (path) => factor(path, 0) ** 2,
        (path) => factor(path, 0) * factor(path, 1),
        (path) => factor(path, 1) * brownian(path, 3),
        (path) => factor(path, 0) * brownian(path, 2),
        (path) => (brownian(path, 2) - brownian(path, 0)) ** 2,
      ],
    );
    expectAgreement(square, variance(0.1));
    expectAgreement(lagged, variance(0.1) * Math.exp(-k1 * 0.1));
    expectAgreement(withIndex, (rho * (1 - Math.exp(-k1 * 0.2))) / k1);
    expectAgreement(earlier, (rho * (1 - Math.exp(-k1 * 0.1))) / k1);
    expectAgreement(ownSquare, 0.1);
  });
});
