import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import { readMarket } from '#core/formats/assemble.ts';
import { buildMarket } from '#core/market/build.ts';
import type { Market } from '#core/market/market.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import type { Trade } from '#core/products/trade.ts';
import { type Change, CHANGE_FIELDS, NO_CHANGE } from '#core/risk/change.ts';
import { explainChange } from '#core/risk/explain.ts';
import { calendars } from '#core/time/calendar.ts';
import { daysBetween } from '#core/time/date.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { productLine } from '../pricing/line.ts';
import { marketOn, PER_VARIANCE, put, putValue, swap } from './book.ts';

const [MONDAY, TUESDAY] = ['2025-03-03', '2025-03-04'];
const DAYS_LEFT = 109;
const FALL = { [TUESDAY]: 4900 };
const SQUARED_FALL = Math.log(4900 / 5000) ** 2;

async function explained(trade: Trade, before: Market, after: Market) {
  return (await explainChange([trade], before.data, after)).rows[0] as Change & { error?: string };
}

function expectCauses(found: Change, causes: Partial<Change>) {
  const { opening: _, closing: _closing, change: _change, ...others } = { ...NO_CHANGE, ...causes };
  for (const [name, value] of Object.entries(others))
    expect(found[name as keyof Change], name).toBeCloseTo(value, 1);
}

