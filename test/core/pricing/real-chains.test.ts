import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { productLine } from './line.ts';

async function load(names: readonly string[], date?: string) {
  const files = names.map((name) => ({ name, bytes: readFileSync(sharedPath('data', name)) }));
  return buildMarket(await readMarket(files, { date }));
}

/** Forward rates and convex payoffs are left out: they magnify how far each expiry's quoted strikes happen to reach. */
const SMOOTH = [
  'variance',
  'capped',
  'volatility',
  'corridor',
  'conditional',
  'gamma',
  'exponential',
  'timer',
];

describe.skipIf(!hasShared)('on real chains', () => {
  it.each([
    [['pairs/2023-02-15/spx.csv', 'pairs/2023-02-15/vix.csv']],
    [['pairs/2017-05-19/spx.csv', 'pairs/2017-05-19/vix.csv']],
    [['chains/cboe-spx-2011-01-24.csv']],
    [['chains/cboe-spx-2020-03-20.dat']],
    [['chains/cboe-spx-2026-03-13.csv']],
    [['chains/cboe-rut-2023-09-20.json']],
    [['chains/long-spxw-2018-daily.csv'], '2018-02-05'],
    [['chains/yahoo-spy-2021-11-19.csv']],
    [['chains/vix-white-paper-2009.csv'], '2009-01-01'],
    [['chains/vix-white-paper-2014.csv']],
  ])('every product prices on %j, with no jump from week to week', async (names, date?: string) => {
    const market = await load(names, date);
    let before: Valuation[] = [];
    for (let days = 7; days <= 189; days += 7) {
      const results = await priceTrades(productLine(market.date, market.spot(), days), market, {
        greeks: days === 91,
      });
      expect(results.filter((result) => 'error' in result)).toEqual([]);
      const now = (results as Valuation[]).filter(({ id }) => SMOOTH.includes(id));
      // A week is a large part of a short life, so the step allowed shrinks with its share.
      before.forEach((last, i) => {
        const ratio = (now[i].fairStrike ?? now[i].presentValue) / (last.fairStrike ?? last.presentValue);
        expect(Math.abs(Math.log(ratio)), `${last.id} at ${days} days`).toBeLessThan(0.04 + 7 / (days - 7));
      });
      before = now;
    }
  });

  it('a chain of VIX options alone prices VIX products, listed or not', async () => {
    const market = await load(['chains/datashop-vix-2016-06-01.csv']);
    const trades = [14, 60, 400].flatMap((days) =>
      productLine(market.date, 15, days).filter(({ id }) => id.startsWith('vix')),
    );
    expect((await priceTrades(trades, market)).filter((result) => 'error' in result)).toEqual([]);
  });
});
