import { readFile } from 'node:fs/promises';
import path from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** The grid and the components write their themes as inline styles. No script is inline. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'content-security-policy': POLICY,
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
};

/** Plain names only: no segment starts with a dot, and nothing is ever percent-decoded. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

/** A file of the built page, or undefined for any other path. */
export async function pageFile(
  folder: string,
  urlPath: string,
): Promise<{ body: Uint8Array<ArrayBuffer>; headers: Record<string, string> } | undefined> {
  const wanted = urlPath === '/' ? '/index.html' : urlPath;
  const type = TYPES[path.extname(wanted)];
  if (!PLAIN_PATH.test(wanted) || !type) return undefined;
  const body = await readFile(path.join(folder, wanted)).catch(() => undefined);
  return body && { body, headers: { ...SECURITY_HEADERS, 'content-type': type } };
}
