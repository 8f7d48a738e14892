import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import { volatilityIndex } from '#core/market/cboe/volatility-index.ts';
import { expiryView } from '#core/market/views/expiry.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { expectAllFinite, expectNoArbitrage } from './chains.ts';

const load = (name: string, date?: string) =>
  readMarket([{ name, bytes: readFileSync(sharedPath('data', name)) }], { date });

describe.skipIf(!hasShared)('real chains', { timeout: 60_000 }, () => {
  it.each([
    ['pairs/2023-02-15/spx.csv'],
    ['pairs/2017-05-19/spx.csv'],
    ['chains/cboe-spx-2011-01-24.csv'],
    ['chains/cboe-spx-2020-03-20.dat'],
    ['chains/cboe-spx-2022-12-12.csv'],
    ['chains/cboe-spx-2026-03-13.csv'],
    ['chains/cboe-rut-2023-09-20.json'],
    ['chains/yahoo-spy-2021-11-19.csv'],
    ['chains/long-spxw-2018-daily.csv', '2018-02-05'],
  ])('%s is fitted inside its spreads, free of arbitrage', async (name, date?: string) => {
    const market = buildMarket(await load(name, date));
    const overview = marketOverview(market);
    const total = (count: 'used' | 'inside') =>
      overview.expiries.reduce((sum, expiry) => sum + expiry[count], 0);
    expect(total('inside') / total('used')).toBeGreaterThan(0.99);
    expectNoArbitrage(market.surface());
    expectAllFinite([overview, ...overview.expiries.slice(0, 2).map((expiry) => expiryView(market, expiry))]);
  });

  it.each([
    ['chains/vix-white-paper-2009.csv', 0.0038, 61.217999],
    ['chains/vix-white-paper-2014.csv', { '2014-10-17': 0.000305, '2014-10-24': 0.000286 }, 13.685821],
  ])("%s gives the index of Cboe's white paper", async (name, rate, published) => {
    expect(volatilityIndex(buildMarket({ ...(await load(name)), rate })).index).toBeCloseTo(published, 5);
  });

  it('extrapolates strikes near the money to within 5% of the VIX close of 27.19', async () => {
    const { varianceSwap, warnings } = volatilityIndex(
      buildMarket(await load('chains/cboe-spx-2026-03-13.csv')),
    );
    expect(Math.abs(varianceSwap! / 27.19 - 1)).toBeLessThan(0.05);
    expect(warnings.join()).toMatch(/well below the variance swap rate/);
  });
});
