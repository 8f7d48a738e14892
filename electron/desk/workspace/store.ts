import { randomUUID } from 'node:crypto';
import { statSync } from 'node:fs';
import { readdir, readFile, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Refusal } from '#core/refusal.ts';
import { diskReason, errorCode, firstFault } from '../faults.ts';
import type { Collection, Stored } from './collection.ts';
import { fileNameOf, readDocument, toStored, type Document } from './document.ts';
import { makeFolder, saveFile } from './disk.ts';

/** A document that could not be opened. */
export interface Problem {
  readonly file: string;
  readonly message: string;
}

export interface StoreHost {
  readonly folder: string;
  changed(topic: string): void;
  report(problem: Problem): void;
}

interface Seen<Value> {
  /** Tells whether the file is still the one that was read: another process may have replaced it. */
  readonly stamp: string;
  readonly document?: Document<Value>;
  /** Why a file that is still in place has no document. Nothing overwrites or removes such a file. */
  readonly barred?: string;
}

/** Files handled at once: few enough to leave the main thread free between batches. */
const BATCH = 64;

async function inBatches<Item, Result>(
  items: readonly Item[],
  each: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let at = 0; at < items.length; at += BATCH) {
    const batch = items.slice(at, at + BATCH).map((item, index) => each(item, at + index));
    await Promise.allSettled(batch);
    results.push(...(await Promise.all(batch)));
    await nextTurn();
  }
  return results;
}

