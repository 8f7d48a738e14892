import { create } from 'zustand';
import type { NamedBytes } from '#electron/desk/files.ts';
import { host } from '../desk/client.ts';
import { notify, notifyFailure } from './notices.ts';

/** The files that the import dialog shows. `arrival` tells one batch from the next. */
export const useIncoming = create<{ files: NamedBytes[]; arrival: number }>(() => ({
  files: [],
  arrival: 0,
}));

/** Hands files to the import dialog, however they came. */
export function importFiles(coming: NamedBytes[] | Promise<NamedBytes[]>): void {
  Promise.resolve(coming).then((files) => {
    if (files.length > 0) useIncoming.setState(({ arrival }) => ({ files, arrival: arrival + 1 }));
  }, notifyFailure);
}

export const openFiles = (): void => importFiles(host.pickFiles());

/** Asks where to save a file that the desk has made or is making, and reports how it went. */
export function saveFile(coming: NamedBytes | Promise<NamedBytes>): void {
  Promise.resolve(coming)
    .then(async (file) => {
      if (await host.saveFile(file)) notify(`Saved ${file.name}.`);
    })
    .catch(notifyFailure);
}
