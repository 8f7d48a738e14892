import { describe, expect, it } from 'vitest';
import { openTestDesk } from '../support/desk.ts';

const swap = (id: string, strike = 20) =>
  ({ id, product: 'variance-swap', maturity: '2025-09-03', strike, vegaNotional: 1e5 }) as const;

describe('saved trades', () => {
  it('overwrites only the trade that a save names', async () => {
    const { desk, folder } = openTestDesk();
    expect(await desk.trades.add({ trades: [swap('A'), swap('A', 21), swap('B')] })).toEqual([
      'A',
      'A (2)',
      'B',
    ]);
    await expect(desk.trades.save({ trade: swap('B', 30), replaces: 'A' })).rejects.toThrow(
      /already has a trade named B/,
    );
    await desk.trades.save({ trade: swap('C', 30), replaces: 'A' });
    const reopened = await openTestDesk(folder).desk.trades.list();
    expect(reopened).toHaveLength(3);
    expect(reopened).toEqual(expect.arrayContaining([swap('A (2)', 21), swap('B'), swap('C', 30)]));
  });

  it('finds trades by any of their words, and hands back those that it removes', async () => {
    const { desk } = openTestDesk();
    await desk.trades.add({ trades: [{ ...swap('A'), counterparty: 'North Fund' }, swap('B')] });
    expect((await desk.trades.search({ text: 'north 2025-09' })).trades.map(({ id }) => id)).toEqual(['A']);
    expect(await desk.trades.remove({ ids: ['B', 'missing'] })).toEqual([swap('B')]);
    expect(await desk.trades.find({ id: 'B' })).toBeNull();
  });
});
