import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { Refusal } from '#core/refusal.ts';
import type { NamedBytes } from '../files.ts';
import type { Collection } from './collection.ts';
import { formatOf, fromStored, toStored, type Document } from './document.ts';
import type { Workspace } from './workspace.ts';

const FORMAT = 'voldesk/workspace';
const VERSION = 1;
const header = z.object({ format: z.literal(FORMAT), version: z.int().positive() });
const body = z.object({ documents: z.array(z.looseObject({ format: z.string() })) });

export interface ImportSummary {
  added: number;
  /** Already there, with the same contents. */
  unchanged: number;
  /** One sentence for each document that is there with other contents, and so was kept. */
  conflicts: string[];
}

export async function exportWorkspace(
  workspace: Workspace,
  kinds: readonly Collection[],
): Promise<NamedBytes & { documents: number }> {
  const lines: string[] = [];
  for (const kind of kinds) {
    for (const document of await workspace.of(kind).list())
      lines.push(JSON.stringify(toStored(kind, document)));
  }
  const text = `{"format":"${FORMAT}","version":${VERSION},"documents":[\n${lines.join(',\n')}\n]}\n`;
  return { name: 'voldesk-workspace.json', bytes: new TextEncoder().encode(text), documents: lines.length };
}

function readArchive(
  { name, bytes }: NamedBytes,
  kinds: readonly Collection[],
): Map<Collection, Document<unknown>[]> {
  const newer = (): Refusal =>
    new Refusal(`${name} is from a newer voldesk, so nothing was imported. Upgrade to open it.`);
  let documents: z.infer<typeof body>['documents'];
  try {
    const archive: unknown = JSON.parse(new TextDecoder().decode(bytes));
    if (header.parse(archive).version > VERSION) throw newer();
    documents = body.parse(archive).documents;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`${name} is not a whole exported workspace. Choose a file made by Export workspace.`);
  }
  const read = new Map(kinds.map((kind): [Collection, Document<unknown>[]] => [kind, []]));
  for (const [index, stored] of documents.entries()) {
    const kind = kinds.find((candidate) => formatOf(candidate) === stored.format);
    if (!kind) throw newer();
    const reading = fromStored(kind, stored);
    if ('document' in reading) read.get(kind)?.push(reading.document);
    else if (reading.fault === 'newer') throw newer();
    else
      throw new Refusal(
        `Document ${index + 1} of ${name} is damaged (${reading.reason}), so nothing was imported. Export it again.`,
      );
  }
  return read;
}

const asStored = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

/** Checks the whole file before it saves anything, and overwrites a document only when told to. */
export async function importWorkspace(
  workspace: Workspace,
  kinds: readonly Collection[],
  file: NamedBytes,
  replace: boolean,
): Promise<ImportSummary> {
  const summary: ImportSummary = { added: 0, unchanged: 0, conflicts: [] };
  for (const [kind, documents] of readArchive(file, kinds)) {
    const store = workspace.of(kind);
    const present = new Map((await store.list()).map(({ id, value }) => [id, value]));
    const wanted = documents.filter(({ id, value }) => {
      if (!present.has(id)) return true;
      if (isDeepStrictEqual(asStored(present.get(id)), asStored(value))) summary.unchanged += 1;
      else if (replace) return true;
      else
        summary.conflicts.push(
          `The ${kind.noun} ${id} differs from the one in this workspace, which was kept.`,
        );
      return false;
    });
    if (wanted.length > 0) await store.putMany(wanted);
    summary.added += wanted.length;
  }
  return summary;
}
