import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { mkdir, open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Refusal } from '#core/refusal.ts';
import { diskReason, errorCode } from '../faults.ts';
import { MAX_REQUEST_BYTES, MEGABYTE } from '../limits.ts';

/** Ends the name of a file that is still being written. */
export const UNFINISHED = '.saving';

export const stampOf = ({ ino, mtimeMs, size }: Stats): string => `${ino} ${mtimeMs} ${size}`;

/** In a workspace, the folder of what can be worked out again. */
export const CACHE = '.cache';

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new Refusal(`Nothing can be saved in ${folder}: ${diskReason(error)}.`);
  });
}

/** On Windows a virus scanner or a reader holds a file for a moment, and a rename over it then fails. */
async function renameOver(
  from: string,
  to: string,
  tries = process.platform === 'win32' ? 10 : 1,
): Promise<void> {
  try {
    await rename(from, to);
  } catch (error) {
    if (tries === 1 || !['EPERM', 'EACCES', 'EBUSY'].includes(errorCode(error) ?? '')) throw error;
    await pause(50);
    await renameOver(from, to, tries - 1);
  }
}

// write-file-atomic takes one short write for the whole, so a filling disk would leave it a cut document.
async function replace(file: string, contents: string | Uint8Array): Promise<Stats> {
  const present = await stat(file).catch(() => undefined);
  // A pipe or a device such as /dev/null is written to, never replaced.
  if (present && !present.isFile()) return writeFile(file, contents).then(() => present);
  const target = present ? await realpath(file) : file;
  const beside = path.join(path.dirname(target), `.${randomBytes(8).toString('hex')}${UNFINISHED}`);
  const handle = await open(beside, 'wx', present?.mode);
  try {
    const written = await handle
      .writeFile(contents)
      .then(() => handle.sync())
      .then(() => handle.stat())
      .finally(() => handle.close());
    await renameOver(beside, target);
    return written;
  } catch (error) {
    await rm(beside, { force: true });
    throw error;
  }
}

/** Returns the stamp of what was written, whatever another process has put in its place since. */
export const saveStamped = (file: string, contents: string | Uint8Array): Promise<string> =>
  replace(file, contents).then(stampOf, (error: unknown) => {
    throw new Refusal(`${file} was not saved: ${diskReason(error)}.`);
  });

/** Writes beside the file, flushes, then renames: a crash leaves the old contents or the new. */
export async function saveFile(file: string, contents: string | Uint8Array): Promise<void> {
  await saveStamped(file, contents);
}

/** The documents are the truth: what cannot be saved here is worked out again next time. */
export const saveCache = (file: string, contents: string): Promise<void> =>
  makeFolder(path.dirname(file))
    .then(() => saveFile(file, contents))
    .catch(() => undefined);

/** Reads a file that the user named, unless it is past the limit. */
export async function loadFile(file: string): Promise<Uint8Array> {
  const unreadable = (error: unknown): never => {
    throw new Refusal(`${file} cannot be read: ${diskReason(error)}.`);
  };
  const found = await stat(file).catch(unreadable);
  if (found.isCharacterDevice()) throw new Refusal(`${file} is a device. Name a file.`);
  if (found.size > MAX_REQUEST_BYTES) {
    throw new Refusal(`${file} is over the limit of ${MAX_REQUEST_BYTES / MEGABYTE} MB. Split it.`);
  }
  return new Uint8Array(await readFile(file).catch(unreadable));
}
