import { execFileSync } from 'node:child_process';

/** A PDF's text as Poppler reads it, with each run of white space as one space. */
export const pdfText = (bytes: Uint8Array) =>
  execFileSync('pdftotext', ['-layout', '-', '-'], { input: bytes, encoding: 'utf8' }).replace(/\s+/g, ' ');
