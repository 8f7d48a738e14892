import { readFileSync } from 'node:fs';
import writeXlsxFile from 'write-excel-file/node';
import { describe, expect, test } from 'vitest';
import { assembleMarket, marketDays } from '#core/formats/assemble.ts';
import { zeroRatesFromPar } from '#core/formats/market/par-yields.ts';
import { readFiles } from '#core/formats/read.ts';
import { summarise } from '#core/formats/summary.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';
import { CHAIN, CLOSES, fileOf, marketOf, read } from './files.ts';

describe('chains', () => {
  const call = {
    expiry: '2025-04-25',
    settlement: 'PM',
    strike: 5000,
    type: 'call',
    bid: 121.5,
    ask: 122.75,
  };

  test.each([
    [
      'yfinance',
      'contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,impliedVolatility\nSPXW250425C05000000,2025-03-13 19:59:00+00:00,5000.0,120,121.5,122.75,0.2',
    ],
    [
      'OptionsDX',
      '[QUOTE_UNIXTIME], [QUOTE_READTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [DTE], [C_IV], [C_LAST], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]\n1741896000, 2025-03-13 16:00, 2025-03-13, 5000.25, 2025-04-25, 43.0, 0.2, 120, 1 x 1, 121.5, 122.75, 5000.0, 100.1, 101.2',
    ],
    [
      'OptionMetrics',
      'secid,date,exdate,cp_flag,strike_price,best_bid,best_offer,am_settlement\n108105,20250313,20250425,C,5000000,121.5,122.75,0',
    ],
    [
      'ORATS',
      'ticker,stkPx,expirDate,yte,strike,cBidPx,cAskPx,pBidPx,pAskPx,trade_date\nSPX,5000.25,4/25/2025,0.118,5000,121.5,122.75,100.1,101.2,3/13/2025',
    ],
    [
      'Bloomberg tickers',
      'As of: 2025-03-13\nTicker,PX_BID,PX_ASK\nSPXW US 04/25/25 C5000 Index,121.5,122.75',
    ],
    [
      'Barchart symbols',
      'Date,Symbol,Bid,Ask\n2025-03-13,$SPX|20250425|5000.00WC,121.5,122.75\n"Downloaded as of 03-13-2025"',
    ],
    [
      'times of last trades',
      'Expiry,Strike,Type,Bid,Ask,Time\n2025-04-25,5000,Call,121.5,122.75,03/11/25\n2025-04-25,5100,Call,70,71,03/13/25',
    ],
    [
      'puts on the left',
      'Date: 2025-03-13\n,Puts,,,Calls,\nExpiry,Bid,Ask,Strike,Bid,Ask\n2025-04-25,100.1,101.2,5000,121.5,122.75',
    ],
    [
      'blocks under their expiries',
      'Date: 2025-03-13\nExpiry: 2025-03-28\nStrike,Type,Bid,Ask\n5000,C,60,61\nExpiry: 2025-04-25\nStrike,Type,Bid,Ask\n5000,C,121.5,122.75',
    ],
    [
      'blocks under bare dates',
      'Date: 2025-03-13\nStrike,Type,Bid,Ask\n28 Mar 2025 (15 days)\n5000,C,60,61\n25 Apr 2025 (43 days)\n5000,C,121.5,122.75',
    ],
    [
      'merged cells of expiry',
      'Date: 2025-03-13\nExpiry,Strike,Type,Bid,Ask\n2025-03-28,5000,C,60,61\n,5100,C,20,21\n2025-04-25,4900,C,190,191\n,5000,C,121.5,122.75',
    ],
    [
      'JSON records',
      JSON.stringify({
        date: '2025-03-13',
        expiry: '2025-04-25',
        calls: [{ strike: 5000, bid: 121.5, ask: 122.75 }],
      }),
    ],
  ])('%s', async (_, text) => {
    const market = await marketOf({ 'file.txt': text });
    expect(market).toMatchObject({ date: '2025-03-13', underlying: 'SPX' });
    expect(market.chains[0].quotes).toContainEqual(expect.objectContaining(call));
  });

  test.each([
    ['long, in decimals', 'Expiry,Strike,Bid vol,Ask vol\n2025-04-25,5000,0.2,0.2\n'],
    ['long, in percent', 'Expiry,Strike,Implied vol\n2025-04-25,5000,20\n'],
    ['strikes down', 'Strike,2025-04-25,2025-06-27\n5000,20%,21%\n5500,15%,16%\n'],
    ['expiries down', ',5000,5500\n2025-04-25,0.2,0.15\n2025-06-27,0.21,0.16\n'],
  ])('volatilities, %s', async (_, text) => {
    const { chains } = await marketOf({ 'file.csv': text }, { date: '2025-03-13' });
    expect(chains[0].quotes[0]).toMatchObject({ expiry: '2025-04-25', strike: 5000, bidVol: 20, askVol: 20 });
  });

  const cboe = (stamp: string) =>
    `\nS&P 500 INDEX,Last: 5000.25,Change:  -4\n"Date: ${stamp}",Bid: 4999,Ask: 5001\n` +
    'Expiration Date,Calls,Last Sale,Net,Bid,Ask,Strike,Puts,Last Sale,Net,Bid,Ask\n' +
    'Fri Apr 17 2026,SPX260417C05000000,1,0,121.5,122.75,5000.00,SPX260417P05000000,1,0,100.1,101.2\n' +
    'Fri Apr 17 2026,SPXW260417C05000000,1,0,123,124,5000.00,SPXW260417P05000000,1,0,101,102\n';

  test.each(
    'en-US en-GB en-IN de fr es it pt-BR nl sv da nb fi pl cs hu ru uk el tr ro he id ja ko zh-CN zh-TW'.split(
      ' ',
    ),
  )("Cboe's date in the language %s", async (locale) => {
    const parts = {
      year: 'numeric',
      month: 'long',
      day: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
    } as const;
    const stamp = new Date('2026-03-10T18:34Z').toLocaleString(locale, {
      ...parts,
      timeZone: 'America/New_York',
      timeZoneName: 'short',
    });
    expect(await marketOf({ 'quotedata.csv': cboe(stamp) }), stamp).toMatchObject({
      date: '2026-03-10',
      time: '14:34',
    });
  });

  test('AM and PM options of one date stay apart, and a weekend download is of Friday', async () => {
    const market = await marketOf({ 'quotedata.csv': cboe('14 March 2026 at 07:34 GMT-4') });
    expect(market.chains[0].quotes.map(({ settlement }) => settlement)).toEqual(['AM', 'AM', 'PM', 'PM']);
    expect(market).toMatchObject({
      date: '2026-03-13',
      time: '16:15',
      warnings: [expect.stringContaining('close of 2026-03-13')],
    });
    expect(
      (await marketOf({ 'q.csv': cboe('14 March 2026 at 07:34 GMT-4') }, { date: '2026-03-14' })).date,
    ).toBe('2026-03-14');
  });

  test.each([
    ['vixVols20250313.csv', '2025-04-18', 20, 'VIX'],
    ['options.csv', '2025-04-16', 20, 'VIX'],
    ['options.csv', '2025-04-18', 20, 'SPX'],
    ['vix-example.csv', '2025-04-16', 5000, 'SPX'],
    ['rutoptions.csv', '2025-04-16', 2000, 'RUT'],
  ])('%s, expiring on %s and struck at %d, is on %s', async (name, expiry, strike, underlying) => {
    const { chains } = await marketOf(
      { [name]: `Expiry,Strike,IV\n${expiry},${strike},0.8\n` },
      { date: '2025-03-13' },
    );
    expect(chains[0].underlying).toBe(underlying);
  });

  test('last prices with Greeks are a chain, not trades with a vega notional', async () => {
    const { content, warnings } = await read('Expiry,Strike,Type,Last,Vega\n2025-04-25,5000,C,122,6.8\n');
    expect([content.kind, warnings]).toEqual([
      'options',
      [expect.stringContaining('one value and no spread')],
    ]);
  });

  test('a chain without expiries takes the one given', async () => {
    const text = 'Strike\tCall bid\tCall ask\n5000\t121.5\t122.75\n';
    await expect(read(text)).rejects.toThrow(/no expiry column.*--expiry/);
    expect(
      (await marketOf({ pasted: text }, { date: '2025-03-13', expiry: '2025-04-25' })).chains[0].quotes,
    ).toEqual([call]);
  });

  test('a named column counts only in the file that has it', async () => {
    const market = await marketOf(
      { a: CHAIN.replace('Strike', 'Lvl'), b: CLOSES },
      { columns: { strike: 'Lvl' } },
    );
    expect([market.chains[0].quotes.length, market.closes.SPX.dates.length]).toEqual([6, 3]);
    await expect(read(CHAIN, { columns: { strike: 'Lvl' } })).rejects.toThrow('no column "Lvl"');
  });
});