describe('on a flat market', () => {
  it("a variance swap gains the day's squared return, and gives up a day of implied variance", async () => {
    const change = await explained(swap(), marketOn(MONDAY), marketOn(TUESDAY, FALL, { flatVol: 25 }));
    expectCauses(change, {
      realised: PER_VARIANCE * SQUARED_FALL,
      time: (-PER_VARIANCE * 0.2 ** 2) / 365,
      implied: (PER_VARIANCE * (0.25 ** 2 - 0.2 ** 2) * (DAYS_LEFT - 1)) / 365,
    });
  });

  it('the remainder is what volatility and rates do together', async () => {
    const change = await explained(
      swap(),
      marketOn(MONDAY),
      marketOn(TUESDAY, FALL, { flatVol: 25, rate: 0.05 }),
    );
    const discounting = Math.exp((-0.05 * (DAYS_LEFT - 1)) / 365) - 1;
    expect(change.rates).toBeCloseTo(discounting * (change.opening + change.time + change.realised), 1);
    expect(change.remainder).toBeCloseTo(discounting * change.implied, 1);
    expect(change.remainder).toBeLessThan(-1000);
  });

  it("a put's causes are steps of Black and Scholes's formula", async () => {
    const change = await explained(
      put(),
      marketOn(MONDAY),
      marketOn(TUESDAY, FALL, { flatVol: 25, rate: 0.05 }),
    );
    const days = DAYS_LEFT - 1;
    const [moved, newVol, newRate] = [
      putValue(4900, 20, days),
      putValue(4900, 25, days),
      putValue(4900, 20, days, 0.05),
    ];
    expectCauses(change, {
      time: putValue(5000, 20, days) - putValue(5000, 20, DAYS_LEFT),
      spot: moved - putValue(5000, 20, days),
      implied: newVol - moved,
      rates: newRate - moved,
      remainder: putValue(4900, 25, days, 0.05) - newVol - newRate + moved,
    });
  });

  it("a gamma swap's weight on the variance to come is put down to spot", async () => {
    const change = await explained(
      swap({ product: 'gamma-swap' }),
      marketOn(MONDAY),
      marketOn(TUESDAY, FALL),
    );
    expect(change.spot).toBeCloseTo(
      (PER_VARIANCE * 0.2 ** 2 * ((DAYS_LEFT - 1) / 365) * (4900 - 5000)) / 5050,
      0,
    );
    expect(change.realised).toBeCloseTo((PER_VARIANCE * SQUARED_FALL * 4900) / 5050, 1);
  });

  it('a round trip of spot between the two dates is realised variance', async () => {
    const change = await explained(swap(), marketOn(MONDAY), marketOn('2025-03-05', FALL));
    expectCauses(change, {
      realised: 2 * PER_VARIANCE * SQUARED_FALL,
      time: (-2 * PER_VARIANCE * 0.2 ** 2) / 365,
    });
  });

  it('time runs to the minute, and the return under way accrues', async () => {
    const before = marketOn(MONDAY, {}, { date: TUESDAY, time: '10:00', spot: 4950 });
    const change = await explained(swap(), before, marketOn(TUESDAY, FALL, { time: '16:00' }));
    expectCauses(change, {
      realised: PER_VARIANCE * (SQUARED_FALL - Math.log(4950 / 5000) ** 2),
      time: (-PER_VARIANCE * 0.2 ** 2) / 4 / 365,
    });
  });

  it('a dividend is no variance', async () => {
    const change = await explained(
      swap({ dividends: { [TUESDAY]: 100 } }),
      marketOn(MONDAY),
      marketOn(TUESDAY, FALL),
    );
    expectCauses(change, { time: (-PER_VARIANCE * 0.2 ** 2) / 365 });
  });

  it('a payoff that is paid is cash, and no loss', async () => {
    const expiring = put({ strike: 5200, maturity: TUESDAY });
    const [last, after] = [marketOn(TUESDAY, FALL), marketOn('2025-03-05', FALL)];
    expect(await explained(expiring, last, after)).toMatchObject({
      ...NO_CHANGE,
      opening: 30_000,
      cash: 30_000,
    });
    expect(await explained(expiring, marketOn(MONDAY), after)).toMatchObject({
      spot: 10_000,
      cash: 30_000,
      closing: 0,
      remainder: 0,
    });
    expect(await explained(expiring, after, marketOn('2025-03-06', FALL))).toMatchObject(NO_CHANGE);
  });

  it("a VIX future's settlement is implied volatility", async () => {
    const future = { id: 'F', product: 'vix-future', maturity: TUESDAY, strike: 18, finalLevel: 23 } as const;
    const change = await explained(
      future,
      marketOn(MONDAY, {}, { vixFutures: { [TUESDAY]: 20 } }),
      marketOn(TUESDAY, FALL),
    );
    expectCauses(change, { implied: 3000 });
  });

  it('a trade dealt since has no opening value', async () => {
    const change = await explained(put({ tradeDate: TUESDAY }), marketOn(MONDAY), marketOn(TUESDAY, FALL));
    expect(change.opening).toBe(0);
    expectCauses(change, { newTrades: putValue(4900, 20, DAYS_LEFT - 1) });
  });

  it('a trade without a start is left out, and does not begin again', async () => {
    const { rows, totals } = await explainChange(
      [swap({ start: undefined }), put()],
      marketOn(MONDAY).data,
      marketOn(TUESDAY, FALL),
    );
    expect(rows[0].error).toContain('no start');
    expect(totals).toMatchObject([{ explained: 1, leftOut: 1, change: rows[1].change }]);
  });

  it('markets out of order, or of two underlyings, are refused', async () => {
    await expect(explainChange([], marketOn(TUESDAY).data, marketOn(MONDAY))).rejects.toThrow(
      'is later than',
    );
    await expect(
      explainChange([], marketOn(MONDAY, {}, { underlying: 'RUT' }).data, marketOn(TUESDAY)),
    ).rejects.toThrow('of RUT');
  });
});

it.each(['strike', 'delta'] as const)(
  "under sticky %s, every product's causes leave next to nothing of its change in price",
  async (sticky) => {
    const [before, after] = [buildMarket(demoMarket(DEMO_PREVIOUS_DATE)), buildMarket(demoMarket())];
    const trades = productLine(before.date, 5000, 120, 20, { start: '2025-02-03' }).map((trade) =>
      trade.id === 'cliquet' ? { ...trade, start: '2025-02-04' } : trade,
    ) as Trade[];
    const { rows } = await explainChange(trades, before.data, after, { sticky });
    const [opening, closing] = (await Promise.all(
      [before, after].map((market) => priceTrades(trades, market, { sticky })),
    )) as Valuation[][];
    (rows as Change[]).forEach((row, i) => {
      const { id, presentValue, greeks } = opening[i];
      expect([row.opening, row.closing], id).toEqual([presentValue, closing[i].presentValue]);
      expect(row.time, id).toBeCloseTo(greeks!.theta, 4);
      expect(Math.abs(row.remainder), id).toBeLessThan(1e-3 * Math.abs(row.change));
    });
  },
);

