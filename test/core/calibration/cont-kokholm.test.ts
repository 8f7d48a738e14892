import { parameterSpecs, varianceLocks } from '#core/calibration/parameters.ts';
import { rescore } from '#core/calibration/rescore.ts';
import { calibration } from '#core/calibration/session.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import { parameterValuesOf } from '#core/calibration/values.ts';
import { buildMarket } from '#core/market/build.ts';
import type { ContKokholmFile } from '#core/models/cont-kokholm/file.ts';
import { impliedVol } from '#core/numerics/implied-vol.ts';
import { inline, type Progress } from '#core/run.ts';
import { describe, expect, it } from 'vitest';
import { price } from '../pricing/fixtures.ts';
import { calibrated, generatedMarket, knownDoubleExponential, knownGaussian } from './generated.ts';

const data = generatedMarket(knownGaussian);
const market = buildMarket(data);
const defaults = calibrationSettings.parse({ model: 'cont-kokholm' });
const quick = { paths: 4096 };
const [first, second] = knownGaussian.intervals.map(({ end }) => end);
const fitted = await calibrated(market);

/** Transforms give the variance dynamics, so their tolerance is the same on any sample. */
function expectRecovered(got: ContKokholmFile, known: ContKokholmFile, tolerances: Record<string, number>) {
  const values = parameterValuesOf(got);
  for (const [name, value] of Object.entries(parameterValuesOf(known)))
    expect(Math.abs(values[name] / value - 1), name).toBeLessThan(tolerances[name.split('.')[0]] ?? 0.005);
}

describe('a market that the model generated', () => {
  it('gives back its Gaussian parameters from another sample, with the curve read from the strip', () => {
    // ρ and b both make skew, so they share the two samples' errors between them.
    expectRecovered(fitted.file, knownGaussian, { rho: 0.1, b: 0.05, forwardVariance: 0.05 });
    expect(fitted.report.vix!.score.inside).toBe(1);
    expect(fitted.report.index.score.rmse).toBeLessThan(0.1);
    for (const { basis } of fitted.report.futures.slice(0, 4)) expect(Math.abs(basis)).toBeLessThan(0.3);
  });

  it('gives back its double-exponential parameters from its own sample, with the curve free', async () => {
    const sampling = { seed: 4, paths: 16_384 };
    const own = buildMarket(generatedMarket(knownDoubleExponential, sampling));
    const { file } = await calibrated(own, { ...sampling, jumps: 'double-exponential', freeCurve: true });
    expectRecovered(file, knownDoubleExponential, { rho: 0.015, b: 0.025 });
  });

  it('leaves the strip as the swap rate less the jumps’ contribution', () => {
    fitted.report.curve.forEach(({ stripVol, modelVol }, i) => {
      const { jumpContribution } = fitted.report.diagnostics!.jumps[i];
      expect(jumpContribution).toBeGreaterThan(1);
      expect(modelVol * Math.sqrt(1 - jumpContribution / 100)).toBeCloseTo(stripVol, 8);
    });
  });

  it('reports the volatilities that the Pricer gives', async () => {
    for (const [product, multiplier, fit] of [
      ['european-option', 1, fitted.report.index],
      ['vix-option', 100, fitted.report.vix!],
    ] as const) {
      const { expiry, forward, years, quotes } = fit.smiles[2];
      const { type, strike, modelVol } = quotes[5];
      const { presentValue } = await price({ product, type, strike, maturity: expiry, quantity: 1 }, market, {
        model: fitted.file,
      });
      expect(100 * impliedVol(type, presentValue! / multiplier, forward, strike, years)!).toBeCloseTo(
        modelVol,
        4,
      );
    }
  });
});