describe('closes', () => {
  test.each([
    [
      'Investing.com',
      '"Date","Price","Open","High","Low","Vol.","Change %"\n"03/03/2025","5,849.72","5,968.33","5,986.09","5,810.91","","-1.76%"\n"02/28/2025","5,954.50","5,856.74","5,959.40","5,837.66","","1.59%"',
    ],
    ['FRED', 'observation_date,SP500\n2025-02-17,\n2025-02-27,.\n2025-02-28,5954.50\n2025-03-03,5849.72'],
    [
      'yfinance, three rows',
      'Price,Close,High,Low,Open,Volume\nTicker,^GSPC,^GSPC,^GSPC,^GSPC,^GSPC\nDate,,,,,\n2025-02-28,5954.5,5959,5837,5856,1\n2025-03-03,5849.72,5986,5810,5968,1',
    ],
    [
      'yfinance, zoned',
      'Date,Open,Close,Adj Close\n2025-02-28 00:00:00-05:00,1,5954.5,5900\n2025-03-03 00:00:00-05:00,1,5849.72,5800',
    ],
    [
      'a row of groups above the header',
      'Details,Details\nobservation_date,SP500\n2025-02-28,5954.50\n2025-03-03,5849.72',
    ],
    ['Nasdaq', 'Date,Close/Last,Open\n03/03/2025,$5849.72,$1\n02/28/2025,$5954.50,$1'],
    [
      'Stooq',
      '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>\n^SPX,D,20250228,000000,1,5954.5\n^SPX,D,20250303,000000,1,5849.72',
    ],
    ['cells with no header', '28/02/2025\t5954,5\n03/03/2025\t5849,72'],
  ])('%s', async (_, text) => {
    const { closes } = await marketOf({ 'file.csv': text });
    expect(closes).toEqual({ SPX: { dates: ['2025-02-28', '2025-03-03'], levels: [5954.5, 5849.72] } });
  });

  test('yfinance grouped by ticker keeps every ticker', async () => {
    const f =
      'Ticker,^GSPC,^GSPC,^VIX,^VIX\nPrice,Open,Close,Open,Close\nDate,,,,\n2025-03-03,5968,5849.72,19.8,22.78';
    expect((await marketOf({ f })).closes).toMatchObject({
      SPX: { levels: [5849.72] },
      VIX: { levels: [22.78] },
    });
  });

  test("an unknown FRED series is not the main index's", async () => {
    expect(Object.keys((await marketOf({ f: 'observation_date,DEXUSEU\n2025-03-03,4.2\n' })).closes)).toEqual(
      ['DEXUSEU'],
    );
  });

  test('closes after the valuation date are dropped, and two for one day are refused', async () => {
    expect((await marketOf({ f: CLOSES }, { date: '2025-02-28' })).closes.SPX.levels).toEqual([
      5861.57, 5954.5,
    ]);
    await expect(read(`${CLOSES}2025-03-03,5850\n`)).rejects.toThrow(
      'rows 4 and 5: 2025-03-03 has two closes',
    );
  });
});

