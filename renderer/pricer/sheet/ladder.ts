import type { Trade } from '#core/products/trade.ts';
import type { Field, Levels } from './field.ts';
import { FIELDS } from './fields.ts';
import { formOf } from './forms.ts';
import { readSheet } from './read.ts';
import { withText, type Sheet } from './sheet.ts';
import { splitList } from './typed.ts';

const MAX_RUNGS = 40;

const VOLS = '14, 16, 18, 20, 22, 25, 30';
const TENORS = '1m, 2m, 3m, 6m, 9m, 1y, 18m';

/** The terms that a ladder can run over, each with the rungs that it starts with. */
const RUNGS = new Map<Field, string>([
  [FIELDS.maturity, TENORS],
  [FIELDS.vixExpiry, '1d, 1m, 2m, 3m, 4m, 5m'],
  [FIELDS.budgetVol, VOLS],
  [FIELDS.horizon, TENORS],
  [FIELDS.volStrike, VOLS],
  [FIELDS.vixStrike, '15, 18, 20, 22, 25, 30, 40'],
  [FIELDS.levelStrike, '80%, 90%, 95%, 100%, 105%, 110%, 120%'],
  [FIELDS.forwardStart, '1m, 2m, 3m, 6m, 9m'],
  [FIELDS.lower, '50%, 60%, 70%, 80%, 90%, 95%'],
  [FIELDS.upper, '100%, 105%, 110%, 120%, 130%'],
  [FIELDS.coupon, '10%, 15%, 20%, 25%, 30%'],
]);

export function ladderTerms({ product }: Sheet): { field: Field; rungs: string }[] {
  const form = formOf(product);
  return [...RUNGS].filter(([field]) => form.includes(field)).map(([field, rungs]) => ({ field, rungs }));
}

export interface Rung {
  readonly text: string;
  /** The date or the number that the text stands for. */
  readonly value?: string | number;
  readonly trade?: Trade;
  readonly error?: string;
}

/** The sheet read again with each rung in place of one term, so that rungs take whatever the field does. */
export const readRungs = (sheet: Sheet, name: string, typed: string, market: Levels): Rung[] =>
  splitList(typed).map((text, index) => {
    if (index >= MAX_RUNGS) return { text, error: `A ladder has at most ${MAX_RUNGS} rungs.` };
    const { trade, errors } = readSheet(withText(sheet, name, text), market);
    const terms: Record<string, unknown> = trade ?? {};
    return {
      text,
      trade,
      value: terms[name] as Rung['value'],
      error: errors[name] ?? Object.values(errors)[0],
    };
  });
