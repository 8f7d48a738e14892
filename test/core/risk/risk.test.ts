import { describe, expect, it } from 'vitest';
import { demoBook } from '#core/demo/book.ts';
import { demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Valuation } from '#core/pricing/result.ts';
import type { Trade } from '#core/products/trade.ts';
import { valueBook } from '#core/risk/blotter.ts';
import { exposuresOf } from '#core/risk/exposure.ts';
import { scenariosOf } from '#core/risk/scenarios.ts';
import { inline, type Run } from '#core/run.ts';
import { addDays } from '#core/time/date.ts';
import { TODAY } from '../pricing/fixtures.ts';
import { closesTo, END, marketOn, PER_VARIANCE, put, putValue, swap } from './book.ts';

const DAYS_LEFT = 109;
const YEARS = DAYS_LEFT / 365;
const flat = marketOn(TODAY);
const demo = buildMarket(demoMarket());
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const expectNear = (found: number, wanted: number, share: number) =>
  expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

describe('the blotter', () => {
  it('adds within a currency, and leaves out what cannot be priced', async () => {
    const trades = [
      put(),
      put({ currency: 'EUR', side: 'short' }),
      put({ currency: 'usd' }),
      swap({ start: '2025-01-02' }),
    ];
    const { rows, totals } = await valueBook(trades, flat);
    const value = putValue(5000, 20, DAYS_LEFT);
    expect(rows[3].error).toContain('no close');
    expect(totals).toMatchObject([
      { currency: 'EUR', priced: 1, leftOut: 0, presentValue: expect.closeTo(-value, 4) },
      { currency: 'USD', priced: 2, leftOut: 1, presentValue: expect.closeTo(2 * value, 4) },
    ]);
  });

  it('never adds delta or gamma across underlyings', async () => {
    const { chains, ...data } = demo.data;
    const two = buildMarket({ ...data, chains: [...chains, { ...chains[0], underlying: 'RUT' }] });
    const { totals, subBooks, rows } = await valueBook([put(), put({ underlying: 'RUT' })], two);
    expect(totals[0]).toMatchObject({ priced: 2, vega: rows[0].greeks!.vega + rows[1].greeks!.vega });
    expect([totals[0].delta, totals[0].gamma]).toEqual([undefined, undefined]);
    expect(subBooks.map(({ underlying, cashDelta }) => [underlying, cashDelta])).toEqual([
      ['RUT', 5000 * rows[1].greeks!.delta],
      ['SPX', 5000 * rows[0].greeks!.delta],
    ]);
  });

  it.each([
    ['nothing', swap(), []],
    [
      'an expiry and its payment',
      put({ maturity: '2025-03-05', settlementLag: 2 }),
      ['Expiry 03-05', 'Payment 03-07'],
    ],
    ['a payment alone', swap({ maturity: '2025-02-28', settlementLag: 2 }), ['Payment 03-04']],
    ['nothing once paid', swap({ maturity: '2025-02-28' }), []],
    ['a first fixing', swap({ start: '2025-03-08' }), ['First fixing 03-10']],
    ['a weekly fixing', swap({ start: '2025-02-05', observation: 'weekly' }), ['Fixing 03-05']],
    ['a missing start', swap({ start: undefined }), ['No start date 03-03', 'First fixing 03-03']],
    [
      'an exercise',
      swap({ product: 'forward-variance-option', type: 'call', start: '2025-03-06' }),
      ['Exercise 03-06'],
    ],
    [
      'a missed exercise',
      swap({ product: 'forward-variance-option', type: 'call' }),
      ['Exercise overdue 02-03'],
    ],
    [
      'a missing settlement',
      { id: 'F', product: 'vix-future', strike: 20, maturity: '2025-02-19' },
      ['Settlement overdue 02-19'],
    ],
    [
      // Nineteen returns of 0.995% sum to 0.00188, and eighteen to 0.00178.
      'a timer that has spent its budget',
      put({
        product: 'timer-option',
        start: '2025-02-03',
        maturity: undefined,
        budgetVol: 10,
        horizon: 0.18,
      }),
      ['Exercised 03-03', 'Payment 03-03'],
    ],
  ])('flags %s', async (_, trade, events) => {
    const [{ due }] = (await valueBook([trade as Trade], flat)).rows;
    expect(due.map(({ text, date }) => `${text} ${date.slice(5)}`)).toEqual(events);
  });

  it('values a VIX future that has no quote on the day before it expires', async () => {
    const future = { id: 'F', product: 'vix-future', strike: 18, maturity: '2025-03-04' } as const;
    const [{ presentValue, greeks }] = (await valueBook([future], flat)).rows;
    expect([presentValue, greeks?.theta]).toEqual([expect.closeTo(2000, 2), 0]);
  });

  it("flags a fixing for which today's close is not loaded", async () => {
    const [{ due }] = (await valueBook([swap()], marketOn(TODAY, {}, { closes: closesTo('2025-02-28') })))
      .rows;
    expect(due).toEqual([{ kind: 'fixing', date: TODAY, text: 'Close not loaded' }]);
  });

  const many = Array.from({ length: 1100 }, (_, i) =>
    swap({ id: `T${i}`, maturity: addDays(TODAY, 5 + ((i * 37) % 20)) }),
  );
  const heston = { model: 'heston', v0: 0.04, kappa: 1, theta: 0.05, xi: 0.5, rho: -0.6 } as const;

  it.each([[{}], [{ model: heston }]])(
    'gives a large book the prices of its trades, in their order, with %j',
    async (options) => {
      const fractions: number[] = [];
      const run: Run = { ...inline, progress: ({ fraction }) => fractions.push(fraction) };
      const { rows } = await valueBook(many, flat, options, run);
      const alone = (await priceTrades(many.slice(0, 60), flat, options)) as Valuation[];
      expect(rows.slice(0, 60)).toMatchObject(
        alone.map(({ id, presentValue, greeks }) => ({ id, presentValue, greeks })),
      );
      expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
      expect(fractions.at(-1)).toBeGreaterThan(0.9);
    },
  );
});

