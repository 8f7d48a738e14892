import { calibrate } from '#core/calibration/calibrate.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import type { Chain, MarketData } from '#core/market/data.ts';
import type { Market } from '#core/market/market.ts';
import { buildModel } from '#core/models/build.ts';
import type { ContKokholmFile } from '#core/models/cont-kokholm/file.ts';
import type { ModelSmile } from '#core/models/model.ts';
import { impliedDeviation } from '#core/numerics/implied-vol.ts';
import { linspace } from '#core/numerics/quadrature.ts';
import { inline, type Run } from '#core/run.ts';
import { monthlyExpiry, vixExpiry } from '#core/time/expiries.ts';
import { yearsUntil } from '#core/time/moment.ts';

const today = { date: '2025-03-03' };
const INDEX_MONTHS = [4, 5, 6, 9];
const VIX_MONTHS = [3, 4, 5, 7, 10];

export const knownGaussian: ContKokholmFile = {
  model: 'cont-kokholm',
  lambda: 2,
  omega: 2.2,
  k1: 7,
  k2: 1.5,
  rho: -0.75,
  jumps: { kind: 'gaussian', mean: 0.7, stdDev: 0.4 },
  intervals: INDEX_MONTHS.map((month, i) => ({
    end: monthlyExpiry(2025, month),
    forwardVariance: 0.035 + 0.006 * i,
    b: -0.11 - 0.01 * i,
  })),
};

export const knownDoubleExponential: ContKokholmFile = {
  ...knownGaussian,
  lambda: 5,
  jumps: { kind: 'double-exponential', p: 0.7, alphaUp: 3, alphaDown: 4 },
};

/** Quotes a tenth of a point wide about the model's volatilities, from `least` to `most` deviations. */
function quotesOf(
  expiry: string,
  forward: number,
  smile: ModelSmile,
  deviation: number,
  least: number,
  most: number,
) {
  const ks = linspace(least * deviation, most * deviation, 60);
  const { prices } = smile.outOfTheMoney(ks);
  return ks.flatMap((k, i) => {
    if (prices[i] < 1e-6) return [];
    const vol = (100 * impliedDeviation(k, prices[i])!) / Math.sqrt(yearsUntil(today, expiry));
    return [
      {
        expiry,
        settlement: 'AM' as const,
        strike: forward * Math.exp(k),
        forward,
        bidVol: vol - 0.05,
        askVol: vol + 0.05,
      },
    ];
  });
}

/** A synthetic market that the model priced, by default on a sample that no calibration shares. */
export function generatedMarket(file: ContKokholmFile, sampling = { seed: 99, paths: 400_000 }): MarketData {
  const model = buildModel(file, today, sampling);
  const index = file.intervals.flatMap(({ end }) => {
    const years = yearsUntil(today, end);
    return quotesOf(end, 5000, model.indexSmile!(years), 0.2 * Math.sqrt(years), -9, 3);
  });
  const vix = VIX_MONTHS.flatMap((month) => {
    const expiry = vixExpiry(2025, month);
    const smile = model.vixSmile!(yearsUntil(today, expiry));
    return quotesOf(expiry, 100 * smile.forward, smile, 0.35, -2, 4);
  });
  const chain = (underlying: string, quotes: typeof index): Chain => ({
    underlying,
    exercise: 'european',
    quotedAs: 'vols',
    quotes,
  });
  const chains = [chain('SPX', index), chain('VIX', vix)];
  return {
    ...today,
    underlying: 'SPX',
    spot: 5000,
    rate: 0,
    chains,
    closes: {},
    sources: [],
    synthetic: true,
    warnings: [],
  };
}

export async function calibrated(market: Market, settings: object = {}, run: Run = inline) {
  const { file, report } = await calibrate(
    market,
    calibrationSettings.parse({ model: 'cont-kokholm', ...settings }),
    run,
  );
  return { file: file as ContKokholmFile, report };
}
