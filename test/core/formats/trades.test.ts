import { strFromU8, unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { writeTable } from '#core/formats/export.ts';
import { confirmation, TRADES, tradesOf, varianceLeg } from './files.ts';

const warning = (text: string) => expect.arrayContaining([expect.stringContaining(text)]);

describe('a table of trades', () => {
  test('warns of a trade that its status calls dead', async () => {
    const [live, dead] = await tradesOf(
      'Id,Product,Maturity,Strike,Vega,Status\nA,Var swap,2025-12-19,20,1,Live\nB,Var swap,2025-12-19,20,1,Cancelled',
    );
    expect([live.warnings, dead.warnings]).toEqual([undefined, warning('valued as live')]);
  });

  test('takes what traders write', async () => {
    const trades =
      await tradesOf(`Ref,Type,Underlier,B/S,Trade date,Expiry,Strike,Vega (k),Cap,Initial level,Lower barrier,Qty,Trader
A,Capped Var Swap,SPX Index,Sell,3-Mar-25,6m,20.5%,100,2.5x,,,,Desk 4
B,Corridor var,^GSPC,,2025-03-03,Dec25,18,-1.5m,,5000,80%,,
C,VIX call,,B,,Apr25,25,,,,,10,
Total,,,,,,,1600,,,,,`);
    const swap = { underlying: 'SPX', side: 'short', tradeDate: '2025-03-03', start: '2025-03-03' };
    expect(trades).toEqual([
      {
        ...swap,
        id: 'A',
        product: 'variance-swap',
        maturity: '2025-09-03',
        strike: 20.5,
        vegaNotional: 1e5,
        cap: 2.5,
        note: 'Trader: Desk 4',
      },
      {
        ...swap,
        id: 'B',
        product: 'corridor-variance-swap',
        maturity: '2025-12-19',
        strike: 18,
        vegaNotional: 1.5e6,
        initialLevel: 5000,
        lower: 4000,
      },
      {
        id: 'C',
        product: 'vix-option',
        type: 'call',
        side: 'long',
        maturity: '2025-04-16',
        strike: 25,
        quantity: 10,
      },
    ]);
  });

  test('keeps an unsupported term on its trade, as a warning', async () => {
    const [trade] = await tradesOf(
      'Id,Product,Maturity,Variance strike,Notional,Knock-out\nA,VarSwap,2025-12-19,400,1000,6000\n',
    );
    expect(trade).toMatchObject({
      strike: 20,
      vegaNotional: 1000,
      warnings: warning('"Knock-out" ("6000")'),
    });
    expect(trade.warnings).toEqual(warning('taken as vega notional'));
  });

  test.each([
    ['T3,Variance swap,Buy,2025-03-03,2025-12-19,twenty,1,', 'In row 4: Strike is not a number: "twenty"'],
    ['T3,Variance swap,Buy,2025-03-03,2025-12-19,20,100,000,Bank', 'more cells than the header'],
    ['T3,Variance swap,Buy,2025-03-03,2025-12-19,20,-5,', 'side is long but the size is negative'],
    ['T3,Capped variance swap,Buy,2025-03-03,2025-12-19,20,5,', 'there is no cap'],
    ['T3,Autocall,Buy,2025-03-03,2025-12-19,20,5,', 'product is "Autocall"'],
  ])('refuses the row %s alone', async (row, cause) => {
    expect(await tradesOf(`${TRADES}${row}\n`)).toEqual([
      ...(await tradesOf(TRADES)),
      { id: 'T3', error: expect.stringContaining(cause) },
    ]);
  });

  test('asks about strikes that look like decimals', async () => {
    const text = 'Id,Product,Maturity,Strike,Vega\nA,Vol swap,2025-12-19,0.205,1000\n';
    await expect(tradesOf(text)).rejects.toThrow('--unit decimal');
    expect(await tradesOf(text, { unit: 'decimal' })).toMatchObject([{ strike: 20.5 }]);
  });
});

test('a JSON trade may stand alone, and a bad one does not stop the rest', async () => {
  const trade = { id: 'A', product: 'variance-swap', maturity: '2025-12-19', strike: 20, vegaNotional: 1 };
  expect(await tradesOf(JSON.stringify(trade))).toEqual([trade]);
  expect(await tradesOf(JSON.stringify([7, trade]))).toEqual([
    { id: 'trade 1', error: expect.any(String) },
    trade,
  ]);
});

describe('FpML', () => {
  const swapWith = (terms?: string, rest?: string) =>
    tradesOf(confirmation(`<varianceSwap>${varianceLeg(terms, rest)}</varianceSwap>`));
  const strike = '<varianceStrikePrice>400</varianceStrikePrice>';

  test('a variance swap, as either party sees it', async () => {
    const terms = {
      product: 'variance-swap',
      underlying: 'SPX',
      currency: 'USD',
      tradeDate: '2025-03-03',
      start: '2025-03-03',
      maturity: '2025-12-19',
      strike: 20,
      varianceNotional: 2500,
    };
    expect(await tradesOf(confirmation(), { party: 'Fund' })).toEqual([
      { ...terms, id: 'B-9', side: 'long', counterparty: 'Bank Ä & Co' },
    ]);
    expect(await tradesOf(confirmation(), { party: 'a' })).toEqual([
      { ...terms, id: '0041', side: 'short', counterparty: 'Fund' },
    ]);
    expect(await swapWith()).toMatchObject([{ side: 'long', warnings: warning('which party you are') }]);
  });

  test('barriers, a cap and a settlement lag', async () => {
    const bounds =
      '<realisedVarianceMethod>Both</realisedVarianceMethod><daysInRangeAdjustment>true</daysInRangeAdjustment><upperBarrier>5500</upperBarrier>';
    const lag = '<periodMultiplier>2</periodMultiplier><period>D</period><dateRelativeTo href="end"/>';
    expect(
      await swapWith(
        `${strike}<varianceCap>true</varianceCap><unadjustedVarianceCap>2</unadjustedVarianceCap><boundedVariance>${bounds}</boundedVariance>`,
        `<settlementDate><relativeDate>${lag}</relativeDate></settlementDate>`,
      ),
    ).toMatchObject([
      { product: 'conditional-variance-swap', test: 'both', upper: 5500, cap: 2, settlementLag: 2 },
    ]);
  });

  test('an option on variance', async () => {
    const parties = '<buyerPartyReference href="a"/><sellerPartyReference href="b"/>';
    const option = `<varianceOptionTransactionSupplement>${parties}<optionType>Put</optionType><varianceSwapTransactionSupplement>${varianceLeg()}</varianceSwapTransactionSupplement></varianceOptionTransactionSupplement>`;
    expect(await tradesOf(confirmation(option), { party: 'Fund' })).toMatchObject([
      { product: 'variance-option', type: 'put', side: 'short' },
    ]);
  });

  test('odd and unsupported terms are named on the trade', async () => {
    const [{ warnings }] = await swapWith(
      `${strike}<vegaNotionalAmount>5</vegaNotionalAmount>`,
      '<fxFeature><quanto><rate>1.1</rate></quanto></fxFeature>',
    );
    expect(warnings).toEqual(warning('fxFeature ("1.1")'));
    expect(warnings).toEqual(
      warning('vegaNotionalAmount is 5, but varianceAmount and the strike give 100000'),
    );
    expect(await tradesOf(confirmation().replace('2025-12-19', '2024-12-19'))).toMatchObject([
      { warnings: warning('2024-12-19, is not after the trade date') },
    ]);
    expect(await tradesOf(confirmation('<fra><fixedRate>1</fixedRate></fra>'))).toMatchObject([
      { error: expect.stringContaining('"fra" is not supported') },
    ]);
  });

  test('a declared entity is refused, not resolved', async () => {
    const text = confirmation().replace(
      '<dataDocument',
      '<!DOCTYPE dataDocument [<!ENTITY e SYSTEM "other.txt">]><dataDocument',
    );
    await expect(tradesOf(text.replace('Fund', '&e;'))).rejects.toThrow('declares XML entities');
  });
});

describe('export', () => {
  const ids = ['=1+1', '<b>&amp;', '-2', '@x', '007', 'a,"b"', 'é 日本'];
  const table = {
    name: 'Book: all',
    columns: ['Id', 'Product', 'Maturity', 'Strike', 'Vega'],
    rows: ids.map((id) => [id, 'variance-swap', '2025-12-19', 20.123456789012, -1000]),
  };

  test.each(['csv', 'xlsx'] as const)('%s keeps text and numbers as they were', async (format) => {
    const trades = await tradesOf(await writeTable(table, format));
    expect(trades).toMatchObject(
      ids.map((id) => ({ id, maturity: '2025-12-19', strike: 20.123456789012, side: 'short' })),
    );
  });

  test('no CSV cell opens as a formula, and a negative number stays bare', async () => {
    expect(strFromU8(await writeTable(table, 'csv'))).toContain(
      `"'=1+1",variance-swap,2025-12-19,20.123456789012,-1000\r\n`,
    );
  });

  test('a workbook has typed cells and no formula', async () => {
    const bytes = await writeTable(table, 'xlsx');
    expect(strFromU8(unzipSync(bytes)['xl/worksheets/sheet1.xml'])).not.toMatch(/<f[ >]/);
    const [{ data }] = await readXlsxFile(Buffer.from(bytes));
    expect(data[1]).toEqual(['=1+1', 'variance-swap', new Date('2025-12-19'), 20.123456789012, -1000]);
  });
});