describe('exposures', () => {
  it("share a swap's vega between the tenors around its maturity", async () => {
    const [{ vegaByExpiry }] = await exposuresOf([swap()], flat);
    const vega = PER_VARIANCE * 2 * 0.2 * 0.01 * YEARS;
    const late = (DAYS_LEFT - 91) / (182 - 91);
    expect(vegaByExpiry.map((bucket) => bucket.vega)).toEqual(
      [0, 0, 0, (1 - late) * vega, late * vega].map((one) => expect.closeTo(one, 2)),
    );
  });

  it('show a forward start as long its end and short its start', async () => {
    const [{ vegaByExpiry }] = await exposuresOf(
      [swap({ start: addDays(TODAY, 91), maturity: addDays(TODAY, 365) })],
      flat,
    );
    const vegaAt = (tenor: string) => vegaByExpiry.find((bucket) => bucket.tenor === tenor)!.vega;
    expect(vegaAt('3m') / vegaAt('1y')).toBeCloseTo(-91 / 365, 6);
  });

  it("add up to the blotter's vega, trade by trade", async () => {
    const { rows } = await valueBook(demoBook(), demo);
    for (const [i, trade] of demoBook().entries()) {
      const [{ vega, vegaByExpiry }] = await exposuresOf([trade], demo);
      expectNear(sum(vegaByExpiry.map((bucket) => bucket.vega)), vega, 1e-9);
      expectNear(vega, rows[i].greeks!.vega, 1e-4);
    }
  });

  it("give a 90% put its vega as skew, and a variance swap the shock at its strikes' mean", async () => {
    const [ofPut] = await exposuresOf([put()], flat);
    expectNear(
      ofPut.skew,
      (putValue(5000, 20.01, DAYS_LEFT) - putValue(5000, 19.99, DAYS_LEFT)) / 0.02,
      1e-4,
    );
    // On a flat smile the swap's vega is spread normally over log-strikes, about −σ²T/2.
    const [ofSwap] = await exposuresOf([swap()], flat);
    expectNear(ofSwap.skew, (ofSwap.vega * (-0.02 * YEARS)) / Math.log(0.9), 1e-3);
  });

  it("hold a variance swap's strip as 2 ΔK / K², and net the book's options against it", async () => {
    const [{ strip }] = await exposuresOf([swap()], demo);
    const at = strip.lines.findIndex(({ strike }) => strike === 4500);
    const gap = (strip.lines[at + 1].strike - strip.lines[at - 1].strike) / 2;
    expect(new Set(strip.lines.map(({ expiry }) => expiry))).toEqual(new Set([END]));
    expectNear(strip.lines[at].contracts, (PER_VARIANCE * 2 * gap) / 4500 ** 2 / 100, 1e-3);

    const hedge = strip.lines.map(({ strike, type, contracts }) =>
      put({ strike, type, side: 'short', settlement: 'AM', quantity: 100 * contracts }),
    );
    const future = demoBook().find(({ product }) => product === 'vix-future')!;
    const [hedged] = await exposuresOf([swap(), ...hedge, future], demo);
    expect(hedged.strip).toMatchObject({ lines: [], leftOut: [{ id: future.id }] });
    // Beside the future's 50,000, what is left of the swap's vega is that of the strikes beyond the quotes.
    expect(Math.abs(hedged.vega + 50_000)).toBeLessThan(0.03 * (await exposuresOf([swap()], demo))[0].vega);
  });
});

