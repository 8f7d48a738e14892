import path from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { NamedBytes } from '#electron/desk/files.ts';
import { rememberFiles } from '#electron/desk/recent.ts';
import { loadFile, saveFile } from '#electron/desk/workspace/disk.ts';
import type { Workspace } from '#electron/desk/workspace/workspace.ts';

/** Given a workspace, adds the files to its recent list. */
export async function pickFiles(window: BrowserWindow, workspace?: Workspace): Promise<NamedBytes[]> {
  const { filePaths } = await dialog.showOpenDialog(window, { properties: ['openFile', 'multiSelections'] });
  const files = await Promise.all(
    filePaths.map(async (file) => ({ name: path.basename(file), path: file, bytes: await loadFile(file) })),
  );
  // The recent list is a convenience: a full disk must not keep a file from opening.
  if (workspace) rememberFiles(workspace, files).catch(() => undefined);
  return files.map(({ name, bytes }) => ({ name, bytes }));
}

/** The page suggests a name; only the user chooses a folder. */
export async function saveAs(window: BrowserWindow, { name, bytes }: NamedBytes): Promise<boolean> {
  const defaultPath = name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-');
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath,
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  if (canceled || !filePath) return false;
  await saveFile(filePath, bytes);
  return true;
}
