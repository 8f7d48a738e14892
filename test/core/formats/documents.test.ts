import { describe, expect, it } from 'vitest';
import type { Block, Document } from '#core/formats/documents/document.ts';
import { asBought, termSheet } from '#core/formats/documents/term-sheet.ts';
import { buildMarket } from '#core/market/build.ts';
import { detailsOf } from '#core/pricing/details-of.ts';
import { priceTrades } from '#core/pricing/price.ts';
import { parseTrade } from '#core/products/parse.ts';

const market = buildMarket({
  date: '2025-03-03',
  underlying: 'SPX',
  spot: 5000,
  rate: 0,
  dividendYield: 0,
  flatVol: 20,
  chains: [],
  closes: {},
  sources: [],
  synthetic: false,
  warnings: [],
});

async function sheetOf(terms: object) {
  const trade = parseTrade({ id: 'T', maturity: '2025-09-03', ...terms });
  const [result] = await priceTrades([asBought(trade)], market, { greeks: false });
  return termSheet({ trade, market, details: detailsOf(asBought(trade), market), firm: 'Firm' }, result);
}

const blocksOf = <Kind extends Block['kind']>({ sections }: Document, kind: Kind) =>
  sections
    .flatMap(({ blocks }) => blocks)
    .filter((block): block is Extract<Block, { kind: Kind }> => block.kind === kind);
const factsOf = (document: Document) =>
  Object.fromEntries(blocksOf(document, 'facts').flatMap(({ facts }) => facts));

const swap = { strike: 20, vegaNotional: 100_000 };
const option = { type: 'call', strike: 5000, quantity: 10 };

describe('a term sheet', () => {
  // Each row is worked by hand from the product's definition.
  it.each([
    [{ product: 'variance-swap', ...swap }, ['30', '1,250,000']],
    [{ product: 'variance-swap', ...swap, cap: 2.5, side: 'short' }, ['60', '5,250,000']],
    [{ product: 'volatility-swap', ...swap }, ['15', '-500,000']],
    [{ product: 'gamma-swap', ...swap }, ['10', '-750,000']],
    [{ product: 'corridor-variance-swap', ...swap, lower: 4000 }, ['20', '0', '-250,000', '-500,000']],
    [
      { product: 'conditional-variance-swap', ...swap, lower: 4000 },
      ['30', '1,250,000', '937,500', '625,000'],
    ],
    [{ product: 'variance-option', ...swap, type: 'put' }, ['10', '750,000']],
    [{ product: 'volatility-option', ...swap, type: 'call' }, ['25', '500,000']],
    [{ product: 'forward-variance-option', ...swap, type: 'call', start: '2025-06-03' }, ['30', '1,250,000']],
    [{ product: 'variance-claim', shape: 'power', exponent: 0.5, notional: 1e6 }, ['30', '300,000']],
    [
      { product: 'target-volatility-option', ...option, targetVol: 20 },
      ['6,000', '13,333', '10,000', '6,667'],
    ],
    [{ product: 'timer-option', ...option, budgetVol: 20, horizon: 0.5 }, ['6,000', '10,000']],
    [{ product: 'european-option', ...option, type: 'put' }, ['4,000', '10,000']],
    [{ product: 'vix-future', strike: 20, quantity: 2 }, ['15', '-10,000']],
    [{ product: 'vix-option', type: 'call', strike: 20, quantity: 2 }, ['30', '2,000']],
    [{ product: 'forward-start-straddle', start: '2025-06-03', quantity: 10 }, ['-400', '4,000']],
    [{ product: 'reverse-cliquet', notional: 1e6, coupon: 0.3, resets: 'monthly' }, ['10', '200,000']],
  ])('shows what the buyer of %j receives', async (terms, row) => {
    const [{ table }] = blocksOf(await sheetOf(terms), 'plotted');
    expect(table.rows).toContainEqual(row);
  });

  it('names the firm as the seller of a short, and values the trade for the buyer', async () => {
    const terms = {
      product: 'variance-swap',
      ...swap,
      strike: 10,
      observation: 'continuous',
      side: 'short',
      counterparty: 'Client',
    };
    expect(factsOf(await sheetOf(terms))).toMatchObject({
      Buyer: 'Client',
      Seller: 'Firm',
      'Value to the buyer': 'USD 1,500,000',
    });
  });

  it('writes the formula that the conventions call for', async () => {
    const conventions = {
      returns: 'simple',
      meanAdjusted: true,
      denominator: 'returns-minus-one',
      observation: 'weekly',
      maturity: '2025-03-31',
    };
    const document = await sheetOf({ product: 'volatility-swap', ...swap, cap: 2, ...conventions });
    expect(blocksOf(document, 'formula')[0].lines).toEqual([
      'Amount = N_{vega} × (min(σ, Cap × K) − K)',
      'σ^{2} = 10,000 × (A / D) × Σ (r_{i} − m)^{2}',
      'r_{i} = S_{i} / S_{i−1} − 1',
    ]);
    expect(factsOf(document)).toMatchObject({ Annualisation: '52', Denominator: '3 (returns − 1)' });
  });

  it('lists the fixing days without the holidays', async () => {
    const [{ table }] = blocksOf(
      await sheetOf({ product: 'variance-swap', ...swap, maturity: '2025-04-22' }),
      'table',
    );
    expect(table.rows[1]).toEqual(['Apr 2025', '1, 2, 3, 4, 7, 8, 9, 10, 11, 14, 15, 16, 17, 21, 22', '15']);
  });

  it('keeps the firm’s book and note to itself, and repeats the terms that were not understood', async () => {
    const booking = {
      book: 'Exotics 7',
      note: 'Keen to trade',
      warnings: ['The knock-out is not supported.'],
    };
    const said = JSON.stringify(await sheetOf({ product: 'variance-swap', ...swap, ...booking }));
    expect(said).not.toMatch(/Exotics|Keen/);
    expect(said).toContain('The knock-out is not supported.');
  });
});
