import * as fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import * as z from 'zod';
import { collection } from '#electron/desk/workspace/collection.ts';
import { fileNameOf } from '#electron/desk/workspace/document.ts';
import { Workspace } from '#electron/desk/workspace/workspace.ts';
import { scratchFolder } from '../support/desk.ts';

const spots = collection({ name: 'spots', noun: 'spot', version: 1, schema: z.number() });

/** A run that has answered once for a spot of 100, and the means to start others. */
async function afterOneRun() {
  const folder = scratchFolder();
  const script = path.join(folder, 'worker.cjs');
  fs.writeFileSync(script, 'one build');
  const start = () => {
    const workspace = new Workspace(folder, script);
    const work = vi.fn(async (spot: number) => ({ twice: 2 * spot, unbounded: Infinity }));
    const store = workspace.of(spots);
    return { workspace, store, work, ask: (question = 'twice') => store.answer('SPX', question, work) };
  };
  const first = start();
  await first.store.put('SPX', 100);
  await first.ask();
  await first.workspace.answers.save();
  const [document, cache] = [`spots/${fileNameOf('SPX')}`, '.cache/answers.txt'].map((name) =>
    path.join(folder, name),
  );
  return { first, start, script, document, cache };
}

const rewrite = (file: string, from: string, to: string) => {
  const text = fs.readFileSync(file, 'utf8');
  expect(text).toContain(from);
  fs.writeFileSync(file, text.replace(from, to));
};

describe('a kept answer', () => {
  it('serves the next run for the same question alone', async () => {
    const { ask, work } = (await afterOneRun()).start();
    expect(await ask()).toEqual({ twice: 200, unbounded: Infinity });
    expect(work).not.toHaveBeenCalled();
    await ask('another');
    expect(work).toHaveBeenCalledOnce();
  });

  it('gives way to a change by this run or another', async () => {
    const { first, start } = await afterOneRun();
    await first.store.put('SPX', 101);
    expect(await first.ask()).toMatchObject({ twice: 202 });
    await start().store.put('SPX', 102);
    expect(await first.ask()).toMatchObject({ twice: 204 });
  });

  it('gives way to a change by hand that keeps the size and the time of the file', async () => {
    const { start, document } = await afterOneRun();
    const { atime, mtime } = fs.statSync(document);
    rewrite(document, '"value": 100', '"value": 300');
    fs.utimesSync(document, atime, mtime);
    expect(await start().ask()).toMatchObject({ twice: 600 });
  });

  it('belongs to the document that it was worked out from, though that changes meanwhile', async () => {
    const { first } = await afterOneRun();
    await first.store.answer('SPX', 'slow', (spot) => first.store.put('SPX', 7).then(() => spot));
    expect(await first.ask('slow')).toMatchObject({ twice: 14 });
  });

  it('is not given for a document that is gone', async () => {
    const { start, document } = await afterOneRun();
    fs.rmSync(document);
    await expect(start().ask()).rejects.toThrow(/has no spot SPX/);
  });

  it('is not passed off as that of a build installed during the run', async () => {
    const { start, script } = await afterOneRun();
    const old = start();
    await old.store.put('SPX', 101);
    fs.writeFileSync(script, 'a corrected build');
    await old.ask();
    await old.workspace.answers.save();
    const { ask, work } = start();
    await ask();
    expect(work).toHaveBeenCalledOnce();
  });

  it.each([
    ['another build', ({ script }) => fs.writeFileSync(script, 'a corrected build')],
    ['a changed figure', ({ cache }) => rewrite(cache, '"twice":200', '"twice":900')],
    ['a cut file', ({ cache }) => fs.truncateSync(cache, 70)],
  ] as [string, (files: Record<'script' | 'cache', string>) => void][])(
    'is worked out again after %s',
    async (_, spoil) => {
      const run = await afterOneRun();
      spoil(run);
      const { ask, work } = run.start();
      expect(await ask()).toMatchObject({ twice: 200 });
      expect(work).toHaveBeenCalledOnce();
    },
  );
});
