import { describe, expect, it } from 'vitest';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { correlationHistory } from '#core/risk/history/correlation.ts';
import { realisedHistory, volatilityCone } from '#core/risk/history/realised.ts';
import { distributionOf, histogramOf } from '#core/risk/history/statistics.ts';
import { demoMarket } from '#core/demo/market.ts';
import { inline } from '#core/run.ts';
import { hasShared } from '../../../support/shared.ts';
import { closesOf, marketOn, sharedFile, without, zigzag } from './markets.ts';

const YEAR = ['2023-01-03', '2023-12-29'] as const;
const SPX = zigzag(...YEAR, 0.01);
const VIX = closesOf(...YEAR, () => 20);
const ONE_PERCENT_A_DAY = Math.sqrt(252);

describe('rolling windows', () => {
  it('annualise at 252, and the month ahead as the VIX does', () => {
    const { days, realised } = realisedHistory(marketOn({ SPX, VIX }), { window: 10 });
    expect(days.findIndex((day) => day.realised !== undefined)).toBe(10);
    expect([realised.least, realised.most]).toEqual([
      expect.closeTo(ONE_PERCENT_A_DAY, 9),
      expect.closeTo(ONE_PERCENT_A_DAY, 9),
    ]);
    // The exchange opened on 22 days from 2 to 31 March.
    const march = days.find(({ date }) => date === '2023-03-01')!;
    expect(march.premium).toBeCloseTo(20 - Math.sqrt((22 * 365) / 30), 9);
    expect(days.findLast(({ ahead }) => ahead !== undefined)!.date).toBe('2023-11-29');
  });

  it('hold a jump for their length, and the premium sees it coming', () => {
    const jump = closesOf(...YEAR, (_, date) => (date < '2023-06-15' ? 100 : 100 * Math.exp(-0.1)));
    const { days, premium } = realisedHistory(marketOn({ SPX: jump, VIX }), { window: 5 });
    const moved = days.filter(({ realised }) => realised);
    expect(moved.map(({ date }) => date.slice(8))).toEqual(['15', '16', '20', '21', '22']);
    expect(moved[0].realised).toBeCloseTo(10 * Math.sqrt(252 / 5), 9);
    expect(premium!.worst).toEqual({
      date: '2023-05-16',
      premium: expect.closeTo(20 - 10 * Math.sqrt(365 / 30), 9),
    });
  });

  it('leave out what spans a hole in the closes', () => {
    const { days, warnings } = realisedHistory(
      marketOn({ SPX: without(SPX, '2023-06-01', '2023-06-30'), VIX }),
    );
    const july = days.findIndex(({ date }) => date === '2023-07-03');
    expect([days[july + 20].realised, days[july - 1].ahead, days[july - 10].ahead]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(days[july + 21].realised).toBeCloseTo(ONE_PERCENT_A_DAY, 9);
    expect(warnings).toEqual([expect.stringContaining('gap from 2023-05-31 to 2023-07-03')]);
  });

  it('refuse weekly closes, empty periods and missing series by name', () => {
    const fifth = (_: unknown, i: number) => i % 5 === 0;
    const weekly = { dates: SPX.dates.filter(fifth), levels: SPX.levels.filter(fifth) };
    expect(() => realisedHistory(marketOn({ SPX: weekly }))).toThrow('7 days apart');
    const market = marketOn({ SPX });
    expect(() => realisedHistory(market, { from: '2024-01-01' })).toThrow('from 2023-01-03 to 2023-12-29');
    expect(() => realisedHistory(market, { from: '2023-06-01', to: '2023-05-01' })).toThrow(
      'before it starts',
    );
    expect(() => realisedHistory(market, { window: 300 })).toThrow('Shorten the window');
    expect(() => correlationHistory(market)).toThrow('no history of VIX');
    expect(realisedHistory(market).warnings).toEqual([expect.stringContaining('no VIX closes')]);
  });

  it('never use a close after the valuation date', () => {
    const { to, days } = realisedHistory(marketOn({ SPX, VIX }, { date: '2023-06-30' }));
    expect([to, days.at(-1)!.ahead]).toEqual(['2023-06-30', undefined]);
  });

  it('say that the VIX is not the index of another underlying', () => {
    const { warnings } = realisedHistory(marketOn({ SPX, VIX, RUT: SPX }), { underlying: 'rut' });
    expect(warnings).toEqual([expect.stringContaining('not RUT')]);
  });
});

describe('the cone', () => {
  it('takes only the windows inside its period', () => {
    const { windows } = volatilityCone(marketOn({ SPX }), { from: '2023-03-01', to: '2023-03-31' });
    expect(windows.map(({ window, count }) => [window, count])).toEqual([
      [5, 18],
      [10, 13],
      [21, 2],
    ]);
  });

  it("shows the Pricer's swap strike where options reach, and its rank", async () => {
    const market = buildMarket(demoMarket());
    const quarter = volatilityCone(market).windows.find(({ window }) => window === 63)!;
    const swap = {
      id: 'a',
      product: 'variance-swap',
      maturity: '2025-06-03',
      strike: 20,
      vegaNotional: 1,
    } as const;
    const [priced] = await priceTrades([swap], market, { greeks: false }, inline);
    expect(quarter.swapRate).toBeCloseTo((priced as Valuation).fairStrike!, 1);
    const { days } = realisedHistory(market, { window: 63 });
    expect(quarter.swapRank).toBe(
      days.filter(({ realised }) => realised! < quarter.swapRate!).length / quarter.count,
    );
    expect(realisedHistory(market, { window: 1000 }).swapRate).toBeUndefined();
  });
});

it("has a spreadsheet's percentiles, and a histogram that loses no value", () => {
  expect(distributionOf([4, 1, 3, 2])).toMatchObject({
    p25: 1.75,
    median: 2.5,
    p95: expect.closeTo(3.85),
    stdDev: expect.closeTo(1.291, 3),
  });
  const bins = histogramOf([...Array.from({ length: 999 }, (_, i) => i / 999), 1e9]);
  expect(bins.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 12);
  expect(bins.at(-1)!.centre).toBeLessThan(1.1);
  expect(histogramOf([7, 7])).toEqual([{ centre: 7, share: 1 }]);
});

it.skipIf(!hasShared)("Cont and Kokholm's Table 1 comes out of the real closes", async () => {
  const market = buildMarket(await readMarket(['closes/spx.csv', 'closes/vix.csv'].map(sharedFile)));
  const { correlations } = correlationHistory(market, { from: '2003-09-22', to: '2009-02-27' });
  const found = correlations.map(({ correlation }) => correlation!);
  expect(found).toEqual(
    [-0.741, -0.874, -0.536, -0.438, -0.233, -0.454].map((one) => expect.closeTo(one, 3)),
  );
  // As printed in the paper, from its own closes.
  [-0.74, -0.88, -0.55, -0.45, -0.24, -0.45].forEach((printed, i) =>
    expect(Math.abs(found[i] - printed)).toBeLessThan(0.015),
  );
});