describe('curves', () => {
  const on = { date: '2025-03-14' };

  test('a flat par curve has the continuous rate of its coupon', () => {
    const zeros = zeroRatesFromPar([0.5, 1, 2, 10].map((years) => ({ years, value: 0.05 })));
    for (const zero of zeros) expect(zero).toBeCloseTo(2 * Math.log(1.025), 12);
  });

  test("the Treasury's yields are those of the day, in percent", async () => {
    const { rate } = await marketOf({ f: 'Date,"1 Mo","1 Yr"\n03/17/2025,9,9\n03/14/2025,4.00,4.00\n' }, on);
    expect(rate).toEqual({
      '2025-04-14': expect.closeTo(0.03993, 5),
      '2026-03-14': expect.closeTo(2 * Math.log(1.02), 6),
    });
  });

  test("FRED's bills are discounts", async () => {
    // 4% for 91 days is a price of 98.988889.
    const { rate } = await marketOf({ f: 'observation_date,DTB3\n2025-03-14,4.00\n' }, on);
    expect(rate).toEqual({ '2025-06-13': expect.closeTo((Math.log(100 / 98.988889) * 365) / 91, 7) });
  });

  test.each(['Tenor,Rate (bp)\n73D,8\n1Y,15\n', 'Maturity,Rate (%)\n0.2,0.08\n1,0.15\n'])(
    '%j',
    async (text) => {
      expect((await marketOf({ f: text }, on)).rate).toEqual({ '2025-05-26': 0.0008, '2026-03-14': 0.0015 });
    },
  );

  test('discount factors become zero rates', async () => {
    const { rate } = await marketOf({ f: `Tenor,Discount factor\n1Y,${Math.exp(-0.03)}\n` }, on);
    expect(rate).toEqual({ '2026-03-14': expect.closeTo(0.03, 12) });
  });

  test('rates that could be percentages or decimals are asked about', async () => {
    const text = 'Tenor,Rate\n3M,0.15\n1Y,0.2\n';
    await expect(read(text)).rejects.toThrow('--unit percent or --unit decimal');
    expect((await marketOf({ f: text }, { ...on, unit: 'percent' })).rate).toEqual({
      '2025-06-14': 0.0015,
      '2026-03-14': 0.002,
    });
  });

  test.each([
    'Trade Date,Futures,Open,High,Low,Close,Settle\n2025-03-13,K (May 2025),1,1,1,22,22\n2025-03-14,K (May 2025),1,1,1,20.5,20.35',
    'Product,Symbol,Expiration Date,Price\nVX,VX/K5,2025-05-21,20.35\nIBHY,IBHY/K5,2025-05-21,170',
    'Contract,Bid,Ask\nVXK25,20.25,20.45',
  ])('VIX futures: %s', async (text) => {
    expect((await marketOf({ f: text }, on)).vixFutures).toEqual({ '2025-05-21': expect.closeTo(20.35, 12) });
  });

  test("Cboe's weekly futures, and those quoted at ten times the index", async () => {
    const weekly = 'Trade Date,Futures,Settle\n2025-03-13,K (May 2025),21\n2025-03-14,K (May 2025),20\n';
    expect((await marketOf({ 'VX_2025-05-07.csv': weekly }, on)).vixFutures).toEqual({ '2025-05-07': 20 });
    expect(
      (await marketOf({ f: 'Trade Date,Futures,Settle\n10/21/2004,F (Jan 05),167\n' })).vixFutures,
    ).toEqual({ '2005-01-19': 16.7 });
  });

  test('variance swap quotes', async () => {
    const { varianceSwaps } = await marketOf({ f: 'Maturity,Variance swap\nDec25,21.5\n1Y,22\n' }, on);
    expect(varianceSwaps).toEqual({ '2025-12-19': 21.5, '2026-03-14': 22 });
  });
});

