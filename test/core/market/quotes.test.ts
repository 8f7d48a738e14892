import { describe, expect, it } from 'vitest';
import { buildMarket, type QuotedMarket } from '#core/market/build.ts';
import type { MarketData, PriceQuote } from '#core/market/data.ts';
import { editQuotes, restoringEdits } from '#core/market/edit.ts';
import { quoteGrid } from '#core/market/views/grid.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { addDays } from '#core/time/date.ts';
import { DATE, expectNoArbitrage, flat, quoteAt, snapshot, wholeStrikes } from './chains.ts';

const listed = (marks: Partial<MarketData> = {}) => snapshot({ strikes: wholeStrikes }, marks);
const move = (quote: PriceQuote, by: number) =>
  Object.assign(quote, { bid: quote.bid! + by, ask: quote.ask! + by });
const cellOf = (data: MarketData, index: number) =>
  quoteGrid(buildMarket(data))
    .flatMap(({ call, put }) => [call, put])
    .find((cell) => cell?.index === index)!;

describe('put-call parity', () => {
  const expectCarry = (data: MarketData) => {
    const market = buildMarket(data);
    for (const years of [30 / 365, 0.4, 182 / 365, 2]) {
      expect(market.forward(years)).toBeCloseTo(100 * Math.exp(0.03 * years), 2);
      expect(-Math.log(market.discount(years)) / years).toBeCloseTo(0.04, 3);
    }
  };

  it('gives forwards and rates', () => expectCarry(listed().data));

  it('is not moved by a seventh of the quotes being wrong', () => {
    const { data, quotes } = listed();
    quotes.forEach((quote, i) => i % 7 === 0 && move(quote, 1.5));
    expectCarry(data);
  });

  it('yields to a given rate', () => {
    expect(buildMarket(listed({ rate: 0.02 }).data).discount(1)).toBeCloseTo(Math.exp(-0.02), 12);
  });

  it('notices a stale spot, and overrules the chain but not the user', () => {
    const { data } = listed();
    data.chains[0].spot = 103;
    expect(buildMarket(data).spot()).toBeCloseTo(100, 2);
    expect(buildMarket(data).warnings().join()).toMatch(/103.00 looks stale/);
    expect(buildMarket({ ...data, spot: 103 }).spot()).toBe(103);
    expect(buildMarket(listed().data).warnings()).toEqual([]);
  });

  it('reads the rate of American options where early exercise leaves it alone', () => {
    const { data, quotes } = snapshot({ strikes: wholeStrikes, dividendYield: 0 });
    data.chains[0].exercise = 'american';
    for (const put of quotes.filter(({ type }) => type === 'put'))
      move(put, Math.max(put.strike - 100 - put.bid!, 0));
    const market = buildMarket(data);
    expect(-2 * Math.log(market.discount(0.5))).toBeCloseTo(0.04, 3);
    expect(market.warnings().join()).toMatch(/American/);
    expect(cellOf(data, quotes.indexOf(quoteAt(quotes, 91, 110, 'put'))).status).toBe('in-the-money');
  });
});

it.each<[string, 'call' | 'put', Partial<PriceQuote>]>([
  ['used', 'put', {}],
  ['in-the-money', 'call', {}],
  ['crossed', 'put', { bid: 2, ask: 1 }],
  ['withdrawn', 'put', { bid: 0, ask: 0 }],
  ['no-bid', 'put', { bid: 0 }],
  ['no-ask', 'put', { ask: null }],
  ['below-intrinsic', 'call', { bid: 4, ask: 4.5 }],
  ['stale', 'put', { bid: 3, ask: 3.1 }],
  ['stale', 'call', { bid: 9, ask: 9.1 }],
  ['no-volatility', 'put', { ask: 200 }],
  ['expired', 'put', { expiry: addDays(DATE, -3) }],
  ['too-few', 'put', { expiry: addDays(DATE, 50) }],
  ['excluded', 'put', { excluded: true }],
])('gives the status %s to a %s with %o, and fits the rest as before', (status, type, change) => {
  const { data, quotes } = listed();
  const quote = Object.assign(quoteAt(quotes, 91, 95, type), change);
  expect(cellOf(data, quotes.indexOf(quote)).status).toBe(status);
  const rate = (of: MarketData) => marketOverview(buildMarket(of)).termStructure[1].varianceSwap;
  expect(rate(data)).toBeCloseTo(rate(listed().data), 2);
});

it('keeps the tighter of two quotes on one option', () => {
  const { data, quotes } = listed();
  quotes.unshift({ ...quoteAt(quotes, 91, 95, 'put'), bid: 0.1, ask: 9 });
  expect(cellOf(data, 0).status).toBe('duplicate');
});

