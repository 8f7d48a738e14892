import { readFileSync } from 'node:fs';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import { describe, expect, it } from 'vitest';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { calibrated } from './generated.ts';

async function marketOf(day: string) {
  const files = ['spx.csv', 'vix.csv'].map((name) => ({
    name,
    bytes: readFileSync(sharedPath('data', 'pairs', day, name)),
  }));
  return buildMarket(await readMarket(files, { date: day }));
}

describe.skipIf(!hasShared)('Cont–Kokholm on 15 February 2023', () => {
  it('fits the default quotes within the limits that the project sets itself', async () => {
    const market = await marketOf('2023-02-15');
    const plain = (await calibrated(market)).report;
    expect([plain.index.score.quotes, plain.vix!.score.quotes]).toEqual([1716, 294]);
    expect(plain.index.score.rmse).toBeLessThan(0.85);
    expect(plain.vix!.score.rmse).toBeLessThan(2.8);

    const free = (await calibrated(market, { jumps: 'double-exponential', freeCurve: true })).report;
    expect(free.index.score.rmse).toBeLessThan(0.55);
    expect(free.vix!.score.rmse).toBeLessThan(2);
    expect(free.warnings.join()).toContain('no finite second moment');
  });
});