describe('a market out of several files', () => {
  test('the market file overrides, and a rate written in percent is refused', async () => {
    const market = await marketOf({
      a: CHAIN,
      b: '{"spot": 5100, "time": "15:00", /* a remark */ "rate": 0.04,}',
    });
    expect(market).toMatchObject({ date: '2025-03-13', time: '15:00', spot: 5100, rate: 0.04 });
    await expect(marketOf({ b: '{"rate": 4}' })).rejects.toThrow('Write it as a decimal');
  });

  test("unnamed closes that cannot be the index's are refused", async () => {
    await expect(marketOf({ a: CHAIN, 'history.csv': 'Date,Close\n2025-03-12,24.23\n' })).rejects.toThrow(
      'VIX=history.csv',
    );
  });

  test('every sheet of a workbook is read, with percentages as they show', async () => {
    const rows = (text: string) =>
      text
        .trim()
        .split('\n')
        .map((line) => line.split(',').map((cell) => (/^[\d.]+$/.test(cell) ? Number(cell) : cell)));
    const day = { value: new Date('2025-03-03'), format: 'dd/mm/yyyy' };
    const bytes = await writeXlsxFile([
      { sheet: 'Notes', data: [['Marks for the desk']] },
      { sheet: 'Chain', data: rows(CHAIN) },
      {
        sheet: 'VIX',
        data: [
          ['Date', 'Close'],
          [day, 22.78],
        ],
      },
      {
        sheet: 'Curve',
        data: [
          ['Tenor', 'Rate (%)'],
          ['1Y', { value: 0.04125, format: '0.000%' }],
        ],
      },
    ]).toBuffer();
    const market = await marketOf({ 'spx.xlsx': bytes });
    expect(market.chains).toEqual((await marketOf({ f: CHAIN })).chains);
    expect(market.closes).toEqual({ VIX: { dates: ['2025-03-03'], levels: [22.78] } });
    expect(market.rate).toEqual({ '2026-03-13': 0.04125 });
    expect(market.warnings).toEqual([expect.stringContaining('the sheet "Notes"')]);
  });

  test('a new chain replaces the old one with its source and its warnings', async () => {
    const base = await marketOf({
      'old.csv': `${CHAIN}2025-03-13,SPX,5000.25,2025-05-02,x,1,2,3,4\n`,
      closes: CLOSES,
    });
    expect(base.warnings).toEqual(['old.csv: Left out row 5: Strike is not a number ("x").']);
    const market = assembleMarket(await readFiles([fileOf('new.csv', CHAIN.replace('121.5', '121'))]), {
      base,
    });
    expect(market).toMatchObject({
      warnings: [],
      sources: [{ file: 'closes' }, { file: 'new.csv' }],
      closes: base.closes,
    });
    expect(market.chains[0].quotes[2]).toMatchObject({ bid: 121 });
  });
});

