import { mkdir, readFile, stat } from 'node:fs/promises';
import writeFileAtomic from 'write-file-atomic';
import { Refusal } from '#core/refusal.ts';
import { diskReason } from '../faults.ts';
import { MAX_REQUEST_BYTES, MEGABYTE } from '../files.ts';

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new Refusal(`Nothing can be saved in ${folder}: ${diskReason(error)}.`);
  });
}

/** Writes beside the file, flushes, then renames: a crash leaves the old contents or the new. */
export async function saveFile(file: string, contents: string | Uint8Array): Promise<void> {
  await writeFileAtomic(file, Buffer.from(contents)).catch((error: unknown) => {
    throw new Refusal(`${file} was not saved: ${diskReason(error)}.`);
  });
}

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
