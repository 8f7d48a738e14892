import { expect, it } from 'vitest';
import { demoForwardVol } from '#core/demo/market-chains.ts';
import { demoMarketFiles } from '#core/demo/market-files.ts';
import { DEMO_DATE, DEMO_DAYS, DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import { volatilityIndex } from '#core/market/cboe/volatility-index.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { marketBounds } from '#core/pricing/market-bounds.ts';

it.each([DEMO_PREVIOUS_DATE, DEMO_DATE] as const)(
  'is a sound market on %s, with the VIX of its own chain',
  (date) => {
    const market = buildMarket(demoMarket(date));
    const { expiries, vixExpiries, futures, warnings, synthetic } = marketOverview(market);
    expect([synthetic, warnings]).toEqual([true, []]);
    for (const { used, inside } of [...expiries, ...vixExpiries]) expect(inside).toBe(used);
    expect(Math.abs(volatilityIndex(market).index - market.closes('VIX')!.levels.at(-1)!)).toBeLessThan(0.1);
    const bounds = marketBounds(market);
    futures.forEach(({ years, future, forwardVol }, i) => {
      expect(Math.abs(forwardVol! - demoForwardVol(DEMO_DAYS[date], years))).toBeLessThan(0.1);
      expect(future).toBeLessThan(forwardVol!);
      expect(future).toBeGreaterThan(bounds.futures[i].lower!);
    });
  },
);

it('reads back from its files as the same market', async () => {
  const files = Object.entries(demoMarketFiles()).filter(([name]) => !/previous|history/.test(name));
  const read = await readMarket(
    files.map(([name, text]) => ({ name, bytes: new TextEncoder().encode(text) })),
  );
  const [fromFiles, made] = [read, demoMarket()].map((data) => marketOverview(buildMarket(data)));
  expect(read).toMatchObject({ synthetic: true, closes: demoMarket().closes, warnings: [] });
  expect(fromFiles.termStructure.map(({ strip }) => strip)).toEqual(
    made.termStructure.map(({ strip }) => expect.closeTo(strip, 6)),
  );
});
