import { setImmediate as nextTurn } from 'node:timers/promises';

/** Files handled at once: few enough to leave the main thread free between batches. */
const BATCH = 64;

/** A batch always runs to its end, so that nothing is still being written when an error is thrown. */
export async function inBatches<Item, Result>(
  items: readonly Item[],
  each: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < items.length; at += BATCH) {
    const batch = items.slice(at, at + BATCH).map((item, index) => each(item, at + index));
    await Promise.allSettled(batch);
    results.push(...(await Promise.all(batch)));
    await nextTurn();
  }
  return results;
}
