import { describe, expect, it } from 'vitest';
import { fieldsOf, PRODUCTS, type Product } from '#core/products/trade.ts';
import { formOf } from '../../../renderer/pricer/sheet/forms.ts';
import { ladderTerms, readRungs } from '../../../renderer/pricer/sheet/ladder.ts';
import { readSheet } from '../../../renderer/pricer/sheet/read.ts';
import { isSheetOf, newSheet, sheetOf, withProduct, withText } from '../../../renderer/pricer/sheet/sheet.ts';
import { TEMPLATES } from '../../../renderer/pricer/sheet/templates.ts';
import { nudge, readAmount, readYears, splitList } from '../../../renderer/pricer/sheet/typed.ts';

const market = {
  date: '2025-03-03',
  underlying: 'SPX',
  spot: 5000,
  closes: { dates: ['2025-02-03', '2025-03-03'], levels: [4800, 5000] },
};

const typed = (product: Product, texts: Record<string, string> = {}) =>
  Object.entries(texts).reduce((sheet, [name, text]) => withText(sheet, name, text), newSheet(product));
const read = (product: Product, texts?: Record<string, string>) => readSheet(typed(product, texts), market);

describe('what traders type', () => {
  it.each([
    ['100k', 100_000],
    ['1.1m', 1_100_000],
    ['2,500', 2500],
    ['1bn', 1e9],
    ['1,5m', undefined],
    ['80%', undefined],
    ['k', undefined],
  ])('reads the amount %s', (text, amount) => expect(readAmount(text)).toBe(amount));

  it('reads horizons, lists and steps', () => {
    expect(['6m', '2y', '0.25'].map(readYears)).toEqual([0.5, 2, 0.25]);
    expect(splitList('4,500, 4,750; 80%')).toEqual(['4,500', '4,750', '80%']);
    expect([nudge('6m', 1), nudge('20.5', -1), nudge('Dec26', 1)]).toEqual(['7m', '20.4', 'Dec26']);
  });

  it('rolls tenors on the calendar, and finds listed expiries', () => {
    const maturity = (product: Product, text: string) => read(product, { maturity: text }).trade?.maturity;
    expect(maturity('variance-swap', '2m')).toBe('2025-05-05');
    expect(maturity('variance-swap', 'Dec26')).toBe('2026-12-18');
    expect(maturity('vix-future', 'Apr25')).toBe('2025-04-16');
    expect(maturity('vix-future', '1m')).toBe('2025-04-16');
    expect(read('variance-swap', { start: '3m', maturity: '6m' }).trade).toMatchObject({
      start: '2025-06-03',
      maturity: '2025-12-03',
    });
  });

  it('takes percentages of spot, or of the first fixing once that is past', () => {
    expect(read('corridor-variance-swap').trade).toMatchObject({ lower: 4000, upper: 5500 });
    expect(read('corridor-variance-swap', { start: '-1m' }).trade).toMatchObject({
      lower: 3840,
      upper: 5280,
    });
    expect(read('corridor-variance-swap', { start: '-2m' }).errors.lower).toMatch(/no initial level/);
  });

  it('keeps the notionals in step, whichever was typed last', () => {
    expect(read('variance-swap', { strike: '25' }).derived).toEqual({ varianceNotional: '2,000' });
    const { trade, derived } = read('variance-swap', { strike: '25', varianceNotional: '3k' });
    expect(derived).toEqual({ vegaNotional: '150,000' });
    expect(trade).not.toHaveProperty('vegaNotional');
  });

  it('puts each fault beside its field, and gives no trade', () => {
    const { trade, errors } = read('variance-swap', { maturity: 'soon', strike: '' });
    expect(trade).toBeUndefined();
    expect(errors).toEqual({ maturity: expect.stringMatching(/tenor/), strike: 'Give the strike.' });
    expect(read('corridor-variance-swap', { upper: '70%' }).errors).toEqual({
      upper: expect.stringMatching(/^Must be above the lower barrier/),
    });
  });

  it('does not carry a volatility strike over to an option on the index', () => {
    const sheet = withProduct(typed('variance-swap', { strike: '23', maturity: '1y' }), 'european-option');
    expect(readSheet(sheet, market).trade).toMatchObject({ strike: 5000, maturity: '2026-03-03' });
  });
});

describe.each(PRODUCTS)('the form of %s', (product) => {
  it('has a line for every term', () => {
    const unsupported = product === 'forward-variance-option' ? ['cap', 'initialLevel'] : [];
    const terms = fieldsOf(product).filter((name) => !['product', 'warnings', ...unsupported].includes(name));
    expect(
      formOf(product)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(terms.sort());
  });

  it('reopens a saved trade unchanged on another market', () => {
    const { trade } = read(product);
    const later = { date: '2025-04-01', underlying: 'NDX', spot: 19_000 };
    expect(trade).toBeDefined();
    expect(readSheet(sheetOf(trade!), later).trade).toEqual(trade);
    expect(isSheetOf(sheetOf(trade!), trade!)).toBe(true);
  });

  it('starts each ladder with rungs that it can read', () => {
    const sheet = newSheet(product);
    const rungs = ladderTerms(sheet).flatMap(({ field, rungs: text }) =>
      readRungs(sheet, field.name, text, market),
    );
    expect(rungs.length).toBeGreaterThan(4);
    expect(rungs.filter(({ trade }) => !trade)).toEqual([]);
  });
});

describe('templates', () => {
  it.each(TEMPLATES)('$name is a whole trade', ({ sheet }) =>
    expect(readSheet(sheet, market).trade).toBeDefined(),
  );

  it('gives the dates and the notional of the 1999 term sheet', () => {
    const { sheet } = TEMPLATES.find(({ name }) => name.includes('1999'))!;
    expect(readSheet(sheet, { ...market, date: '1999-10-06' }).trade).toMatchObject({
      maturity: '2003-05-07',
      varianceNotional: expect.closeTo(111_230_666 / 10_000, 6),
    });
  });
});
