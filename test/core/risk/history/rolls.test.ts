import { describe, expect, it } from 'vitest';
import { demoBook } from '#core/demo/book.ts';
import { demoMarket } from '#core/demo/market.ts';
import { buildMarket } from '#core/market/build.ts';
import { checkTrade } from '#core/products/parse.ts';
import type { Trade } from '#core/products/trade.ts';
import { rollingSheet } from '#core/risk/history/roll-terms.ts';
import { backtestRolls } from '#core/risk/history/rolls.ts';
import { closesOf, marketOn, without, zigzag } from './markets.ts';

const YEAR = ['2023-01-03', '2023-12-29'] as const;
const SPX = zigzag(...YEAR, 0.01);
const VIX = closesOf(...YEAR, (day) => 12 + day / 25);
const market = marketOn({ SPX, VIX });
/** Up one percent a day, in logarithms. */
const rising = marketOn({ SPX: closesOf(...YEAR, (day) => 100 * Math.exp(day / 100)) });
const today = rising.spot();

const swap = {
  id: 'a',
  product: 'variance-swap',
  maturity: '2024-01-26',
  strike: 20,
  varianceNotional: 10,
} as const;
const payoffs = (...given: Parameters<typeof backtestRolls>) =>
  backtestRolls(...given).rolls.map(({ payoff }) => payoff);
const all = (values: number[], value: number) =>
  expect(values).toEqual(values.map(() => expect.closeTo(value, 6)));

describe('a variance swap', () => {
  it('rolls end to end, and leaves out the roll that is still running', () => {
    const { rolls, total } = backtestRolls(swap, market);
    expect(rolls.slice(0, 2).map(({ start, end }) => [start, end])).toEqual([
      ['2023-01-03', '2023-01-31'],
      ['2023-01-31', '2023-02-28'],
    ]);
    expect([rolls.length, rolls.at(-1)!.end]).toEqual([12, '2023-12-05']);
    expect(total).toBeCloseTo(12 * 10 * (252 - 400), 6);
  });

  it('is struck at the VIX of its first day plus the spread, for the same vega', () => {
    const { rolls, notes } = backtestRolls({ ...swap, side: 'short' }, market, { strike: 'vix', spread: -1 });
    for (const { start, strike, payoff } of rolls) {
      expect(strike).toBe(VIX.levels[VIX.dates.indexOf(start)] - 1);
      expect(payoff).toBeCloseTo((400 / (2 * strike!)) * (strike! ** 2 - 252), 6);
    }
    expect(notes[0]).toContain('VIX close of its first day less 1');
  });

  it('moves its cap with the strike', () => {
    const [first] = payoffs({ ...swap, cap: 1.25 }, market, { strike: 'vix' });
    expect(first).toBeCloseTo((400 / 24) * (15 ** 2 - 12 ** 2), 6);
  });

  it('starts on the first open day of each week or month', () => {
    const starts = (every: 'week' | 'month') =>
      backtestRolls(swap, market, { every, from: '2023-01-10', to: '2023-04-30' }).rolls.map(({ start }) =>
        start.slice(5),
      );
    expect(starts('month')).toEqual(['01-10', '02-01', '03-01', '04-03']);
    expect(starts('week').slice(0, 3)).toEqual(['01-10', '01-17', '01-23']);
  });

  it("drops the terms of the sheet's own dates", () => {
    const dated = { ...swap, initialLevel: 50, finalLevel: 300, expectedN: 99 };
    all(payoffs(dated, market), 10 * (252 - 400));
    expect(backtestRolls(dated, market).notes.at(-1)).toContain('initialLevel, finalLevel, expectedN');
  });

  it('leaves out a roll with a missing close, and says which', () => {
    const { rolls, warnings } = backtestRolls(
      swap,
      marketOn({ SPX: without(SPX, '2023-02-08', '2023-02-08') }),
    );
    expect(rolls).toHaveLength(11);
    expect(warnings[0]).toMatch(/leave out 1 roll.*2023-01-31.*2023-02-08/);
  });
});

