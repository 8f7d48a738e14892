import { Refusal } from '#core/refusal.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { MAX_REQUEST_BYTES, MEGABYTE } from '#electron/desk/limits.ts';
import type { Call } from '#electron/desk/protocol.ts';

async function readFile(file: File): Promise<NamedBytes> {
  const contents = await file.arrayBuffer().catch(() => {
    throw new Refusal(`${file.name} cannot be read. If it is a folder, open the files in it.`);
  });
  return { name: file.name, bytes: new Uint8Array(contents) };
}

/** Reads files that the page was handed. Given the desk, it also adds them to the recent list. */
export async function readBrowserFiles(given: Iterable<File>, call?: Call): Promise<NamedBytes[]> {
  const chosen = [...given];
  if (chosen.reduce((sum, file) => sum + file.size, 0) > MAX_REQUEST_BYTES) {
    const names = chosen.map((file) => file.name).join(', ');
    throw new Refusal(`${names}: over the limit of ${MAX_REQUEST_BYTES / MEGABYTE} MB. Open less at a time.`);
  }
  const files = await Promise.all(chosen.map(readFile));
  // The recent list is a convenience: a full disk must not keep a file from opening.
  if (files.length > 0) call?.('recent.remember', { files }).catch(() => undefined);
  return files;
}

export function chooseFiles(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

export function download({ name, bytes }: NamedBytes): Promise<boolean> {
  const href = URL.createObjectURL(new Blob([bytes.slice()]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return Promise.resolve(true);
}
