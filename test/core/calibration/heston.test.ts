import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calibrate } from '#core/calibration/calibrate.ts';
import { smileWithGradient } from '#core/calibration/heston/smile.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import type { Market } from '#core/market/market.ts';
import { hestonModel } from '#core/models/heston/model.ts';
import { HESTON_PARAMETERS, type HestonFile, type HestonParameters } from '#core/models/heston/parameters.ts';
import { impliedDeviation } from '#core/numerics/implied-vol.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { inline } from '#core/run.ts';
import { monthlyExpiry } from '#core/time/expiries.ts';
import { yearsUntil } from '#core/time/moment.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { flatMarket, TODAY } from '../pricing/fixtures.ts';

const SKEWED = { v0: 0.03, kappa: 1.8, theta: 0.05, xi: 0.55, rho: -0.7 };
const STRESSED = { v0: 0.45, kappa: 6, theta: 0.1, xi: 2.8, rho: -0.85 };
const RISING = { v0: 0.09, kappa: 0.6, theta: 0.16, xi: 0.4, rho: 0.45 };
const CALM = { v0: 0.006, kappa: 12, theta: 0.025, xi: 1.6, rho: -0.75 };

const pricesOf = (parameters: HestonParameters, years: number, ks: number[]) =>
  hestonModel(parameters).indexSmile!(years).outOfTheMoney(ks).prices;

function marketOf(parameters: HestonParameters, months = [3, 4, 6, 9, 12]) {
  const quotes = months.flatMap((month) => {
    const expiry = monthlyExpiry(2025, month);
    const years = yearsUntil({ date: TODAY }, expiry);
    const deviation = Math.sqrt(hestonModel(parameters).expectedVariation!(0, years));
    const ks = linspace(-2.5 * deviation, 1.2 * deviation, 21);
    return Array.from(pricesOf(parameters, years, ks), (price, i) => {
      const vol = (100 * impliedDeviation(ks[i], price)!) / Math.sqrt(years);
      return {
        expiry,
        settlement: 'AM' as const,
        strike: 5000 * Math.exp(ks[i]),
        forward: 5000,
        bidVol: vol - 0.05,
        askVol: vol + 0.05,
      };
    });
  });
  return flatMarket({
    flatVol: undefined,
    chains: [{ underlying: 'SPX', exercise: 'european', quotedAs: 'vols', quotes }],
  });
}

async function fitted(market: Market, settings: object = {}) {
  const { file, report } = await calibrate(
    market,
    calibrationSettings.parse({ model: 'heston', ...settings }),
    inline,
  );
  return { file: file as HestonFile, report };
}

it.each([SKEWED, STRESSED, RISING, CALM])(
  "the kernel's prices and gradient are those of the plain transform: %o",
  (parameters) => {
    for (const years of [3 / 365, 0.5, 10]) {
      const ks = linspace(-0.6, 0.3, 7).map((k) => k * Math.sqrt(years));
      const [prices, ...gradient] = smileWithGradient(parameters, years, Float64Array.from(ks), 1e-11);
      pricesOf(parameters, years, ks).forEach((price, i) => expect(prices[i]).toBeCloseTo(price, 9));
      HESTON_PARAMETERS.forEach((name, p) => {
        const step = 1e-4 * parameters[name];
        const [up, down] = [step, -step].map((move) =>
          pricesOf({ ...parameters, [name]: parameters[name] + move }, years, ks),
        );
        ks.forEach((_, i) => expect(gradient[p][i]).toBeCloseTo((up[i] - down[i]) / (2 * step), 5));
      });
    }
  },
);

describe('calibration', () => {
  it.each([SKEWED, STRESSED, RISING, CALM])('recovers %o with no start', async (known) => {
    const { file, report } = await fitted(marketOf(known));
    for (const name of HESTON_PARAMETERS) expect(file[name] / known[name]).toBeCloseTo(1, 3);
    expect(report.index.score.inside).toBe(1);
  });

  const market = marketOf(SKEWED);

  it.each(['spread', 'price'])('recovers them with %s weights', async (weights) => {
    const { file } = await fitted(market, { weights });
    for (const name of HESTON_PARAMETERS) expect(file[name] / SKEWED[name]).toBeCloseTo(1, 2);
  });

  it('finds the same fit from any start', async () => {
    const value = fc.double({ min: -10, max: 100, noNaN: true });
    const start = fc.record({ v0: value, kappa: value, theta: value, xi: value, rho: value });
    await fc.assert(
      fc.asyncProperty(start, async (given) => {
        expect((await fitted(market, { start: given })).report.index.score.rmse).toBeLessThan(1e-3);
      }),
      { numRuns: 8, seed: 1 },
    );
  });

  it('keeps locks exactly, and reports a parameter on its bound', async () => {
    const { file, report } = await fitted(market, { locks: { kappa: 3 }, bounds: { xi: [0.1, 0.4] } });
    expect(file).toMatchObject({ kappa: 3, xi: 0.4 });
    expect(report.parameters.find(({ name }) => name === 'xi')?.atBound).toBe('upper');
    expect((await fitted(market, { locks: RISING })).file).toMatchObject(RISING);
  });

  it('says that one expiry does not fix the term structure', async () => {
    const { report } = await fitted(marketOf(SKEWED, [6]));
    expect(report.warnings.join()).toMatch(/Fewer than three expiries/);
  });

  it.skipIf(!hasShared)("reaches QuantLib's error of 0.547 on 2023-02-15", async () => {
    const name = sharedPath('data/pairs/2023-02-15/spx.csv');
    const { report } = await fitted(buildMarket(await readMarket([{ name, bytes: readFileSync(name) }], {})));
    expect(report.index.score.quotes).toBe(1716);
    expect(report.index.score.rmse).toBeLessThanOrEqual(0.547);
  });
});