describe('scenarios', () => {
  it('accrue the move of spot as a return', async () => {
    const [{ grid }] = await scenariosOf([swap()], flat);
    grid.vols.forEach((vol, row) =>
      grid.spots.forEach((spot, column) => {
        const variance = Math.log(1 + spot) ** 2 + ((0.2 + vol / 100) ** 2 - 0.2 ** 2) * YEARS;
        expect(grid.changes[row][column]).toBeCloseTo(PER_VARIANCE * variance, 1);
      }),
    );
  });

  it('do so under a model too', async () => {
    const model = { model: 'heston', v0: 0.04, kappa: 1, theta: 0.04, xi: 0, rho: 0 } as const;
    const [{ grid, warnings }] = await scenariosOf([swap()], flat, { model, spots: [-0.1], vols: [5] });
    expectNear(
      grid.changes[0][0],
      PER_VARIANCE * (Math.log(0.9) ** 2 + (0.25 ** 2 - 0.2 ** 2) * YEARS),
      2e-3,
    );
    expect(warnings[0]).toContain("The grid is the model's");
  });

  it("hold a strike's volatility, or a moneyness's", async () => {
    const forward = demo.forward(108 / 365);
    const volAt = (k: number) =>
      100 *
      demo
        .surface()
        .smile(108 / 365)
        .vol(k);
    const value = (spot: number, vol: number) => demo.discount(108 / 365) * putValue(spot, vol, 108);
    const [today, moved] = [forward, 0.9 * forward].map((level) => volAt(Math.log(4500 / level)));
    for (const [sticky, vol] of [
      ['strike', today],
      ['delta', moved],
    ] as const) {
      const [{ grid }] = await scenariosOf([put({ settlement: 'PM' })], demo, {
        sticky,
        spots: [-0.1],
        vols: [0],
      });
      expectNear(grid.changes[0][0], value(0.9 * forward, vol) - value(forward, today), 1e-6);
    }
  });

  it('shock the skew and the term structure as they say', async () => {
    const [{ shocks }] = await scenariosOf([put()], flat);
    const slope = (2 * Math.log(DAYS_LEFT / 30)) / Math.log(365 / 30) - 1;
    const fading = Math.sqrt(30 / DAYS_LEFT);
    expect(shocks.map(({ change }) => change)).toEqual(
      [1, -1, 5 * fading, -2 * fading, slope, -slope].map((points) =>
        expect.closeTo(putValue(5000, 20 + points, DAYS_LEFT) - putValue(5000, 20, DAYS_LEFT), 4),
      ),
    );
  });

  it("replay a day's moves of spot and the VIX on today's levels", async () => {
    const closes = {
      ...closesTo(TODAY, { '2025-02-12': 4545 }),
      VIX: { dates: ['2025-02-11', '2025-02-12'], levels: [10, 15] },
    };
    const [{ replays, warnings }] = await scenariosOf([put()], marketOn(TODAY, {}, { closes }), {
      replays: ['2025-02-12', '2025-02-08', '2025-02-20'],
    });
    const change =
      putValue(4500, 20 + 10 * Math.sqrt(30 / DAYS_LEFT), DAYS_LEFT) - putValue(5000, 20, DAYS_LEFT);
    expect(replays[0]).toEqual({
      date: '2025-02-12',
      spot: expect.closeTo(-0.1),
      vix: 0.5,
      vol: expect.closeTo(10),
      change: expect.closeTo(change, 4),
    });
    expect(warnings).toEqual([
      expect.stringContaining('2025-02-08 is not replayed'),
      expect.stringContaining('no VIX move'),
    ]);
  });
});
