import { expect, it } from 'vitest';
import { markets } from '#electron/desk/collections/markets.ts';
import { quoteAt, snapshot, wholeStrikes } from '../core/market/chains.ts';
import { openTestDesk } from '../support/desk.ts';

const KEY = { underlying: 'SPX', expiry: '2025-06-02', settlement: 'PM' } as const;

async function deskWithMarket() {
  const opened = openTestDesk();
  const { data, quotes } = snapshot({ strikes: wholeStrikes });
  return { ...opened, quotes, id: await opened.workspace.of(markets).add({ name: 'Test', data }) };
}

it('refits after an edit, keeps it over a restart, and undoes it', async () => {
  const { desk, folder, id, quotes } = await deskWithMarket();
  const put = async (of: typeof desk) =>
    (await of.markets.expiry({ id, ...KEY })).rows.find(({ strike }) => strike === 95)!.put!;
  const before = await put(desk);
  const index = quotes.indexOf(quoteAt(quotes, 91, 95, 'put'));
  const undo = await desk.markets.edit({
    id,
    edits: [{ underlying: 'SPX', index, bid: before.fit! + 0.002 }],
  });
  const restarted = openTestDesk(folder).desk;
  const after = await put(restarted);
  expect(after).toMatchObject({ edited: true, inside: true });
  expect(after.fit).toBeGreaterThan(before.fit! + 0.002);
  await restarted.markets.edit({ id, edits: undo });
  expect(await put(restarted)).toEqual(before);
});

it('saves none of a batch of edits when one is refused', async () => {
  const { desk, id } = await deskWithMarket();
  const edits = [0, 10_000].map((index) => ({ underlying: 'SPX', index, excluded: true }));
  await expect(desk.markets.edit({ id, edits })).rejects.toThrow(/no such SPX quote/);
  expect((await desk.markets.overview({ id })).edited).toBe(0);
});

it('renames and removes a market, and refuses an expiry that it lacks', async () => {
  const { desk, id } = await deskWithMarket();
  await expect(desk.markets.expiry({ id, ...KEY, settlement: 'AM' })).rejects.toThrow(
    /no SPX options of 2025-06-02 AM/,
  );
  await desk.markets.rename({ id, name: 'Close' });
  expect(await desk.markets.list()).toMatchObject([{ id, name: 'Close', underlyings: ['SPX'] }]);
  await desk.markets.remove({ id });
  expect(await desk.markets.list()).toEqual([]);
});
