import type { NamedBytes } from '#electron/desk/files.ts';
import { loadFile } from '#electron/desk/workspace/disk.ts';

/** Messages name the file as the user typed it. */
export const readInput = async (file: string): Promise<NamedBytes> => ({
  name: file,
  bytes: await loadFile(file),
});
