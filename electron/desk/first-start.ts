import { readFile } from 'node:fs/promises';
import { markets } from './collections/markets.ts';
import { screenState } from './collections/settings.ts';
import { trades } from './collections/trades.ts';
import type { DemoDocuments } from './demo-documents.ts';
import type { Jobs } from './job-table.ts';
import { builtFile } from './locations.ts';
import type { Workspace } from './workspace/workspace.ts';

const MARK = 'demo';

const holdsWork = async (workspace: Workspace): Promise<boolean> =>
  (await workspace.of(markets).list()).length + (await workspace.of(trades).list()).length > 0;

export const builtDemo = async (): Promise<DemoDocuments> =>
  JSON.parse(await readFile(builtFile('demo.json'), 'utf8')) as DemoDocuments;

/** Fills an empty workspace with the demo, once: what the user deletes stays deleted. */
export async function seedOnFirstStart(
  workspace: Workspace,
  jobs: Jobs,
  loadDemo: () => Promise<DemoDocuments>,
): Promise<void> {
  const state = workspace.of(screenState);
  const mark = await state.find(MARK);
  if (mark === 'done') return;
  // A start that was killed half way is finished by the next, under the same ids.
  if (mark === 'begun' || !(await holdsWork(workspace))) {
    const [demo] = await Promise.all([loadDemo(), state.put(MARK, 'begun')]);
    await Promise.all([
      workspace.of(markets).putMany(
        demo.markets.map((data) => ({ id: `demo-${data.date}`, value: { name: 'Demo', data } })),
        // The window opens on the newest, and reports any fault in it.
        {
          meanwhile: (saved) =>
            void jobs.markets.overview({ data: saved[saved.length - 1].data }).catch(() => undefined),
        },
      ),
      workspace.of(trades).putMany(demo.trades.map((value) => ({ id: value.id, value }))),
    ]);
  }
  await state.put(MARK, 'done');
}