describe.skipIf(!hasShared)('real files', () => {
  const open = (file: string) => readFiles([fileOf(file, readFileSync(sharedPath('data', file)))]);

  test.each([
    ['pairs/2023-02-15/spx.csv', 'SPX', '2023-02-15', 7423],
    ['pairs/2017-05-19/vix.csv', 'VIX', '2017-05-19', 344],
    ['chains/cboe-spx-2011-01-24.csv', 'SPX', '2011-01-24', 960],
    ['chains/cboe-spx-2020-03-20.dat', 'SPX', '2020-03-20', 9500],
    ['chains/cboe-spx-2022-12-12.csv', 'SPX', '2022-12-12', 9578],
    ['chains/cboe-rut-2023-09-20.json', 'RUT', '2023-09-20', 6680],
    ['chains/datashop-vix-2016-06-01.csv', 'VIX', '2016-06-01', 724],
    ['chains/yahoo-spy-2021-11-19.csv', 'SPY', '2021-11-19', 7784],
    ['chains/vix-white-paper-2014.csv', 'SPX', '2014-09-22', 313],
    ['closes/spx.csv', 'SPX', '2026-08-21', 24_777],
  ])('%s', async (file, underlying, date, rows) => {
    expect(summarise((await open(file))[0])).toMatchObject({ underlying, date, rows });
  });

  test('one day out of forty', async () => {
    const readings = await open('chains/long-spxw-2018-daily.csv');
    expect(marketDays(readings)).toHaveLength(40);
    expect(assembleMarket(readings, { date: '2018-01-02' }).chains[0].spot).toBe(2695.79);
    expect(() => assembleMarket(readings, { date: '2018-01-15' })).toThrow('but not 2018-01-15');
  });
});
