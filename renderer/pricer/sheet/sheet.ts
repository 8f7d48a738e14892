import * as z from 'zod';
import { PRODUCTS, type Product, type Trade } from '#core/products/trade.ts';
import type { Field } from './field.ts';
import { formOf } from './forms.ts';

/** A term sheet as typed, whole or not. */
export const sheetSchema = z.object({
  product: z.enum(PRODUCTS),
  texts: z.record(z.string(), z.string()),
  /** What was odd in the confirmation that the trade came from. */
  warnings: z.array(z.string()).optional(),
});
export type Sheet = z.infer<typeof sheetSchema>;

const sheetWith = (product: Product, textOf: (field: Field) => string): Sheet => ({
  product,
  texts: Object.fromEntries(formOf(product).map((field) => [field.name, textOf(field)])),
});

export const newSheet = (product: Product): Sheet => sheetWith(product, (field) => field.initial ?? '');

/** The same terms on another product, as far as they mean the same there. */
export function withProduct(sheet: Sheet, product: Product): Sheet {
  const shared = new Set(formOf(sheet.product));
  const textOf = (field: Field): string =>
    (shared.has(field) ? sheet.texts[field.name] : field.initial) ?? '';
  return { ...sheetWith(product, textOf), warnings: sheet.warnings };
}

const OTHER_NOTIONAL: Readonly<Record<string, string>> = {
  vegaNotional: 'varianceNotional',
  varianceNotional: 'vegaNotional',
};

/** Typing one notional clears the other, which then follows from it. */
export function withText(sheet: Sheet, name: string, text: string): Sheet {
  const cleared = name in OTHER_NOTIONAL ? { [OTHER_NOTIONAL[name]]: '' } : {};
  return { ...sheet, texts: { ...sheet.texts, ...cleared, [name]: text } };
}

export function textOf(field: Field, value: unknown): string {
  if (value === undefined) return '';
  const text = (field.write ?? String)(value as never);
  // A choice that is not listed is the default, spelt out.
  return field.options && !(text in field.options) ? '' : text;
}

export function sheetOf(trade: Trade): Sheet {
  const terms: Record<string, unknown> = trade;
  const sheet = {
    ...sheetWith(trade.product, (field) => textOf(field, terms[field.name])),
    warnings: trade.warnings,
  };
  // Where a confirmation gives both notionals, the one that the payoff uses stays.
  const own = trade.product.startsWith('volatility') ? 'vegaNotional' : 'varianceNotional';
  return sheet.texts[own] ? withText(sheet, own, sheet.texts[own]) : sheet;
}

export function isSheetOf({ product, texts }: Sheet, trade: Trade): boolean {
  const written = sheetOf(trade).texts;
  return product === trade.product && Object.keys(written).every((name) => written[name] === texts[name]);
}