describe.skipIf(!hasShared)('through February 2018', () => {
  it.each(['strike', 'delta'] as const)(
    'the changes of a variance swap add up to its payoff, under sticky %s',
    async (sticky) => {
      const dates = calendars.XNYS.openDays('2018-02-01', '2018-02-28');
      const markets = await februaryMarkets(dates);
      const terms = {
        start: dates[0],
        maturity: dates.at(-1),
        varianceNotional: undefined,
        vegaNotional: 100_000,
      };
      const [{ fairStrike: strike }] = (await priceTrades([swap(terms)], markets[0])) as Valuation[];
      const trade = swap({ ...terms, strike });

      const { dates: known, levels } = markets.at(-1)!.closes()!;
      const closes = dates.map((date) => levels[known.indexOf(date)]);
      const squares = closes.slice(1).map((close, i) => Math.log(close / closes[i]) ** 2);
      const notional = 100_000 / (2 * strike!);
      const variance = (summed: number) => (10_000 * 252 * summed) / squares.length;
      const payoff = notional * (variance(squares.reduce((sum, square) => sum + square)) - strike! ** 2);

      const sinceClose = (day: number) =>
        day < squares.length ? Math.log(markets[day].spot() / closes[day]) ** 2 : 0;
      const total = { ...NO_CHANGE };
      let unexplained = 0;
      for (const [day, square] of squares.entries()) {
        const [change] = (await explainChange([trade], markets[day].data, markets[day + 1], { sticky }))
          .rows as Change[];
        expect(change).not.toHaveProperty('error');
        // The move from a close to the options' spot has accrued too: on 5 February they were 0.8% apart.
        const accrued = notional * variance(square + sinceClose(day + 1) - sinceClose(day));
        const discount = markets[day].discount(daysBetween(dates[day + 1], terms.maturity!) / 365);
        expect(Math.abs(change.realised - discount * accrued), dates[day + 1]).toBeLessThan(
          1 + 1e-4 * Math.abs(accrued),
        );
        for (const field of CHANGE_FIELDS) total[field] += change[field];
        unexplained += Math.abs(change.remainder);
      }
      const causes = total.realised + total.implied + total.spot + total.time + total.rates;
      expect(total.change).toBeCloseTo(payoff, 2);
      expect(Math.abs(causes / payoff - 1)).toBeLessThan(0.002);
      expect(unexplained).toBeLessThan(0.002 * payoff);
    },
  );
});

let february: Promise<Market[]> | undefined;

/** Each day is read from its own rows, since the file of forty is slow to read twenty times. */
function februaryMarkets(dates: string[]) {
  const text = (name: string) => readFileSync(sharedPath('data', name), 'utf8');
  const file = (name: string, lines: string[]) => ({
    name,
    bytes: new TextEncoder().encode(lines.join('\n')),
  });
  const [heading, ...quotes] = text('chains/long-spxw-2018-daily.csv').split('\n');
  const closes = file(
    'spx.csv',
    text('closes/spx.csv')
      .split('\n')
      .filter((line, i) => i === 0 || line.includes('2018')),
  );
  return (february ??= Promise.all(
    dates.map(async (date) => {
      const quoted = `${date.slice(5, 7)}/${date.slice(8)}/2018`;
      const chain = file('chain.csv', [heading, ...quotes.filter((line) => line.split(',')[7] === quoted)]);
      return buildMarket(await readMarket([chain, closes], { date }));
    }),
  ));
}
