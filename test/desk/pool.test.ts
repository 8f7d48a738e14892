import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { serialize } from 'node:v8';
import { buildSync } from 'esbuild';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import type { MarketData } from '#core/market/data.ts';
import { editQuotes } from '#core/market/edit.ts';
import { Pool, type PoolOptions } from '#electron/desk/pool/pool.ts';
import { notePatch, Packer, Unpacker } from '#electron/desk/pool/snapshots.ts';
import { snapshot, wholeStrikes } from '../core/market/chains.ts';

const folder = mkdtempSync(path.join(tmpdir(), 'voldesk-pool-'));
const script = path.join(folder, 'worker.cjs');
buildSync({ entryPoints: ['test/desk/pool-worker.ts'], bundle: true, platform: 'node', outfile: script });
afterAll(() => rmSync(folder, { recursive: true }));

function openPool(options: Partial<PoolOptions> = {}) {
  const pool = new Pool({ script, threads: 2, ...options });
  onTestFinished(() => pool.close());
  return pool;
}

/** Resolves once a job that never ends is under way. */
async function begin(pool: Pool, name: 'hang' | 'loop') {
  const cancel = new AbortController();
  let ended!: Promise<unknown>;
  await new Promise((onProgress) => {
    ended = pool.run(name, 0, { signal: cancel.signal, onProgress }).catch((error: unknown) => error);
  });
  return { cancel, ended };
}

describe('the pool', () => {
  const values = Array.from({ length: 200 }, (_, index) => index);

  it.each([1, 2, 4])('returns outputs in order and the first error on %i threads', async (threads) => {
    const pool = openPool({ threads });
    expect(await pool.run('squares', values)).toEqual(values.map((value) => value ** 2));
    const refused = { name: 'Refusal', message: '-1 is negative.', field: 'value' };
    await expect(pool.run('squares', [...values, -1, -2, -3, ...values])).rejects.toMatchObject(refused);
  });

  it("shares a job's tasks between threads", async () => {
    expect(new Set((await openPool().run('share', false)) as number[]).size).toBe(2);
  });

  it('fails only the job of a crashed worker, and replaces the worker', async () => {
    const pool = openPool();
    const [crashed, next] = await Promise.allSettled([pool.run('crash', 0), pool.run('squares', [2, 3])]);
    expect(crashed).toMatchObject({
      reason: { name: 'Refusal', message: expect.stringMatching(/worker .* stopped/) },
    });
    expect(next).toMatchObject({ value: [4, 9] });
  });

  it('fails only the job of a crashed helper, and replaces the helper', async () => {
    const pool = openPool();
    // Repeated, since the runner and the pool race to hear of the crash.
    for (let round = 0; round < 10; round++) {
      await expect(pool.run('share', true)).rejects.toThrow(/worker .* stopped/);
      expect(new Set((await pool.run('share', false)) as number[]).size).toBe(2);
    }
  });

  it('answers a short job while long ones run', async () => {
    const pool = openPool({ interactive: true });
    await begin(pool, 'loop');
    await begin(pool, 'loop');
    expect(await pool.run('squares', [4, 5])).toEqual([16, 25]);
  });

  it.each(['loop', 'hang'] as const)('cancels a job that does nothing but %s, and goes on', async (name) => {
    const pool = openPool();
    const { cancel, ended } = await begin(pool, name);
    cancel.abort();
    expect(await ended).toMatchObject({ name: 'AbortError' });
    expect(await pool.run('squares', [6])).toEqual([36]);
  });

  it('sends a market snapshot to a thread once', async () => {
    const pool = openPool();
    const data = { chains: [], sources: [], synthetic: true };
    const known = [];
    for (const input of [{ data }, { data }, { data: { ...data } }])
      known.push(await pool.run('knows', input));
    expect(known).toEqual([false, true, false]);
  });

  it('sends only the edited quotes to a thread that holds the snapshot before them', () => {
    const { data } = snapshot({ strikes: wholeStrikes });
    const edits = [{ bid: 0.01 }, { excluded: true }].map((edit) => ({
      underlying: 'SPX',
      index: 3,
      ...edit,
    }));
    const edited = editQuotes(data, edits);
    notePatch(edited.data, data, edited.patch);
    const carry = (snapshots: MarketData[]) => {
      const [packer, unpacker] = [new Packer(), new Unpacker()];
      let last!: { size: number; input: unknown };
      for (const one of snapshots) {
        packer.send({ data: one }, (packed) => {
          last = { size: serialize(packed).length, input: unpacker.unpack(structuredClone(packed)) };
        });
      }
      return last;
    };
    const [patched, whole] = [carry([data, edited.data]), carry([edited.data])];
    expect(patched.input).toEqual({ data: edited.data });
    expect(whole.input).toEqual({ data: edited.data });
    expect(patched.size).toBeLessThan(whole.size / 10);
  });

  it('leaves a job for the thread that is fitting its snapshot, though another is idle', async () => {
    const pool = openPool({ interactive: true });
    const { cancel, ended } = await begin(pool, 'loop');
    await pool.run('thread', 0);
    cancel.abort();
    await ended;
    const data = { chains: [], sources: [], synthetic: true };
    expect(await Promise.all([pool.run('knows', { data }), pool.run('knows', { data })])).toEqual([
      false,
      true,
    ]);
  });

  it('answers when an input or an output cannot cross threads', async () => {
    const pool = openPool();
    await expect(pool.run('thread', () => 0)).rejects.toThrow(/cloned/);
    await expect(pool.run('uncloneable', 0)).rejects.toThrow(/cloned/);
  });

  it('says so when no worker can start', async () => {
    const pool = openPool({ script: path.join(folder, 'missing.cjs') });
    await expect(pool.run('thread', 0)).rejects.toThrow(/No worker could start/);
  });
});