describe('the search', () => {
  it.each([0, 1] as const)('finds the same fit from a start on every limit (%i)', async (side) => {
    const start = Object.fromEntries(
      parameterSpecs(defaults).map(({ name, limits }) => [name, limits[side]]),
    );
    const { file, report } = await calibrated(market, { ...quick, start });
    expect(file.lambda).toBeCloseTo(knownGaussian.lambda, 1);
    expect(report.index.score.rmse).toBeLessThan(0.5);
  });

  it.each([
    { locks: { lambda: 0 } },
    { locks: { omega: 0, k1: 0, k2: 0, rho: -1 } },
    { locks: { mean: 0, stdDev: 0, rho: 1 }, freeCurve: true },
    { locks: { lambda: 30, omega: 20, k1: 0, k2: 0, mean: 4, stdDev: 2 } },
    { locks: { p: 0, alphaUp: 1.05, alphaDown: 0.5 }, jumps: 'double-exponential', freeCurve: true },
    { locks: { p: 1, alphaUp: 1.05, lambda: 200 }, jumps: 'double-exponential' },
    { bounds: { b: [0, 10] }, weights: 'price' },
  ])('gives a valid model and a finite report under %j', async (settings) => {
    const result = await calibrated(market, { ...quick, ...settings });
    expect(calibration.safeParse(result).error).toBeUndefined();
    expect(parameterValuesOf(result.file)).toMatchObject(settings.locks ?? {});
  });

  it('keeps to bounds and locks, and names what ends on a bound', async () => {
    const { file, report } = await calibrated(market, {
      ...quick,
      freeCurve: true,
      bounds: { k1: [10, 20], [`forwardVariance.${second}`]: [0.01, 0.03] },
      locks: { rho: -0.5, [`b.${first}`]: -0.1 },
    });
    expect(file).toMatchObject({ k1: 10, rho: -0.5 });
    expect(file.intervals.slice(0, 2)).toMatchObject([{ b: -0.1 }, { forwardVariance: 0.03 }]);
    expect(report.parameters.filter(({ locked }) => locked).map(({ name }) => name)).toEqual([
      'rho',
      `b.${first}`,
    ]);
    expect(report.parameters.find(({ name }) => name === 'k1')!.atBound).toBe('lower');
    expect(report.warnings.join()).toMatch(/k1 \(lower, 10\).*forwardVariance\.2025-05-16 \(upper, 0\.03\)/);
  });

  it('holds jumps within the forward variance, and says so', async () => {
    const { report } = await calibrated(market, { ...quick, locks: { forwardVariance: 0.004 } });
    for (const { jumpVariance } of report.diagnostics!.jumps) expect(jumpVariance).toBeLessThan(0.004);
    await expect(calibrated(market, { ...quick, locks: { b: -0.5 } })).rejects.toThrow(
      /b at -0\.5.*whole forward variance/,
    );
  });

  it.each([
    [{ locks: { kappa: 1 } }, /"kappa", which this model does not have/],
    [{ locks: { 'b.2025-01-01': -0.1 } }, /no interval ends on that date/],
    [{ bounds: { rho: [-2, 0] } }, /between -1 and 1/],
    [{ index: { expiries: ['2025-04-18'] } }, /fewer than 3 usable quotes on 2025-04-18/],
  ])('refuses %j', (settings, message) => expect(calibrated(market, settings)).rejects.toThrow(message));

  it('offers to lock the variance parameters where there are no VIX options', async () => {
    const indexOnly = buildMarket({ ...data, chains: data.chains.slice(0, 1) });
    await expect(calibrated(indexOnly)).rejects.toThrow(/no VIX options.*lambda, omega.*lock/);
    const locks = varianceLocks({ ...defaults, start: parameterValuesOf(knownGaussian) });
    const { report } = await calibrated(indexOnly, { ...quick, locks });
    expect(report.vix).toBeUndefined();
    expect(report.index.score.rmse).toBeLessThan(0.5);
  });

  it('reports progress that never goes back, and stops when its host throws', async () => {
    const seen: Progress[] = [];
    await calibrated(market, quick, { ...inline, progress: (update) => void seen.push(update) });
    expect(seen.map(({ fraction }) => fraction)).toEqual(
      seen.map(({ fraction }) => fraction).sort((a, b) => a - b),
    );
    const errors = seen.flatMap(({ stage, error }) => (stage.includes('VIX') && error ? [error] : []));
    expect(errors.at(-1)).toBeLessThan(errors[0] / 10);
    const progress = ({ fraction }: Progress) => {
      if (fraction > 0.1) throw new Error('cancelled');
    };
    await expect(calibrated(market, quick, { ...inline, progress })).rejects.toThrow('cancelled');
  });
});

describe('moving a parameter by hand', () => {
  it('moves the smiles that depend on it, and no others', () => {
    const base = rescore(market, defaults, fitted.file, {});
    const moved = rescore(market, defaults, fitted.file, { [`forwardVariance.${second}`]: 0.06 });
    expect(moved.vix).toEqual(base.vix);
    expect(moved.index.smiles[0]).toEqual(base.index.smiles[0]);
    expect(moved.index.smiles[1].score.rmse).toBeGreaterThan(1);
    expect(rescore(market, defaults, fitted.file, { omega: 3 }).vix!.score.rmse).toBeGreaterThan(5);
    expect(() => rescore(market, defaults, fitted.file, { rho: -2 })).toThrow(/rho/);
  });
});
