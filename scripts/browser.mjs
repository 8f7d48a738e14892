import { existsSync } from 'node:fs';
import path from 'node:path';

/** The browser for end-to-end tests: $CHROMIUM, else one on the path. Undefined means Playwright's own. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  return process.env.CHROMIUM || candidates.find((file) => existsSync(file));
}