function stampOf(file: string): string | undefined {
  try {
    const { ino, mtimeMs, size } = statSync(file);
    return `${ino} ${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

/**
 * The documents of one collection. The disk is the truth and each document is replaced by a rename, so
 * several processes may share a workspace and no lock can outlive a crash.
 */
export class Store<Value> {
  private readonly kind: Collection<Value>;
  private readonly host: StoreHost;
  private readonly folder: string;
  private readonly seen = new Map<string, Seen<Value>>();
  private queue: Promise<unknown> = Promise.resolve();
  private lastOrder = 0;

  constructor(kind: Collection<Value>, host: StoreHost) {
    this.kind = kind;
    this.host = host;
    this.folder = path.join(host.folder, kind.name);
  }

  /** Every readable document, oldest first. */
  list(): Promise<Document<Value>[]> {
    return this.inTurn(async () => {
      const names = (await this.fileNames()).filter((name) => name.endsWith('.json'));
      const seen = await inBatches(names, (name) => this.look(name));
      return seen.flatMap((entry) => entry?.document ?? []).sort((a, b) => a.order - b.order);
    });
  }

  find(id: string): Promise<Value | undefined> {
    return this.inTurn(async () => (await this.look(fileNameOf(id)))?.document?.value);
  }

  /** The same object on every call, until the document changes. */
  get(id: string): Promise<Value> {
    return this.inTurn(async () => this.existing(id, await this.changeable(id)));
  }

  /** Saves under a new id, and returns it. */
  async add(value: Value): Promise<string> {
    const id = randomUUID();
    await this.put(id, value);
    return id;
  }

  /** Any text serves as an id. */
  put(id: string, value: Value): Promise<void> {
    return this.putMany([{ id, value }]);
  }

  /** Saves none unless all are valid, and announces one change. */
  putMany(entries: readonly (Omit<Stored<Value>, 'savedAt'> & { savedAt?: string })[]): Promise<void> {
    return this.changing(async () => {
      const lastOfEach = [...new Map(entries.map((entry) => [entry.id, entry])).values()];
      const firstOrder = this.reserveOrders(lastOfEach.length);
      const documents = await inBatches(lastOfEach, async ({ id, value, savedAt }, index) => ({
        id,
        value: this.checked(value),
        savedAt: savedAt ?? new Date().toISOString(),
        order: (await this.changeable(id))?.order ?? firstOrder + index,
      }));
      await makeFolder(this.folder);
      await inBatches(documents, (document) => this.write(document));
    });
  }

  /** Reads, changes and saves, with no other change by this process in between. */
  update(id: string, change: (value: Value) => Value | Promise<Value>, initial?: Value): Promise<Value> {
    return this.changing(async () => {
      const old = await this.changeable(id);
      const value = this.checked(
        await change(old || initial === undefined ? this.existing(id, old) : initial),
      );
      await makeFolder(this.folder);
      const order = old?.order ?? this.reserveOrders(1);
      await this.write({ id, value, savedAt: new Date().toISOString(), order });
      return value;
    });
  }

  remove(ids: string | readonly string[]): Promise<void> {
    return this.changing(async () => {
      await inBatches([ids].flat(), async (id) => {
        await this.changeable(id);
        await rm(path.join(this.folder, fileNameOf(id)), { force: true }).catch((error: unknown) => {
          throw new Refusal(`The ${this.kind.noun} ${id} was not removed: ${diskReason(error)}.`);
        });
        this.seen.delete(fileNameOf(id));
      });
    });
  }

  /** Resolves once everything asked so far is on disk. */
  settled(): Promise<unknown> {
    return this.queue;
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private changing<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(work).finally(() => this.host.changed(this.kind.name));
  }

  private reserveOrders(count: number): number {
    const first = Math.max(this.lastOrder + 1, Date.now() * 1000);
    this.lastOrder = first + count;
    return first;
  }

  private checked(value: Value): Value {
    const parsed = this.kind.schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const { field, text } = firstFault(parsed.error);
    throw new Refusal(`The ${this.kind.noun} was not saved (${text}). Correct it and save again.`, field);
  }

  private existing(id: string, document: Document<Value> | undefined): Value {
    if (!document) throw new Refusal(`The workspace has no ${this.kind.noun} ${id}. Choose another.`);
    return document.value;
  }

  private async changeable(id: string): Promise<Document<Value> | undefined> {
    const seen = await this.look(fileNameOf(id));
    if (seen?.barred) throw new Refusal(seen.barred);
    return seen?.document;
  }

  private async write(document: Document<Value>): Promise<void> {
    const name = fileNameOf(document.id);
    const file = path.join(this.folder, name);
    await saveFile(file, `${JSON.stringify(toStored(this.kind, document), null, '\t')}\n`);
    this.seen.set(name, { stamp: stampOf(file) ?? '', document });
  }

  private fileNames(): Promise<string[]> {
    return readdir(this.folder).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
      throw new Refusal(`${this.folder} cannot be read: ${diskReason(error)}.`);
    });
  }

  private async look(name: string): Promise<Seen<Value> | undefined> {
    const file = path.join(this.folder, name);
    const stamp = stampOf(file);
    if (stamp === undefined) return undefined;
    const known = this.seen.get(name);
    if (known?.stamp === stamp) return known;
    let text: string;
    try {
      text = await readFile(file, 'utf8');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined;
      return this.bar(file, stamp, `${file} cannot be read: ${diskReason(error)}.`);
    }
    const seen = await this.interpret(file, stamp, text);
    if (seen) this.seen.set(name, seen);
    return seen;
  }

  private async interpret(file: string, stamp: string, text: string): Promise<Seen<Value> | undefined> {
    const reading = readDocument(this.kind, text);
    if ('document' in reading) {
      if (fileNameOf(reading.document.id) === path.basename(file))
        return { stamp, document: reading.document };
      return this.setAside(file, stamp, 'its name does not match its id, as in a copy');
    }
    if (reading.fault === 'damaged') return this.setAside(file, stamp, reading.reason);
    const newer = `${file} is from a newer voldesk (${reading.reason}) and is left untouched.`;
    return this.bar(file, stamp, `${newer} Upgrade to open it.`);
  }

  private bar(file: string, stamp: string, message: string): Seen<Value> {
    this.host.report({ file, message });
    return { stamp, barred: message };
  }

  private async setAside(file: string, stamp: string, reason: string): Promise<Seen<Value> | undefined> {
    const damaged = `The ${this.kind.noun} in ${file} is damaged (${reason})`;
    const name = `${this.kind.name}-${Date.now()}-${path.basename(file)}`;
    const aside = path.join(this.host.folder, 'damaged', name);
    try {
      await makeFolder(path.dirname(aside));
      await rename(file, aside);
    } catch {
      return this.bar(file, stamp, `${damaged}. Mend or remove the file.`);
    }
    this.host.report({ file, message: `${damaged}. It is set aside as ${aside}: mend it and move it back.` });
    return undefined;
  }
}
