import { describe, expect, test } from 'vitest';
import type { Content } from '#core/formats/reading.ts';
import { CHAIN, CLOSES, read, TRADES } from './files.ts';

const dates = (form: string) => (text: string) => text.replace(/(\d{4})-(\d\d)-(\d\d)/g, form);
const german = (text: string) => text.replaceAll(',', ';').replaceAll('.', ',');
const lines = (change: (line: string, at: number) => string) => (text: string) =>
  text.trimEnd().split('\n').map(change).join('\n');

const FORMS: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark and Windows line ends': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16 with tabs': (text) => Buffer.from(`\ufeff${text.replaceAll(',', '\t')}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'semicolons, decimal commas and dotted dates': (text) => dates('$3.$2.$1')(german(text)),
  'points between thousands': (text) => german(text).replace(/(?<=;\d{1,3})(?=\d{3}[,;\n])/g, '.'),
  'day first': dates('$3/$2/$1'),
  'month first': dates('$2/$3/$1'),
  'dates as digits': dates('$1$2$3'),
  "a spreadsheet's serial days": (text) =>
    text.replace(/\d{4}-\d\d-\d\d/g, (day) => String(Date.parse(day) / 864e5 + 25_569)),
  'capital headings': lines((line, at) => (at === 0 ? line.toUpperCase().replaceAll(' ', '_') : line)),
  'a title and empty rows': (text) =>
    `Desk export\n,,,\n\n${text.replace(/\n(?=.*\n$)/, '\n,,\n\n')}\nEnd of report\n`,
  'every cell quoted and padded': lines((line) =>
    line
      .split(',')
      .map((cell) => `"${cell}"`)
      .join(', '),
  ),
  'a row of units': (text) => text.replace('\n', '\nunit,unit\n'),
  'columns in reverse': lines((line) => line.split(',').reverse().join(',')),
};

describe.each(Object.entries({ chain: CHAIN, closes: CLOSES, trades: TRADES }))(
  'a file of %s',
  (_, clean) => {
    test.each(Object.entries(FORMS))('reads the same with %s', async (_form, resave) => {
      expect((await read(resave(clean))).content).toEqual((await read(clean)).content);
    });
  },
);

describe('what a file leaves open', () => {
  const closesOf = async (...given: Parameters<typeof read>) =>
    ((await read(...given)).content as Extract<Content, { kind: 'closes' }>).series[0].closes;

  test('the order of day and month is asked', async () => {
    const text = 'Date,Close\n03/02/2025,5994.57\n';
    await expect(read(text)).rejects.toThrow(
      /"03\/02\/2025".*--date-order day-first or --date-order month-first/,
    );
    expect((await closesOf(text, { dateOrder: 'day-first' })).dates).toEqual(['2025-02-03']);
    expect((await closesOf(text, { dateOrder: 'month-first' })).dates).toEqual(['2025-03-02']);
  });

  test('the decimal mark is asked', async () => {
    const text = 'Date;Close\n2025-02-03;5.994\n';
    await expect(read(text)).rejects.toThrow('--decimal-mark');
    expect((await closesOf(text, { decimalMark: 'comma' })).levels).toEqual([5994]);
  });

  test('an answer meant for another file does not overrule what this one shows', async () => {
    const closes = await closesOf(dates('$2/$3/$1')(CLOSES), {
      dateOrder: 'day-first',
      decimalMark: 'comma',
    });
    expect(closes).toEqual(await closesOf(CLOSES));
  });

  test.each([
    ['Date,Close\n13/02/2025,1\n02/14/2025,2\n', 'mixes day-first dates'],
    ['Date,Close\n', 'a header but no rows'],
    ['', 'is empty'],
    ['%PDF-1.7', 'is a PDF document'],
    ['<html><table></table></html>', 'is a web page'],
    ['{"spot": 1 "rate": 0}', 'not valid JSON at line 1'],
    [CHAIN.replace('Call bid,Call ask,Put bid,Put ask', 'Call bid,x,Put bid,y'), 'no ask column'],
  ])('%j is refused for its cause', (text, cause) => expect(read(text)).rejects.toThrow(cause));

  test('a download cut short loses its last row, with a warning', async () => {
    const { rows, warnings } = await read(CHAIN.slice(0, -8));
    expect({ rows, warnings }).toEqual({
      rows: 2,
      warnings: [expect.stringContaining('row 4: the file ends in the middle')],
    });
  });
});
