/** The built service in a process of its own, killed, starved of disk and run twice over. */
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { MIN_CALIBRATION_PATHS } from '#core/calibration/settings.ts';
import { collections } from '#electron/desk/collection-table.ts';
import { markets } from '#electron/desk/collections/markets.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { serveLine, startProgram, voldesk } from '../support/command.ts';
import { openTestDesk, scratchFolder } from '../support/desk.ts';

const MARKET = 'demo-2025-03-04';
const TRADES = 40;

async function serving(line: string[]) {
  const server = await startProgram(line);
  onTestFinished(() => server.stop());
  return server;
}

/** Its note repeats its strike, so that a mix of two saves would show. */
const swap = (id: string, strike: number) =>
  ({
    id,
    product: 'variance-swap',
    maturity: '2025-09-19',
    strike,
    vegaNotional: 1,
    note: `${strike};`.repeat(300),
  }) as const;

const saveSwap = (desk: Desk, id: string, strike: number) =>
  desk.trades.save({ trade: swap(id, strike), replaces: id });

/** Opens every document afresh, and fails on any that is not whole. */
async function reopen(folder: string) {
  const opened = openTestDesk(folder);
  for (const kind of collections) await opened.workspace.of(kind).list();
  expect(opened.workspace.problems()).toEqual([]);
  for (const trade of await opened.desk.trades.list()) {
    if (trade.id.startsWith('swap'))
      expect(trade).toEqual(swap(trade.id, (trade as { strike: number }).strike));
  }
  return opened;
}

describe('a kill', () => {
  it('in the middle of saving leaves each document old or new, and every confirmed save', async () => {
    const folder = scratchFolder();
    const confirmed = new Map<string, number>();
    let version = 0;
    for (let round = 0; round < 8; round += 1) {
      const { desk, stop } = await serving(serveLine(folder));
      const keepSaving = async (id: string, save: (version: number) => Promise<unknown>) => {
        for (;;) {
          const mine = (version += 1);
          await save(mine);
          confirmed.set(id, mine);
        }
      };
      const rename = (number: number) => desk.markets.rename({ id: MARKET, name: `${number}` });
      const begun = version;
      const ids = Array.from({ length: 4 }, (_, index) => `swap ${index}`);
      const saving = Promise.allSettled([
        keepSaving(MARKET, rename),
        ...ids.map((id) => keepSaving(id, (number) => saveSwap(desk, id, number / 100))),
      ]);
      // The first round is killed while the desk is still starting, the others once every saver is under way.
      const underWay = () => [...confirmed.values()].filter((number) => number > begun).length;
      if (round > 0) await expect.poll(underWay, { timeout: 60_000, interval: 5 }).toBe(5);
      await pause(round === 0 ? 250 : 7 * round);
      await stop('SIGKILL');
      await saving;

      const { desk: after, workspace } = await reopen(folder);
      for (const [id, number] of confirmed) {
        const found =
          id === MARKET
            ? Number((await workspace.of(markets).get(id)).name)
            : Math.round(100 * ((await after.trades.find({ id })) as { strike: number }).strike);
        expect(found).toBeGreaterThanOrEqual(number);
      }
    }
  });

  it('in the middle of calibrating leaves only whole sessions', async () => {
    const folder = scratchFolder();
    const request = {
      marketId: MARKET,
      settings: { model: 'cont-kokholm', paths: MIN_CALIBRATION_PATHS },
    } as const;
    const first = await serving(serveLine(folder));
    const { id } = await first.desk.sessions.calibrate(request);
    const saved = await first.desk.sessions.get({ id });
    await first.stop('SIGKILL');
    for (const killAt of [0, 0.5, 1]) {
      const { desk, stop } = await serving(serveLine(folder));
      const onProgress = ({ fraction }: { fraction: number }) => fraction >= killAt && void stop('SIGKILL');
      await desk.sessions.calibrate(request, { onProgress }).catch(() => undefined);
      await stop('SIGKILL');
      const { desk: after } = await reopen(folder);
      expect(await after.sessions.get({ id })).toEqual(saved);
      for (const session of await after.sessions.list()) {
        expect((await after.sessions.export({ id: session.id })).bytes.length).toBeGreaterThan(0);
      }
    }
  });
});

describe('a disk that fills in the middle of a write', () => {
  it.skipIf(process.platform === 'win32')('gives a message and leaves the old document whole', async () => {
    const folder = scratchFolder();
    const first = await serving(serveLine(folder));
    await first.desk.markets.list();
    await first.stop();
    const contents = () =>
      readdirSync(path.join(folder, 'markets')).map((name) =>
        readFileSync(path.join(folder, 'markets', name), 'utf8'),
      );
    const before = contents();

    // The system then cuts every file off at a few kilobytes, as a full disk would.
    const { desk } = await serving(['sh', '-c', 'ulimit -f 16 && exec "$@"', 'sh', ...serveLine(folder)]);
    await expect(desk.markets.rename({ id: MARKET, name: 'New' })).rejects.toThrow(
      /was not saved: .*Free some space/,
    );
    expect(contents()).toEqual(before);
    await saveSwap(desk, 'swap', 20);
    expect(await desk.trades.find({ id: 'swap' })).toEqual(swap('swap', 20));
  });
});

describe('two desks and the command on one workspace', () => {
  it('corrupt nothing, and each sees what the others saved', async () => {
    const [folder, elsewhere] = [scratchFolder(), openTestDesk()];
    const archive = path.join(elsewhere.folder, 'archive.json');
    await saveSwap(elsewhere.desk, 'swap of the command', 1);
    expect(voldesk(['workspace', 'export', archive, '--workspace', elsewhere.folder]).status).toBe(0);

    const servers = await Promise.all([serving(serveLine(folder)), serving(serveLine(folder))]);
    const saving = servers.flatMap(({ desk }, which) =>
      Array.from({ length: TRADES }, async (_, index) => {
        await saveSwap(desk, `swap ${which} ${index}`, index + 1);
        await saveSwap(desk, 'swap of both', 100 * which + index + 1);
      }),
    );
    await Promise.race(saving);
    expect(voldesk(['workspace', 'import', archive, '--workspace', folder]).stderr).toBe('');
    await Promise.all(saving);

    const onDisk = await (await reopen(folder)).desk.trades.list();
    expect(onDisk.filter(({ id }) => id.startsWith('swap'))).toHaveLength(2 * TRADES + 2);
    for (const { desk } of servers) expect(await desk.trades.list()).toEqual(onDisk);
  });
});
