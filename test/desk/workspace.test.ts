import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import * as z from 'zod';
import { collection } from '#electron/desk/workspace/collection.ts';
import { saveFile } from '#electron/desk/workspace/disk.ts';
import { documentText, fileNameOf } from '#electron/desk/workspace/document.ts';
import { readableJson } from '#electron/desk/workspace/readable-json.ts';
import { Workspace } from '#electron/desk/workspace/workspace.ts';
import { scratchFolder } from '../support/desk.ts';

vi.mock('node:fs/promises', { spy: true });

const notes = collection({ name: 'notes', noun: 'note', version: 1, schema: z.object({ text: z.string() }) });

async function withNotes(...ids: string[]) {
  const folder = scratchFolder();
  await new Workspace(folder).of(notes).putMany(ids.map((id) => ({ id, value: { text: `note ${id}` } })));
  const workspace = new Workspace(folder);
  const fileOf = (id: string) => path.join(folder, 'notes', fileNameOf(id));
  const listed = async () => (await workspace.of(notes).list()).map(({ id }) => id);
  return { folder, workspace, store: workspace.of(notes), fileOf, listed };
}

describe('documents', () => {
  it('come back after a restart in the order in which they were made', async () => {
    const { store, listed } = await withNotes('z', 'a', 'm');
    await store.put('z', { text: 'changed' });
    expect(await listed()).toEqual(['z', 'a', 'm']);
    expect(await store.get('z')).toEqual({ text: 'changed' });
  });

  it('take any text as an id, and stay in their folder', async () => {
    const ids = ['../up', '/root', 'CON', 'a', 'A', '__proto__', '.', '東京', 'x'.repeat(1000)];
    const { folder, listed } = await withNotes(...ids);
    expect(await listed()).toEqual(ids);
    expect(fs.readdirSync(folder)).toEqual(['notes']);
    expect(new Set(ids.map((id) => fileNameOf(id).toLowerCase())).size).toBe(ids.length);
  });

  it('are written as JSON that means the same as the plain kind', () => {
    const property = fc.property(fc.jsonValue(), (value) => {
      const text = documentText({ ...notes, schema: z.unknown() }, { id: 'a', savedAt: '', order: 1, value });
      expect(JSON.stringify(JSON.parse(text).value)).toBe(JSON.stringify(value));
    });
    const seams = [
      [{ a: '},{' }, {}],
      [{}, { a: [{}, {}] }],
      [{}, [{}, {}]],
    ];
    fc.assert(property, { seed: 1, numRuns: 500, examples: seams.map((value) => [value]) });
  });

  it('hold a long table a row to a line, with each change since it was last written', () => {
    const rows = Array.from({ length: 1700 }, (_, strike) => ({ strike }));
    const changed = (at: number) => rows.map((row, i) => (i === at ? { strike: -1 } : row));
    const tables = [rows, ...[0, 499, 500, 777, 1699].map(changed), rows.slice(1), rows.slice(0, 1000), rows];
    for (const table of tables) {
      const lines = table.map((row) => JSON.stringify(row));
      expect(readableJson(table)).toBe(`[\n\t${lines.join(',\n\t')}\n]`);
    }
    expect(readableJson({ rows })).toContain('\n\t\t{"strike":1},\n');
  });

  it('are saved all or none when one is invalid', async () => {
    const { store, listed } = await withNotes();
    const entries = [
      { id: 'good', value: { text: '' } },
      { id: 'bad', value: { text: 1 as never } },
    ];
    await expect(store.putMany(entries)).rejects.toThrow(/not saved \(text/);
    expect(await listed()).toEqual([]);
  });

  it('lose none of many changes asked for at once', async () => {
    const { store } = await withNotes('a');
    await Promise.all(
      Array.from({ length: 20 }, () => store.update('a', ({ text }) => ({ text: `${text}!` }))),
    );
    expect(await store.get('a')).toEqual({ text: `note a${'!'.repeat(20)}` });
  });

  it('show what another process saved, and announce it once', async () => {
    const { folder, workspace, store } = await withNotes('a');
    const heard = vi.fn();
    await store.get('a');
    workspace.onChange(heard);
    await new Workspace(folder).of(notes).put('a', { text: 'theirs' });
    // Two saves within one tick of the file system's clock would leave the folder's time as it was.
    fs.utimesSync(path.join(folder, 'notes'), 1, 1);
    await workspace.notice();
    await workspace.notice();
    expect(heard.mock.calls).toEqual([[{ topic: 'notes' }]]);
    expect(await store.get('a')).toEqual({ text: 'theirs' });
  });

  it('are summarised from the catalogue until they change', async () => {
    const { folder, store } = await withNotes('a', 'b', 'c');
    const summary = vi.fn(({ value }) => value.text);
    await store.summaries(summary);
    await store.put('b', { text: 'changed' });
    await store.remove('c');
    summary.mockClear();
    expect(await new Workspace(folder).of(notes).summaries(summary)).toEqual(['note a', 'changed']);
    expect(summary).toHaveBeenCalledTimes(1);
    for (const name of fs.readdirSync(path.join(folder, '.cache')))
      fs.writeFileSync(path.join(folder, '.cache', name), '[');
    expect(await store.summaries(summary)).toEqual(['note a', 'changed']);
  });
});

describe('a damaged document', () => {
  it.each([
    ['cut short', (text: string) => text.slice(0, -20), /not whole JSON/],
    ['empty', () => '', /not whole JSON/],
    ['of the wrong shape', (text: string) => text.replace('"note b"', '7'), /text: /],
    ['of another kind', (text: string) => text.replace('voldesk/notes', 'voldesk/trades'), /not a note/],
  ])('%s is set aside and reported while the rest opens', async (_, damage, reason) => {
    const { workspace, fileOf, listed } = await withNotes('a', 'b', 'c');
    const sound = fs.readFileSync(fileOf('b'), 'utf8');
    fs.writeFileSync(fileOf('b'), damage(sound));
    expect(await listed()).toEqual(['a', 'c']);
    const [{ message }] = workspace.problems();
    expect(message).toMatch(reason);
    const aside = /set aside as (.*): mend/.exec(message)![1];
    expect(fs.readFileSync(aside, 'utf8')).toBe(damage(sound));

    fs.writeFileSync(aside, sound);
    fs.renameSync(aside, path.join(path.dirname(fileOf('b')), path.basename(aside)));
    expect(await listed()).toEqual(['a', 'b', 'c']);
  });
});

describe('format versions', () => {
  const third = collection({
    ...notes,
    version: 3,
    schema: z.object({ words: z.array(z.string()) }),
    migrations: {
      1: (value) => ({ body: (value as { text: string }).text }),
      2: (value) => ({ words: (value as { body: string }).body.split(' ') }),
    },
  });

  it('take an older document through each migration, and rewrite it only when it is saved', async () => {
    const { workspace, fileOf } = await withNotes('a');
    const stored = () => JSON.parse(fs.readFileSync(fileOf('a'), 'utf8'));
    expect(await workspace.of(third).get('a')).toEqual({ words: ['note', 'a'] });
    expect(stored().version).toBe(1);
    await workspace.of(third).update('a', (value) => value);
    expect(stored()).toMatchObject({ version: 3, value: { words: ['note', 'a'] } });
  });

  it('refuse a newer document and leave it untouched', async () => {
    const { folder, workspace, store, fileOf, listed } = await withNotes('a');
    await new Workspace(folder).of(third).put('new', { words: [] });
    const before = fs.readFileSync(fileOf('new'), 'utf8');
    expect(await listed()).toEqual(['a']);
    expect(workspace.problems()[0].message).toMatch(/newer voldesk \(format version 3/);
    await expect(store.get('new')).rejects.toThrow(/newer voldesk/);
    await expect(store.put('new', { text: '' })).rejects.toThrow(/newer voldesk/);
    await expect(store.remove('new')).rejects.toThrow(/newer voldesk/);
    expect(fs.readFileSync(fileOf('new'), 'utf8')).toBe(before);
  });
});

describe('the disk', () => {
  // Root may write anywhere, so the file system's answer is stood in for.
  it.each([
    ['EROFS', /read-only/],
    ['EACCES', /permission is denied/],
    ['ENOSPC', /disk is full/],
  ])(
    'that answers %s gives a message, keeps the old document, and takes the edit later',
    async (code, reason) => {
      const { store } = await withNotes('a');
      vi.mocked(open).mockRejectedValueOnce(Object.assign(new Error(code), { code }));
      await expect(store.put('a', { text: 'edit' })).rejects.toThrow(reason);
      expect(await store.get('a')).toEqual({ text: 'note a' });
      await store.put('a', { text: 'edit' });
      expect(await store.get('a')).toEqual({ text: 'edit' });
    },
  );

  it('is cleared of what a crash left half written, but not of a save under way', async () => {
    const { folder, workspace, listed } = await withNotes('a');
    const [old, fresh] = ['.old.saving', '.fresh.saving'].map((name) => path.join(folder, 'notes', name));
    for (const file of [old, fresh]) fs.writeFileSync(file, '{');
    fs.utimesSync(old, 0, 0);
    expect(await listed()).toEqual(['a']);
    expect([fs.existsSync(old), fs.existsSync(fresh), workspace.problems()]).toEqual([false, true, []]);
  });

  it.skipIf(process.platform === 'win32')('keeps a link a link, and a private file private', async () => {
    const [file, link] = ['file', 'link'].map((name) => path.join(scratchFolder(), name));
    fs.writeFileSync(file, 'old', { mode: 0o600 });
    fs.symlinkSync(file, link);
    await saveFile(link, 'new');
    expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual(['new', 0o600]);
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  });
});
