import { withoutFlags } from '#core/refusal.ts';
import { checkTrade } from '#core/products/parse.ts';
import { PRODUCT_NAMES, type Trade } from '#core/products/trade.ts';
import { Refusal } from '#core/refusal.ts';
import { fixed, shortDate, significant } from '../../shared/format.ts';
import type { Context, Field, Levels } from './field.ts';
import { FIELDS } from './fields.ts';
import { formOf } from './forms.ts';
import type { Sheet } from './sheet.ts';

type ByField = Record<string, string | undefined>;

export interface SheetReading {
  /** Absent while any field has an error. */
  readonly trade?: Trade;
  readonly errors: ByField;
  readonly hints: ByField;
  /** The notional that follows from the one typed. */
  readonly derived: ByField;
}

const LABELS = new Map(Object.values(FIELDS).map(({ name, label }) => [name, label]));

/** A sentence that names terms as files do, such as `finalLevel`, with the form's labels in their place. */
export const inFormWords = (sentence: string): string =>
  withoutFlags(sentence).replace(/\b[a-z]+[A-Z][a-z]*\b/g, (name) =>
    LABELS.has(name) ? `“${LABELS.get(name)}”` : name,
  );

const besideField = (message: string): string =>
  inFormWords(message.replace(/^The field \w+ (\w)/, (_, first: string) => first.toUpperCase()));

/** Other fields are measured from these, so they are read first. */
const FIRST = ['calendar', 'observation', 'start', 'initialLevel'];
const turnOf = ({ name }: Field): number => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);

function otherNotional({ strike, vegaNotional, varianceNotional }: Record<string, unknown>): ByField {
  const written = (amount: number): string =>
    (amount < 100 ? significant(amount) : fixed(amount)).replace(/\.00$/, '');
  if (typeof strike !== 'number' || strike <= 0) return {};
  if (typeof vegaNotional === 'number') return { varianceNotional: written(vegaNotional / (2 * strike)) };
  return typeof varianceNotional === 'number' ? { vegaNotional: written(2 * strike * varianceNotional) } : {};
}

function defaultName({ product }: Sheet, { underlying, maturity }: Record<string, unknown>): string {
  const ends = typeof maturity === 'string' ? shortDate(maturity) : '';
  return [underlying, PRODUCT_NAMES[product].replace(/^VIX /, '').toLowerCase(), ends].join(' ').trim();
}

export const symbolOf = (sheet: Sheet, market: { underlying: string }): string =>
  (sheet.texts.underlying?.trim() || market.underlying).toUpperCase();

export function readSheet(sheet: Sheet, market: Levels): SheetReading {
  const terms: Context['terms'] & Record<string, unknown> = { product: sheet.product };
  const errors: ByField = {};
  const hints: ByField = {};
  for (const field of formOf(sheet.product).sort((a, b) => turnOf(a) - turnOf(b))) {
    const text = sheet.texts[field.name]?.trim() || field.pinned?.(market);
    try {
      if (text) ({ value: terms[field.name], hint: hints[field.name] } = field.read(text, { market, terms }));
      else if (field.required) errors[field.name] = `Give the ${field.label.toLowerCase()}.`;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      errors[field.name] = error.message;
    }
  }
  const reading = { errors, hints, derived: otherNotional(terms) };
  const checked = checkTrade({ id: defaultName(sheet, terms), ...terms, warnings: sheet.warnings });
  const unread = Object.keys(errors).length > 0;
  if ('trade' in checked) return unread ? reading : { ...reading, trade: checked.trade };
  for (const { field, message } of checked.faults) {
    // A term that could not be read is also missing, which needs no second message.
    if (!unread || field in terms) errors[field] ??= besideField(message);
  }
  return reading;
}
