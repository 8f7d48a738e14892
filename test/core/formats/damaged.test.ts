import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { assembleMarket } from '#core/formats/assemble.ts';
import { writeTable } from '#core/formats/export.ts';
import { LIMITS } from '#core/formats/limits.ts';
import { readFiles } from '#core/formats/read.ts';
import { summarise } from '#core/formats/summary.ts';
import { marketData } from '#core/market/data.ts';
import { Refusal } from '#core/refusal.ts';
import { CHAIN, CLOSES, confirmation, fileOf, read, TRADES, tradesOf } from './files.ts';

const workbook = await writeTable(
  { name: 'Closes', columns: ['Date', 'Close'], rows: [['2025-03-03', 5849.72]] },
  'xlsx',
);
const SHEET = 'xl/worksheets/sheet1.xml';
const withSheet = (sheet: Uint8Array) => zipSync({ ...unzipSync(workbook), [SHEET]: sheet });

const SAMPLES = {
  chain: CHAIN,
  closes: CLOSES,
  trades: TRADES,
  fpml: confirmation(),
  volatilities:
    'Expiry,Texp,Strike,Bid,Ask,Fwd\n20250425,0.1177,5000,0.19,0.2,5010\n20250627,0.2902,5000,NA,0.2,5030\n',
  surface: 'Date: 2025-03-13\nStrike,2025-04-25,2025-06-27\n5000,20%,21%\n5500,15%,16%\n',
  symbols:
    '{"timestamp":"2025-03-13 19:00:00","options":[{"option":"SPXW250425C05000000","bid":121.5,"ask":122.75,"bid_size":1,"theo":122}]}',
  yields: 'Date,"1 Mo","2 Yr"\n03/14/2025,4.37,4.02\n',
  factors: 'Date,Days,Discount factor\n2025-03-14,30,0.99\n',
  futures: 'Trade Date,Futures,Settle\n2025-03-14,K (May 2025),20.35\n',
  swaps: 'Date,Maturity,Variance swap\n2025-03-14,6M,21.5\n',
  market:
    '{"date":"2025-03-03","time":"16:15","spot":5000,"rate":{"2025-06-20":0.04},"vixFutures":{"2025-04-16":20.35}}',
  'JSON trades':
    '[{"id":"A","product":"variance-swap","maturity":"2025-12-19","strike":20,"vegaNotional":1,"dividends":{"2025-06-02":1}}]',
};

const PIECES = [
  ...',;\t\n"\'.-+%<>&{}[]:/\\0 9e'.split(''),
  '\0',
  '1e308',
  '99999999',
  '0000',
  'NaN',
  '__proto__',
  'constructor',
  'ÿ',
  '',
];
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...PIECES), fc.integer({ min: -200, max: 20 })),
  { minLength: 1, maxLength: 4 },
);

/** Each edit overwrites a few bytes, and now and then repeats a stretch. */
const mutated = (clean: Uint8Array) =>
  edits.map((list) =>
    list.reduce((bytes, [place, cut, piece, repeat]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([
        bytes.subarray(0, at + Math.max(repeat, 0)),
        Buffer.from(piece, 'latin1'),
        bytes.subarray(at + cut),
      ]);
    }, clean),
  );

async function readsOrRefuses(bytes: Uint8Array) {
  try {
    const readings = await readFiles([fileOf('file', bytes)]);
    const summary = summarise(readings[0]);
    expect(summary.holds).not.toMatch(/NaN|undefined|Infinity/);
    if (summary.kind !== 'trades') marketData.parse(assembleMarket(readings));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expect(error.message).toContain('file');
  }
}

describe('a mutated file is read into valid data, or refused by name', () => {
  const settings = { seed: 20_250_303, numRuns: Number(process.env.MUTATIONS ?? 150) };
  async function check(clean: Uint8Array, pack = (bytes: Uint8Array) => bytes) {
    expect((await read(pack(clean))).rows).toBeGreaterThan(0);
    await fc.assert(fc.asyncProperty(mutated(clean).map(pack), readsOrRefuses), settings);
  }

  test.each(Object.entries(SAMPLES))('%s', (_, text) => check(strToU8(text)), 60_000);
  test('a workbook', () => check(workbook), 60_000);
  test("a workbook's sheet", () => check(unzipSync(workbook)[SHEET], withSheet), 60_000);
});

test('a row with an impossible number is damage', () =>
  expect(
    read(
      withSheet(
        strToU8('<worksheet><sheetData><row r="1e308"><c><v>1</v></c></row></sheetData></worksheet>'),
      ),
    ),
  ).rejects.toThrow('damaged workbook'));

test('formatted empty cells do not count towards the limits', async () => {
  const far = '<row r="1048576"><c r="XFD1048576" s="1"/></row></sheetData>';
  const sheet = Buffer.from(unzipSync(workbook)[SHEET]).toString().replace('</sheetData>', far);
  expect((await read(withSheet(strToU8(sheet)))).content).toEqual((await read(workbook)).content);
});

describe('past a limit', () => {
  test.each([
    ['larger than 100 MB', () => new Uint8Array(LIMITS.fileBytes + 1)],
    ['more than 1,000,000 rows', () => '1,1\n'.repeat(LIMITS.rows + 1)],
    ['more than 500 columns', () => 'a,'.repeat(LIMITS.columns + 1)],
    [
      'more than 1,000,000 rows',
      () =>
        withSheet(
          strToU8('<worksheet><sheetData><row r="9999999"><c><v>1</v></c></row></sheetData></worksheet>'),
        ),
    ],
    ['more than 10,000 characters', () => `Date,Close${'1'.repeat(LIMITS.cellLength)}\n`],
    ['more than 50 levels', () => '['.repeat(100_000)],
    ['more than 50 levels', () => `${'<a>'.repeat(1000)}${'</a>'.repeat(1000)}`],
    ['more than 10 MB of XML', () => `<a><b>${' '.repeat(LIMITS.xmlBytes)}</b></a>`],
  ])('a file is refused as %s', (cause, make) => expect(read(make())).rejects.toThrow(cause));

  test('a workbook is refused before it is unpacked', async () => {
    // The entry claims a size that its packed length could hold.
    const noise = createHash('shake256', { outputLength: 400_000 }).digest();
    const bytes = Buffer.from(withSheet(noise));
    bytes.writeUInt32LE(
      LIMITS.unpackedBytes + 1,
      bytes.lastIndexOf('PK\x01\x02', bytes.lastIndexOf(SHEET)) + 24,
    );
    await expect(read(bytes)).rejects.toThrow('unpacks to more than 300 MB');
  });

  test('a list of trades is refused before they are checked', async () => {
    await expect(tradesOf(`[${'{"product":1},'.repeat(LIMITS.trades + 1)}]`)).rejects.toThrow(
      'more than 50,000 trades',
    );
  });
});
