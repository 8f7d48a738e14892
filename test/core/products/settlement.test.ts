import { describe, expect, it } from 'vitest';
import { checkTrade } from '#core/products/parse.ts';
import { calendars } from '#core/time/calendar.ts';
import { flatMarket, price, step } from '../pricing/fixtures.ts';

const dates = ['2025-02-24', '2025-02-25', '2025-02-26', '2025-02-27', '2025-02-28'];
const market = flatMarket({ rate: 0.05, closes: { SPX: { dates, levels: [100, 110, 99, 104, 102] } } });
const logs = [110 / 100, 99 / 110, 104 / 99, 102 / 104].map(Math.log);
const squares = (moves: number[]) => moves.reduce((sum, move) => sum + move * move, 0);
const annualised = (sum: number, over = 4) => (252e4 * sum) / over;
const life = { start: dates[0], maturity: dates[4] };
const swap = { product: 'variance-swap', ...life, strike: 20, varianceNotional: 1 };
const corridor = { product: 'corridor-variance-swap', lower: 100, upper: 105 };

describe('on five closes', () => {
  it.each([
    ['plain terms', {}, annualised(squares(logs))],
    ['simple returns', { returns: 'simple' }, annualised(squares(logs.map(Math.expm1)))],
    ['an expected count', { expectedN: 5 }, annualised(squares(logs), 5)],
    [
      'the sample variance',
      { meanAdjusted: true, denominator: 'returns-minus-one' },
      annualised(squares(logs.map((move) => move - Math.log(1.02) / 4)), 3),
    ],
    ['agreed levels', { initialLevel: 110, finalLevel: 104 }, annualised(squares(logs.slice(1, 3)))],
    ['a dividend', { dividends: { '2025-02-26': 11 } }, annualised(squares([logs[0], logs[2], logs[3]]))],
    ['a cap', { cap: 2.5 }, 2500],
    ['the test previous', corridor, annualised(squares([logs[0], logs[3]]))],
    ['the test last', { ...corridor, test: 'last' }, annualised(squares([logs[2], logs[3]]))],
    ['the test both', { ...corridor, test: 'both' }, annualised(squares([logs[3]]))],
    [
      'the test clamped',
      { ...corridor, test: 'clamped' },
      annualised(squares([1.05, 1.05, 1.04, 102 / 104].map(Math.log))),
    ],
    [
      'half its days in range',
      { ...corridor, product: 'conditional-variance-swap' },
      annualised(squares([logs[0], logs[3]])) + 200,
    ],
    [
      'weights by level',
      { product: 'gamma-swap' },
      annualised([1.1, 0.99, 1.04, 1.02].reduce((sum, weight, i) => sum + weight * logs[i] ** 2, 0)),
    ],
  ])('a swap with %s pays its variance less the strike', async (_, terms, variance) => {
    const result = await price({ ...swap, ...terms }, market);
    expect([result.payoff, result.presentValue]).toEqual([expect.closeTo(variance - 400, 7), 0]);
  });

  it('a payoff is discounted until it is paid', async () => {
    const { payoff, presentValue } = await price({ ...swap, settlementLag: 3 }, market);
    expect(presentValue).toBeCloseTo(payoff! * Math.exp((-0.05 * 2) / 365), 8);
  });

  it('a timer ends on the first close past its budget', async () => {
    const timer = {
      product: 'timer-option',
      type: 'put',
      start: dates[0],
      strike: 105,
      budgetVol: 10,
      horizon: 1,
    };
    expect(await price(timer, market)).toMatchObject({ exerciseDate: dates[2], payoff: 6 });
  });

  it('a cliquet loses its negative returns, and a straddle pays the whole move', async () => {
    const cliquet = {
      product: 'reverse-cliquet',
      ...life,
      resets: dates.slice(1, 4),
      coupon: 0.3,
      notional: 100,
    };
    expect((await price(cliquet, market)).payoff).toBeCloseTo(30 - 10 - 200 / 104, 10);
    expect((await price({ product: 'forward-start-straddle', ...life }, market)).payoff).toBe(2);
  });

  it('a missing close is refused with its date', async () => {
    await expect(price({ ...swap, start: '2025-02-21' }, market)).rejects.toThrow(
      /no close for the fixing of 2025-02-21\./,
    );
  });
});

describe('the schedule', () => {
  const days = calendars.XNYS.openDays('2012-09-04', '2012-12-31');
  const past = flatMarket({ closes: { SPX: { dates: days, levels: days.map((_, i) => 100 + (i % 2)) } } });
  const counts = async (terms: object) => {
    const result = await price({ ...swap, ...terms }, past);
    return [step(result, 'returnsSeen'), step(result, 'denominator')];
  };

  it('still counts the two days that Hurricane Sandy closed', async () => {
    expect(await counts({ start: '2012-10-22', maturity: '2012-11-05' })).toEqual([8, 10]);
  });

  it('moves a weekly fixing off Thanksgiving', async () => {
    expect(await counts({ start: '2012-11-08', maturity: '2012-11-29', observation: 'weekly' })).toEqual([
      3, 3,
    ]);
  });
});

it.each([
  [{ maturity: '2025-02-01' }, 'maturity', /after the start/],
  [{ varianceNotional: -1 }, 'varianceNotional', /set side to short/],
  [{ vegaNotional: 5 }, 'varianceNotional', /give only one/],
  [{ Strike: 20 }, 'Strike', /Write it as strike/],
  [{ ...corridor, lower: 110 }, 'upper', /above the lower barrier/],
  [{ product: 'swap' }, 'product', /must be one of/],
])('a term sheet with %j is faulted at its field', (terms, field, message) => {
  expect(checkTrade({ id: 'T', ...swap, ...terms })).toEqual({
    faults: [{ field, message: expect.stringMatching(message) }],
  });
});
