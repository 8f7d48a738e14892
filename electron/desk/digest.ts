import { createHash } from 'node:crypto';

/** The SHA-256, in hexadecimal. */
export const digestOf = (contents: string | Uint8Array): string =>
  createHash('sha256').update(contents).digest('hex');
