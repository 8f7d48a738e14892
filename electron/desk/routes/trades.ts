import * as z from 'zod';
import { trade, type Trade } from '#core/products/trade.ts';
import { Refusal } from '#core/refusal.ts';
import { trades } from '../collections/trades.ts';
import { route } from '../route.ts';
import type { Workspace } from '../workspace/workspace.ts';

const MAX_TRADES = 100_000;
const MATCHES_LISTED = 50;
/** Leaves room for a number within the longest id. */
const LONGEST_STEM = 190;

const id = z.string().min(1).max(200);
const manyTrades = z.array(trade).max(MAX_TRADES);

const listTrades = async (workspace: Workspace): Promise<Trade[]> =>
  (await workspace.of(trades).list()).map(({ value }) => value);

/** Saves each trade beside the others: one whose id is taken gets the next free number after it. */
async function addTrades(workspace: Workspace, added: readonly Trade[]): Promise<string[]> {
  const taken = new Set((await listTrades(workspace)).map((saved) => saved.id));
  if (taken.size + added.length > MAX_TRADES) {
    throw new Refusal('A book holds at most 100,000 trades. Delete some, or use another workspace.');
  }
  const lastNumbers = new Map<string, number>();
  const entries = added.map((one) => {
    const stem = one.id.replace(/ \(\d+\)$/, '').slice(0, LONGEST_STEM);
    let free = one.id;
    while (taken.has(free)) {
      lastNumbers.set(stem, (lastNumbers.get(stem) ?? 1) + 1);
      free = `${stem} (${lastNumbers.get(stem)})`;
    }
    taken.add(free);
    return { id: free, value: { ...one, id: free } };
  });
  await workspace.of(trades).putMany(entries);
  return entries.map((entry) => entry.id);
}

function matches(saved: Trade, words: readonly string[]): boolean {
  const { product, underlying, counterparty, book, maturity } = saved;
  const text = [saved.id, product, underlying, counterparty, book, maturity].join(' ').toLowerCase();
  return words.every((word) => text.includes(word));
}

export const tradeRoutes = {
  /** Oldest first. */
  list: route(z.void(), (_, { workspace }) => listTrades(workspace)),

  /** Null where no trade has this id. */
  find: route(
    z.object({ id }),
    async (input, { workspace }) => (await workspace.of(trades).find(input.id)) ?? null,
  ),

  /** The newest trades that hold every word. */
  search: route(z.object({ text: z.string().max(200) }), async ({ text }, { workspace }) => {
    const words = text.toLowerCase().split(/\s+/);
    const found = (await listTrades(workspace)).filter((saved) => matches(saved, words));
    return { count: found.length, trades: found.slice(-MATCHES_LISTED).reverse() };
  }),

  /** Saves under the trade's own id. It overwrites, or renames, only the trade that `replaces` names. */
  save: route(
    z.object({ trade, replaces: id.optional() }),
    async ({ trade: value, replaces }, { workspace }) => {
      const store = workspace.of(trades);
      if (value.id !== replaces && (await store.find(value.id))) {
        throw new Refusal(`The book already has a trade named ${value.id}. Choose another name.`, 'id');
      }
      await store.put(value.id, value);
      if (replaces !== undefined && replaces !== value.id) await store.remove(replaces);
    },
  ),

  /** Overwrites nothing, and returns the ids under which the trades were saved. */
  add: route(z.object({ trades: manyTrades }), (input, { workspace }) => addTrades(workspace, input.trades)),

  /** Returns the trades removed, so that `add` can undo it. */
  remove: route(z.object({ ids: z.array(id).max(MAX_TRADES) }), async ({ ids }, { workspace }) => {
    const wanted = new Set(ids);
    const removed = (await listTrades(workspace)).filter((saved) => wanted.has(saved.id));
    await workspace.of(trades).remove(removed.map((saved) => saved.id));
    return removed;
  }),
};
