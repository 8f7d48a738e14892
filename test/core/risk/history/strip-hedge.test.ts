import { beforeAll, describe, expect, it } from 'vitest';
import { assembleMarket, marketDays } from '#core/formats/assemble.ts';
import { readFiles } from '#core/formats/read.ts';
import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { black } from '#core/numerics/black.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import { backtestStrip, type StripHedge } from '#core/risk/history/strip-hedge.ts';
import { inline } from '#core/run.ts';
import { daysBetween } from '#core/time/date.ts';
import { hasShared } from '../../../support/shared.ts';
import { closesOf, dataOn, sharedFile, without } from './markets.ts';

const [START, EXPIRY] = ['2023-03-01', '2023-03-15'];
const RETURNS = 10;
const VOL = 0.3;
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** Black's prices at one volatility, with no carry. */
function chainOn(date: string, spot: number): MarketData {
  const deviation = VOL * Math.sqrt(daysBetween(date, EXPIRY) / 365);
  const quotes = Array.from({ length: 121 }, (_, i) => 70 + i / 2).flatMap((strike) =>
    (['call', 'put'] as const).map((type) => {
      const price = black(type, spot, strike, deviation);
      return {
        expiry: EXPIRY,
        settlement: 'PM' as const,
        strike,
        type,
        bid: Math.max(price - 1e-4, 0),
        ask: price + 1e-4,
      };
    }),
  );
  const chain = { underlying: 'SPX', exercise: 'european', quotedAs: 'prices', spot, quotes } as const;
  return dataOn({ SPX: { dates: [date], levels: [spot] } }, { chains: [chain], rate: 0 });
}

/** The index stands still, but for one simple return. */
const jumping = (jump: number) => closesOf(START, EXPIRY, (day) => (day < 4 ? 100 : 100 * (1 + jump)));
const hedgeOf = (jump: number, settings = {}) =>
  backtestStrip([chainOn(START, 100), dataOn({ SPX: jumping(jump) })], settings);
const sizeOf = ({ varianceNotional, days }: StripHedge) => (varianceNotional * 1e4 * 252) / (days.length - 1);

describe("on Black's prices", () => {
  it('a jump leaves what the review derives: −R³/3, and then 5R⁴/12', () => {
    const hedge = hedgeOf(-0.1);
    const size = sizeOf(hedge);
    expect(hedge.strike).toBeCloseTo(100 * VOL * Math.sqrt((14 / 365) * (252 / RETURNS)), 2);
    expect(hedge.final.cubic / size).toBeCloseTo(0.001 / 3, 7);
    expect(hedge.final.rest / size).toBeCloseTo(Math.log(0.9) ** 2 + 0.2 + 2 * Math.log(0.9) - 0.001 / 3, 8);
    expect(Math.abs(hedge.final.missingStrikes)).toBeLessThan(0.02 * hedge.final.cubic);
    expect(hedgeOf(0.1).final.error).toBeLessThan(0);
  });

  it('a strip that stops short misses the log payoff beyond its last strike', () => {
    const hedge = hedgeOf(-0.2, { lowest: 94.9 });
    expect(hedge.strip[0].strike).toBe(95);
    expect(hedge.missing.payoff / sizeOf(hedge)).toBeCloseTo(2 * (80 / 95 - 1 - Math.log(80 / 95)), 8);
    expect(hedge.warnings[0]).toContain("ended at 80.00, outside the strip's strikes");
    // The weights are 2 ΔK / K².
    const { quantity } = hedge.strip.find(({ strike }) => strike === 105)!;
    expect(quantity / sizeOf(hedge)).toBeCloseTo(1 / 105 ** 2, 8);
  });

  it('each day with options is marked, and the hedge keeps pace', () => {
    const closes = closesOf(START, EXPIRY, (day) => 100 + (day % 2));
    const quoted = closes.dates.slice(0, 6).map((date, day) => chainOn(date, closes.levels[day]));
    const hedge = backtestStrip([...quoted, dataOn({ SPX: closes })], { futures: 'parity' });
    const { swap, error } = hedge.days[5];
    const expected = sizeOf(hedge) * (5 * Math.log(1.01) ** 2 - (VOL ** 2 * 7) / 365);
    expect(swap! / expected).toBeCloseTo(1, 3);
    expect(Math.abs(error! / swap!)).toBeLessThan(0.002);
    expect(hedge.days.map((day) => day.swap !== undefined).lastIndexOf(false)).toBe(9);
    expect(hedge.warnings).toEqual([expect.stringContaining('no usable quotes on 4 days')]);
  });

  it('what is missing is named', () => {
    const opening = chainOn(START, 100);
    expect(() => backtestStrip([opening])).toThrow('No SPX expiry is followed to its end');
    expect(() =>
      backtestStrip([opening, dataOn({ SPX: without(jumping(0), '2023-03-07', '2023-03-07') })]),
    ).toThrow('2023-03-07');
    expect(() => hedgeOf(0, { maturity: '2023-03-17' })).toThrow('2023-03-15 PM (from 2023-03-01)');
    expect(() => backtestStrip([opening, dataOn({ SPX: closesOf(START, EXPIRY, () => 20) })])).toThrow(
      'of one underlying',
    );
    expect(() =>
      backtestStrip([chainOn(START, 100.2), dataOn({ SPX: jumping(0) })], { highest: 100 }),
    ).toThrow('Widen its range');
  });
});

