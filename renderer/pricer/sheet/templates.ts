import type { Product } from '#core/products/trade.ts';
import { newSheet, withText, type Sheet } from './sheet.ts';

interface Template {
  readonly name: string;
  readonly description: string;
  readonly sheet: Sheet;
}

const sheet = (product: Product, texts: Record<string, string>): Sheet =>
  Object.entries(texts).reduce((built, [name, text]) => withText(built, name, text), newSheet(product));

/**
 * Written in tenors and percentages, so that they suit any market. The last three follow the term sheets in
 * Carr and Lee's 2003 slides, whose notionals are per unit of decimal variance or volatility.
 */
export const TEMPLATES: readonly Template[] = [
  {
    name: 'Standard index variance swap',
    description: 'One year, capped at 2.5 × the strike, paid two days after the last fixing',
    sheet: sheet('variance-swap', { maturity: '1y', cap: '2.5', settlementLag: '2' }),
  },
  {
    name: 'Up-variance',
    description: 'Conditional: accrues while the index is at or above 95%',
    sheet: sheet('conditional-variance-swap', { lower: '95%', upper: '' }),
  },
  {
    name: 'Down-variance',
    description: 'Conditional: accrues while the index is at or below 105%',
    sheet: sheet('conditional-variance-swap', { lower: '', upper: '105%' }),
  },
  {
    name: 'Volatility swap of 1997',
    description: 'One year at 22, mean adjusted, over returns − 1',
    sheet: sheet('volatility-swap', {
      maturity: '1y',
      strike: '22',
      vegaNotional: '500k',
      meanAdjusted: 'true',
      denominator: 'returns-minus-one',
    }),
  },
  {
    name: 'Weekly variance swap of 1999',
    description: '187 weeks at 30.5, weekly fixings, over returns − 1',
    sheet: sheet('variance-swap', {
      maturity: '187w',
      strike: '30.5',
      varianceNotional: '11123.0666',
      observation: 'weekly',
      denominator: 'returns-minus-one',
    }),
  },
  {
    name: 'Corridor variance swap of 2001',
    description: 'Ten months between 50% and 80%, closes clamped to the range',
    sheet: sheet('corridor-variance-swap', { maturity: '10m', lower: '50%', upper: '80%', test: 'clamped' }),
  },
];
