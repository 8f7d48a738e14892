import { IconArrowBackUp, IconArrowForwardUp } from '@tabler/icons-react';
import { create } from 'zustand';
import type { QuoteEdit } from '#core/market/edit.ts';
import { desk } from '../desk/client.ts';
import type { Tool } from '../shared/controls.tsx';
import { notifyFailure } from '../shared/notices.ts';
import type { OutputOf } from '../shared/queries.ts';

export type Marks = OutputOf<'markets.marks'>;

/** Makes a change to a market, and gives the step that reverses it. */
type Step = () => Promise<Step>;
type History = Record<'undo' | 'redo', Step[]>;

const NONE: History = { undo: [], redo: [] };
const useHistories = create<Record<string, History>>(() => ({}));

const quoteStep =
  (id: string, edits: QuoteEdit[]): Step =>
  async () =>
    quoteStep(id, await desk.markets.edit({ id, edits }));
const markStep =
  (id: string, marks: Marks): Step =>
  async () =>
    markStep(id, await desk.markets.setMarks({ id, marks }));

let queue: Promise<unknown> = Promise.resolve();

/** One change at a time, so that keys held down undo in order. */
function change(id: string, next: (history: History) => Promise<History>): Promise<void> {
  const done = queue.then(async () =>
    useHistories.setState({ [id]: await next(useHistories.getState()[id] ?? NONE) }),
  );
  queue = done.catch(() => undefined);
  return done;
}

const take = (id: string, step: Step): Promise<void> =>
  change(id, async ({ undo }) => ({ undo: [...undo, await step()], redo: [] }));

export const editQuotes = (id: string, edits: QuoteEdit[]): void =>
  void take(id, quoteStep(id, edits)).catch(notifyFailure);

export const restoreQuotes = (id: string): void =>
  void take(id, async () => quoteStep(id, await desk.markets.restore({ id }))).catch(notifyFailure);

export const setMarks = (id: string, marks: Marks): Promise<void> => take(id, markStep(id, marks));

const travel = (id: string, from: keyof History, to: keyof History): void =>
  void change(id, async (history) => {
    const step = history[from].at(-1);
    return step
      ? { ...history, [from]: history[from].slice(0, -1), [to]: [...history[to], await step()] }
      : history;
  }).catch(notifyFailure);

export function useUndoTools(id: string): Tool[] {
  const { undo, redo } = useHistories((histories) => histories[id] ?? NONE);
  return [
    {
      label: 'Undo the edit',
      keys: 'mod+Z',
      Icon: IconArrowBackUp,
      disabled: undo.length === 0,
      run: () => travel(id, 'undo', 'redo'),
    },
    {
      label: 'Redo the edit',
      keys: 'mod+shift+Z',
      Icon: IconArrowForwardUp,
      disabled: redo.length === 0,
      run: () => travel(id, 'redo', 'undo'),
    },
  ];
}
