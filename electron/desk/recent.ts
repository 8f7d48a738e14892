import { rm } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import type { NamedBytes } from './files.ts';
import { collection } from './workspace/collection.ts';
import { loadFile, makeFolder, saveFile } from './workspace/disk.ts';
import { fileNameOf } from './workspace/document.ts';
import type { Workspace } from './workspace/workspace.ts';

const KEPT = 12;

const recent = collection({
  name: 'recent',
  noun: 'recent file',
  version: 1,
  schema: z.object({ name: z.string(), path: z.string().optional() }),
});

export interface RecentFile {
  readonly id: string;
  readonly name: string;
  /** Known for a file picked in the window's own dialog, which is read afresh. Of any other a copy is kept. */
  readonly path?: string;
}

const copyOf = (workspace: Workspace, id: string): string =>
  path.join(workspace.folder, recent.name, `${fileNameOf(id)}.copy`);

/** Newest first. */
export async function recentFiles(workspace: Workspace): Promise<RecentFile[]> {
  return (await workspace.of(recent).list()).map(({ id, value }) => ({ id, ...value })).reverse();
}

/** Only the main process may give a path, and only one that the user picked. */
export async function rememberFiles(
  workspace: Workspace,
  files: readonly (NamedBytes & { path?: string })[],
): Promise<void> {
  const store = workspace.of(recent);
  await makeFolder(path.join(workspace.folder, recent.name));
  for (const file of files.slice(-KEPT)) {
    const id = file.path ?? `copy:${file.name}`;
    if (file.path === undefined) await saveFile(copyOf(workspace, id), file.bytes);
    await store.remove(id);
    await store.put(id, { name: file.name, path: file.path });
  }
  await forgetFiles(workspace, KEPT);
}

export async function forgetFiles(workspace: Workspace, keep: number): Promise<void> {
  const ids = (await recentFiles(workspace)).slice(keep).map(({ id }) => id);
  await workspace.of(recent).remove(ids);
  await Promise.all(ids.map((id) => rm(copyOf(workspace, id), { force: true })));
}

export async function reopenFile(workspace: Workspace, id: string): Promise<NamedBytes> {
  const file = await workspace.of(recent).get(id);
  return { name: file.name, bytes: await loadFile(file.path ?? copyOf(workspace, id)) };
}
