import { existsSync } from 'node:fs';
import path from 'node:path';

/** Real market files cannot be redistributed, so they sit beside the checkout, if at all. */
export const sharedPath = (...parts: string[]) => path.resolve('..', 'shared', ...parts);

export const hasShared = existsSync(sharedPath('data'));
if (!hasShared) console.warn('Skipping the tests on real market files: there is no ../shared folder.');
