import { describe, expect, it } from 'vitest';
import { openTestDesk } from '../support/desk.ts';

const swap = (id: string, strike = 20) =>
  ({ id, product: 'variance-swap', maturity: '2025-09-19', strike, vegaNotional: 1000 }) as const;

async function exported(change = (text: string) => text) {
  const { desk } = openTestDesk();
  await desk.trades.add({ trades: [swap('one'), swap('two')] });
  const { name, bytes } = await desk.workspace.export();
  return { name, bytes: new TextEncoder().encode(change(new TextDecoder().decode(bytes))) };
}

describe('an exported workspace', () => {
  it('imports into another, and a second time changes nothing', async () => {
    const [file, { desk }] = [await exported(), openTestDesk()];
    expect(await desk.workspace.import({ file })).toEqual({ added: 2, unchanged: 0, conflicts: [] });
    expect(await desk.workspace.import({ file })).toEqual({ added: 0, unchanged: 2, conflicts: [] });
    expect(await desk.trades.list()).toEqual([swap('one'), swap('two')]);
  });

  it('overwrites a document only when told to', async () => {
    const [file, { desk }] = [await exported(), openTestDesk()];
    await desk.trades.add({ trades: [swap('one', 25)] });
    expect((await desk.workspace.import({ file })).conflicts).toEqual([
      expect.stringMatching(/trade one differs/),
    ]);
    expect(await desk.trades.find({ id: 'one' })).toEqual(swap('one', 25));
    await desk.workspace.import({ file, replace: true });
    expect(await desk.trades.find({ id: 'one' })).toEqual(swap('one'));
  });

  it.each([
    ['cut short', (text: string) => text.slice(0, -30), /not a whole exported workspace/],
    [
      'damaged within',
      (text: string) => text.replace(/"strike":20(?![^]*"strike")/, '"strike":"x"'),
      /Document 2 .* damaged/,
    ],
    ['of a newer release', (text: string) => text.replace('"version":1', '"version":2'), /newer voldesk/],
    [
      'with a newer document',
      (text: string) => text.replace('trades","version":1', 'trades","version":9'),
      /newer voldesk/,
    ],
  ])('%s is refused whole', async (_, change, reason) => {
    const { desk } = openTestDesk();
    await expect(desk.workspace.import({ file: await exported(change) })).rejects.toThrow(reason);
    expect(await desk.trades.list()).toEqual([]);
  });
});
