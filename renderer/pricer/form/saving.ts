import type { Trade } from '#core/products/trade.ts';
import { desk } from '../../desk/client.ts';
import { notify } from '../../shared/notices.ts';
import { useDraft } from '../draft.ts';
import { sheetOf } from '../sheet/sheet.ts';

/** Saves the sheet's trade over the one that it edits, or else beside the others. */
export async function saveTrade(trade: Trade, replaces: string | undefined): Promise<void> {
  const { sheet } = useDraft.getState();
  let { id } = trade;
  if (replaces === undefined) [id] = await desk.trades.add({ trades: [trade] });
  else await desk.trades.save({ trade, replaces });
  // Tenors and percentages become dates and levels, which another market cannot move.
  useDraft.setState((now) => (now.sheet === sheet ? { sheet: sheetOf({ ...trade, id }), savedId: id } : {}));
  notify(`Saved ${id} to the book.`);
}
