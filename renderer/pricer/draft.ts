import * as z from 'zod';
import { create } from 'zustand';
import type { Product, Trade } from '#core/products/trade.ts';
import { METHODS } from '#core/pricing/result.ts';
import { recall, remember } from '../shared/memory.ts';
import { newSheet, sheetOf, sheetSchema, withProduct, withText, type Sheet } from './sheet/sheet.ts';

const KEY = 'pricer.draft';

const work = z.object({
  sheet: sheetSchema,
  /** The saved trade that the sheet edits, if it edits one. */
  savedId: z.string().optional(),
});

const draftSchema = work.extend({
  /** What the sheet was before another took its place, so that nothing typed is lost to a click. */
  previous: work.optional(),
  /** Chosen in place of the product's first method. A model in the top bar overrides it. */
  method: z.enum(METHODS).optional(),
  sticky: z.enum(['strike', 'delta']),
  /** The method's inputs, as typed. */
  tuning: z.record(z.string(), z.string()),
});
type Draft = z.infer<typeof draftSchema>;

/** All that is typed on the Pricer. It is stored at each keystroke, and so survives a restart. */
export const useDraft = create<Draft>(
  () =>
    draftSchema.safeParse(recall(KEY)).data ?? {
      sheet: newSheet('variance-swap'),
      sticky: 'strike',
      tuning: {},
    },
);
useDraft.subscribe((draft) => remember(KEY, draft));

export const editSheet = (change: (sheet: Sheet) => Sheet): void =>
  useDraft.setState(({ sheet }) => ({ sheet: change(sheet) }));

/** Another product is another trade: saving it must not overwrite the one that was open. */
export function changeProduct(product: Product): void {
  const { sheet, savedId } = useDraft.getState();
  const changed = withProduct(sheet, product);
  replaceSheet(savedId === undefined ? changed : withText(changed, 'id', ''));
}

export function replaceSheet(sheet: Sheet, savedId?: string): void {
  useDraft.setState((old) => ({
    sheet,
    savedId,
    method: undefined,
    previous: { sheet: old.sheet, savedId: old.savedId },
  }));
}

export function restorePreviousSheet(): void {
  const { previous } = useDraft.getState();
  if (previous) replaceSheet(previous.sheet, previous.savedId);
}

/** Saving the sheet then overwrites this trade. */
export const editSavedTrade = (trade: Trade): void => replaceSheet(sheetOf(trade), trade.id);
