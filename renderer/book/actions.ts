import { create } from 'zustand';
import type { ExportFormat } from '#core/formats/export.ts';
import { exported, tradesTable } from '#core/formats/risk-tables.ts';
import type { Trade } from '#core/products/trade.ts';
import type { BlotterRow } from '#core/risk/blotter.ts';
import { desk } from '../desk/client.ts';
import { openInPricer } from '../pricer/open.ts';
import { saveFile } from '../shared/files.ts';
import { counted } from '../shared/format.ts';
import { notify, notifyFailure } from '../shared/notices.ts';
import type { MarketSummary } from '../shared/selection.ts';

/** The deletions of this run, oldest first. */
export const useDeleted = create<Trade[][]>(() => []);

const named = (ids: readonly string[]): string => (ids.length === 1 ? ids[0] : counted(ids.length, 'trade'));

export function editTrade(id: string): void {
  desk.trades.find({ id }).then((trade) => trade && openInPricer(trade), notifyFailure);
}

export function duplicateTrades(ids: readonly string[]): void {
  const wanted = new Set(ids);
  desk.trades
    .list()
    .then((all) => desk.trades.add({ trades: all.filter(({ id }) => wanted.has(id)) }))
    .then((copies) => notify(`Added ${named(copies)}.`), notifyFailure);
}

export function deleteTrades(ids: string[]): void {
  desk.trades.remove({ ids }).then((removed) => {
    if (removed.length === 0) return;
    useDeleted.setState((earlier) => [...earlier, removed], true);
    notify(
      `Deleted ${named(removed.map(({ id }) => id))}. Undo brings ${removed.length === 1 ? 'it' : 'them'} back.`,
    );
  }, notifyFailure);
}

export function undoDeletion(): void {
  const trades = useDeleted.getState().at(-1);
  if (!trades) return;
  // Taken off first, so that a second press cannot restore the same trades twice.
  useDeleted.setState((all) => all.slice(0, -1), true);
  desk.trades.add({ trades }).then(
    (ids) => notify(`Restored ${named(ids)}.`),
    (error) => {
      useDeleted.setState((earlier) => [...earlier, trades], true);
      notifyFailure(error);
    },
  );
}

export function exportBlotter(
  rows: readonly BlotterRow[],
  { date, synthetic }: MarketSummary,
  format: ExportFormat,
): void {
  const name = `Book ${date}${synthetic ? ' (synthetic)' : ''}`;
  saveFile(desk.imports.exportTable({ ...exported(tradesTable(rows)), name, format }));
}

/** The terms alone, as a file that the command and the import read. */
export function exportTrades(): void {
  saveFile(
    desk.trades.list().then((trades) => ({
      name: 'trades.json',
      bytes: new TextEncoder().encode(`${JSON.stringify(trades, null, 2)}\n`),
    })),
  );
}