describe.skipIf(!hasShared)('through February 2018, on real quotes', () => {
  let snapshots: MarketData[];
  beforeAll(async () => {
    const readings = await readFiles(['chains/long-spxw-2018-daily.csv', 'closes/spx.csv'].map(sharedFile));
    snapshots = marketDays(readings)
      .filter((date) => date >= '2018-02')
      .map((date) => assembleMarket(readings, { date }));
  }, 60_000);

  it('every day is marked, and the hedge leaves little but the cubic term', async () => {
    const hedge = backtestStrip(snapshots);
    const { days, final, strip, strike } = hedge;
    expect([hedge.from, hedge.to, days.filter((day) => day.swap !== undefined).length]).toEqual([
      '2018-02-01',
      '2018-02-28',
      19,
    ]);

    const terms = {
      id: 'a',
      product: 'variance-swap',
      start: hedge.from,
      maturity: hedge.to,
      strike,
      vegaNotional: 1e5,
    } as const;
    const priceOn = async (data: MarketData) =>
      (await priceTrades([terms], buildMarket(data), { greeks: false }, inline))[0] as Valuation;
    expect(strike).toBeCloseTo((await priceOn(snapshots[0])).fairStrike!, 1);
    expect(final.swap).toBeCloseTo((await priceOn(snapshots.at(-1)!)).payoff!, 4);

    // The trades as a ledger would add them up.
    const options = sum(
      strip.map(
        (sold) =>
          sold.quantity *
          (sold.price - Math.max((sold.type === 'call' ? 1 : -1) * (final.close - sold.strike), 0)),
      ),
    );
    const futures = sum(days.slice(1).map((day, i) => days[i].futuresHeld * (day.forward - days[i].forward)));
    expect(final.close).toBeCloseTo(2713.83, 2);
    expect(final.swap + options + futures).toBeCloseTo(final.error, 4);
    expect(
      strip.filter(({ bid, price, ask }) => price < bid - 1e-3 || price > ask + 1e-3).length,
    ).toBeLessThan(0.05 * strip.length);

    const fourths = sum(days.slice(1).map((day, i) => (day.forward / days[i].forward - 1) ** 4));
    expect(final.rest / ((sizeOf(hedge) * 5 * fourths) / 12)).toBeCloseTo(1.03, 1);
    expect(Math.abs(final.error)).toBeLessThan(0.01 * final.swap);
    expect(final.cubic).toBeGreaterThan(
      Math.abs(final.missingStrikes) + Math.abs(final.basis) + Math.abs(final.rest),
    );
  });

  it('a strip that stops at 98% leaves more than the cubic term', () => {
    const { final, warnings } = backtestStrip([snapshots[0], snapshots.at(-1)!], { lowest: 98 });
    expect(Math.abs(final.missingStrikes)).toBeGreaterThan(final.cubic);
    expect(warnings[0]).toContain('outside the strip');
  });
});