describe('levels are rescaled to the first close of each roll', () => {
  it('for a corridor', () => {
    // Three closes of each roll lie under 102.5% of its first, and each is followed by one return.
    const corridor = { ...swap, product: 'corridor-variance-swap', upper: 1.025 * today, strike: 0 } as const;
    const [first] = backtestRolls(corridor, rising).rolls;
    expect(first.upper).toBeCloseTo(102.5, 9);
    expect(first.payoff).toBeCloseTo((10 * 252 * 3) / 19, 6);
  });

  it('for a timer, whose quantity keeps its worth', () => {
    // The budget is passed by the eleventh return.
    const timer = {
      id: 't',
      product: 'timer-option',
      type: 'call',
      strike: today,
      quantity: 3,
      budgetVol: 10,
      horizon: 0.105,
    } as const;
    all(payoffs(timer, rising), 3 * today * Math.expm1(0.11));
    expect(backtestRolls(timer, rising).warnings).toEqual([expect.stringContaining('before the premium')]);
  });

  it('from the first fixing of a seasoned trade', () => {
    const seasoned = {
      ...swap,
      product: 'corridor-variance-swap',
      start: '2023-01-03',
      maturity: '2023-03-01',
      lower: 90,
    } as const;
    const { rolls } = backtestRolls(seasoned, rising);
    all(
      rolls.map(({ lower, firstClose }) => lower! / firstClose),
      0.9,
    );
  });
});

it('settles a VIX future on the close, up to the last one', () => {
  const future = {
    id: 'f',
    product: 'vix-future',
    underlying: 'VIX',
    maturity: '2024-01-05',
    strike: 15,
  } as const;
  const last = backtestRolls(future, market, { every: 'day' }).rolls.at(-1)!;
  expect([last.end, last.payoff]).toEqual([
    '2023-12-29',
    expect.closeTo(1000 * (VIX.levels.at(-1)! - 15), 6),
  ]);
});

it('makes a valid trade of every roll of every kind of sheet', () => {
  const demo = buildMarket(demoMarket());
  const period = { id: 'p', start: '2025-04-01', maturity: '2025-10-01' };
  const sheets: Trade[] = [
    ...demoBook(),
    { ...period, product: 'forward-start-straddle' },
    { ...period, product: 'reverse-cliquet', notional: 1, coupon: 0.3, resets: ['2025-07-01'] },
    { ...period, product: 'variance-claim', shape: 'power', exponent: 0.5, notional: 1 },
    { ...period, product: 'target-volatility-option', type: 'put', strike: 5000, targetVol: 15 },
  ];
  for (const sheet of sheets) {
    expect(checkTrade(rollingSheet(sheet, demo).on('2020-06-01', 3000)), sheet.product).toHaveProperty(
      'trade',
    );
    expect(backtestRolls(sheet, demo).rolls.length, sheet.product).toBeGreaterThan(5);
  }
});

it('refuses what closes cannot settle', () => {
  const put = {
    id: 'p',
    product: 'european-option',
    type: 'put',
    strike: 90,
    maturity: '2024-03-01',
  } as const;
  expect(() => backtestRolls(put, market, { strike: 'vix' })).toThrow('no strike in volatility points');
  expect(() => backtestRolls({ ...put, maturity: '2023-03-01' }, market)).toThrow('no length to roll');
  expect(() => backtestRolls({ ...swap, product: 'forward-variance-option', type: 'call' }, market)).toThrow(
    'closes do not give',
  );
  expect(() => backtestRolls(swap, market, { from: '2023-12-15' })).toThrow(
    'ends by the last close, 2023-12-29',
  );
  expect(() => backtestRolls(swap, market, { strike: 'vix', spread: -50 })).toThrow('no positive strike');
});