describe('arbitrage in the quotes', () => {
  const found = (data: MarketData) => buildMarket(data).arbitrage();
  const raised = (by: number) => {
    const { data, quotes } = listed();
    for (const type of ['call', 'put'] as const) move(quoteAt(quotes, 91, 95, type), by);
    return { data, put: (strike: number) => quoteAt(quotes, 91, strike, 'put') };
  };

  it('is not found in sound quotes', () => expect(found(listed().data)).toEqual([]));

  it('names a butterfly and its profit', () => {
    const { data, put } = raised(0.1);
    const profit = expect.closeTo(put(95).bid! - (put(94).ask! + put(96).ask!) / 2, 8);
    expect(found(data)).toMatchObject([
      { kind: 'butterfly', expiry: '2025-06-02', strikes: [94, 95, 96], profit },
    ]);
    expect(buildMarket(data).warnings().join()).toMatch(/2025-06-02.*95.*94 and 96/);
  });

  it('names a vertical spread once, and the fit passes the quote by', () => {
    const { data } = raised(0.6);
    expect(found(data)).toMatchObject([{ kind: 'vertical', strikes: [95, 96] }]);
    const { used, inside } = marketOverview(buildMarket(data)).expiries[1];
    expect(inside).toBe(used - 1);
  });

  it('names a calendar spread, and keeps it out of the surface', () => {
    const { data, quotes } = snapshot({ mixture: flat(0.25), days: [30], strikes: wholeStrikes });
    quotes.push(...snapshot({ mixture: flat(0.2), days: [37], strikes: wholeStrikes }).quotes);
    expect(found(data)[0]).toMatchObject({
      kind: 'calendar',
      expiry: '2025-04-02',
      message: expect.stringContaining('2025-04-09'),
    });
    expectNoArbitrage(buildMarket(data).surface());
  });
});

describe('edits', () => {
  const { data } = listed();
  const edits = [
    { underlying: 'SPX', index: 7, bid: 0.01 },
    { underlying: 'SPX', index: 7, ask: 5 },
    { underlying: 'SPX', index: 9, excluded: true },
  ];
  const edited = editQuotes(data, edits);

  it('show in the grid and in the warnings', () => {
    expect(cellOf(edited.data, 7)).toMatchObject({ bid: 0.01, ask: 5, edited: true });
    expect(buildMarket(edited.data).warnings().join()).toMatch(/2 quotes were changed or excluded/);
  });

  it('undo, redo and restore exactly', () => {
    const undone = editQuotes(edited.data, edited.undo);
    expect(undone.data).toStrictEqual(listed().data);
    expect(editQuotes(undone.data, undone.undo).data).toStrictEqual(edited.data);
    expect(editQuotes(edited.data, restoringEdits(edited.data)).data).toStrictEqual(data);
  });

  it('refuse a negative price and a missing quote', () => {
    expect(() => editQuotes(data, [{ underlying: 'SPX', index: 0, bid: -1 }])).toThrow(/negative/);
    expect(() => editQuotes(data, [{ underlying: 'RUT', index: 0, bid: 1 }])).toThrow(/no such RUT quote/);
  });
});

it.each([
  [{ date: '2030-01-02' }, /has expired/],
  [{ chains: [] }, /no SPX options/],
])('says why %o has no surface', (marks, reason) => {
  expect(marketOverview(buildMarket(listed(marks).data)).noSurface).toMatch(reason);
});

describe('a chain of calls alone', () => {
  const callsOnly = (marks: Partial<MarketData>) => {
    const { data, quotes } = listed(marks);
    quotes.splice(0, quotes.length, ...quotes.filter(({ type }) => type === 'call'));
    return buildMarket(data);
  };

  it('is fitted in the money too where the carry is given', () => {
    const [fromCalls, fromPuts] = [
      callsOnly({ rate: 0.04, dividendYield: 0.01 }),
      buildMarket(listed().data),
    ];
    const putVol = (market: QuotedMarket) =>
      100 *
      market
        .surface()
        .smile(91 / 365)
        .vol(-0.1);
    expect(fromCalls.slices()[1].quotes[0].strike).toBeLessThan(85);
    expect(putVol(fromCalls)).toBeCloseTo(putVol(fromPuts), 1);
  });

  it('does not take an unknown carry for time value', () => {
    const market = callsOnly({});
    expect(market.slices()[2].quotes[0].strike).toBeGreaterThan(95);
    expect(market.warnings().join()).toMatch(/Load both calls and puts/);
  });
});
