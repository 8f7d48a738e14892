/** Keeps a list of large documents quick: a year of daily markets is too much to read at every start. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod';
import { digestOf } from '../digest.ts';
import { VERSION } from '../version.ts';
import type { Stored } from './collection.ts';
import { CACHE, saveCache } from './disk.ts';
import type { Shelf } from './shelf.ts';

const catalogue = z.record(
  z.string(),
  z.object({ stamp: z.string(), order: z.number(), summary: z.unknown() }),
);
type Catalogue = z.infer<typeof catalogue>;

/** Named for the code that fills it, so that no release reads what another has written. */
function catalogueFile(folder: string, summary: { toString(): string }): string {
  const code = digestOf(`${VERSION} ${summary.toString()}`);
  return path.join(path.dirname(folder), CACHE, `${path.basename(folder)}-${code.slice(0, 12)}.json`);
}

export async function summarise<Value, Summary>(
  shelf: Shelf<Value>,
  summary: (document: Stored<Value>) => Summary,
): Promise<Summary[]> {
  const file = catalogueFile(shelf.folder, summary);
  const before = await readFile(file, 'utf8')
    .then((text) => catalogue.parse(JSON.parse(text)))
    .catch((): Catalogue => ({}));
  const now: Catalogue = {};
  let grown = false;
  for (const name of await shelf.names()) {
    if (Object.hasOwn(before, name) && before[name].stamp === shelf.stamp(name)) {
      now[name] = before[name];
      continue;
    }
    const seen = await shelf.look(name, false);
    if (!seen?.document) continue;
    now[name] = { stamp: seen.stamp, order: seen.document.order, summary: summary(seen.document) };
    grown = true;
  }
  if (grown) await saveCache(file, JSON.stringify(now));
  return Object.values(now)
    .sort((a, b) => a.order - b.order)
    .map((entry) => entry.summary as Summary);
}
