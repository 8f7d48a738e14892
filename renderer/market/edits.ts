import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import { create } from 'zustand';
import type { QuoteEdit } from '#core/market/edit.ts';
import { desk } from '../desk/client.ts';
import type { Tool } from '../shared/controls.tsx';
import { counted } from '../shared/format.ts';
import { notify, notifyFailure } from '../shared/notices.ts';

/** Each step holds the edits that reverse it. */
type History = Record<'undo' | 'redo', QuoteEdit[][]>;

const NONE: History = { undo: [], redo: [] };
const useHistories = create<Record<string, History>>(() => ({}));

let queue: Promise<unknown> = Promise.resolve();

/** One change at a time, so that keys held down undo in order. */
function change(id: string, step: (history: History) => Promise<History>): void {
  queue = queue
    .then(async () => useHistories.setState({ [id]: await step(useHistories.getState()[id] ?? NONE) }))
    .catch(notifyFailure);
}

export const editQuotes = (id: string, edits: QuoteEdit[]): void =>
  change(id, async ({ undo }) => ({ undo: [...undo, await desk.markets.edit({ id, edits })], redo: [] }));

export const restoreQuotes = (id: string): void =>
  change(id, async (history) => {
    const reverse = await desk.markets.restore({ id });
    notify(`Restored ${counted(reverse.length, 'quote')}.`);
    return reverse.length > 0 ? { undo: [...history.undo, reverse], redo: [] } : history;
  });

const travel = (id: string, from: keyof History, to: keyof History): void =>
  change(id, async (history) => {
    const edits = history[from].at(-1);
    if (!edits) return history;
    const reverse = await desk.markets.edit({ id, edits });
    return { ...history, [from]: history[from].slice(0, -1), [to]: [...history[to], reverse] };
  });

export function useUndoTools(id: string): Tool[] {
  const { undo, redo } = useHistories((histories) => histories[id] ?? NONE);
  return [
    {
      label: 'Undo the quote edit',
      keys: 'mod+Z',
      Icon: IconArrowBackUp,
      disabled: undo.length === 0,
      run: () => travel(id, 'undo', 'redo'),
    },
    {
      label: 'Redo the quote edit',
      keys: 'mod+shift+Z',
      Icon: IconArrowForwardUp,
      disabled: redo.length === 0,
      run: () => travel(id, 'redo', 'undo'),
    },
  ];
}
