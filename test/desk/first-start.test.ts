import { describe, expect, it } from 'vitest';
import { demoDocuments } from '#electron/desk/demo-documents.ts';
import { seedOnFirstStart } from '#electron/desk/first-start.ts';
import type { Jobs } from '#electron/desk/job-table.ts';
import { openTestDesk } from '../support/desk.ts';

const demo = demoDocuments();
const jobs = { markets: { overview: async () => undefined } } as unknown as Jobs;

describe('the first start', () => {
  it('seeds two synthetic days and the book, and what the user deletes stays deleted', async () => {
    const { desk, workspace } = openTestDesk();
    await seedOnFirstStart(workspace, jobs, async () => demo);
    const markets = await desk.markets.list();
    expect(markets).toMatchObject(['2025-03-03', '2025-03-04'].map((date) => ({ date, synthetic: true })));
    expect(await desk.trades.list()).toEqual(demo.trades);

    for (const { id } of markets) await desk.markets.remove({ id });
    await desk.trades.remove({ ids: demo.trades.map(({ id }) => id) });
    await seedOnFirstStart(workspace, jobs, async () => demo);
    expect(await desk.markets.list()).toEqual([]);
  });

  it('adds nothing to a workspace that holds work', async () => {
    const { desk, workspace } = openTestDesk();
    await desk.trades.add({
      trades: [{ id: 'mine', product: 'vix-future', maturity: '2025-04-16', strike: 20, quantity: 1 }],
    });
    await seedOnFirstStart(workspace, jobs, async () => demo);
    expect(await desk.markets.list()).toEqual([]);
  });

  it('finishes what an interrupted start began', async () => {
    const { desk, workspace } = openTestDesk();
    const broken = { markets: demo.markets.slice(0, 1), trades: [{ id: 'invalid' } as never] };
    await expect(seedOnFirstStart(workspace, jobs, async () => broken)).rejects.toThrow(/not saved/);
    await seedOnFirstStart(workspace, jobs, async () => demo);
    expect(await desk.markets.list()).toHaveLength(2);
  });
});
