import { cpSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { VERSION } from '#electron/desk/version.ts';
import { openTestDesk, scratchFolder } from '../support/desk.ts';

const fixtures = readdirSync('test/fixtures').filter((name) => name.startsWith('workspace-'));

it('this release has a workspace among the fixtures (npm run fixture)', () => {
  expect(fixtures).toContain(`workspace-${VERSION}`);
});

it.each(fixtures)('%s opens whole, prices, and travels as one file', async (name) => {
  const folder = scratchFolder();
  cpSync(path.join('test/fixtures', name), folder, { recursive: true });
  const stored = (kind: string) => readdirSync(path.join('test/fixtures', name, kind)).length;
  const { desk } = openTestDesk(folder);
  const { desk: other } = openTestDesk();
  await other.workspace.import({ file: await desk.workspace.export() });
  const [{ marketId, firmName }, [recent]] = [await desk.settings.get(), await desk.recent.list()];
  expect(firmName).toBe('Synthetic');
  await desk.imports.preview({ file: await desk.recent.open({ id: recent.id }) });
  expect(await desk.workspace.problems()).toEqual([]);

  const [trades, sessions] = [await other.trades.list(), await other.sessions.list()];
  expect([trades.length, sessions.length]).toEqual([stored('trades'), stored('sessions')]);
  const swaps = trades.filter(({ product }) => product === 'variance-swap').slice(0, 1);
  for (const sessionId of [undefined, ...sessions.map(({ id }) => id)]) {
    const basis = { marketId: marketId!, sessionId, paths: 4096 };
    const priced = await other.pricing.price({ basis, trades: swaps, greeks: false });
    expect(priced).toMatchObject([{ presentValue: expect.any(Number) }]);
    if (sessionId) expect((await other.sessions.export({ id: sessionId })).bytes.length).toBeGreaterThan(0);
  }
});
