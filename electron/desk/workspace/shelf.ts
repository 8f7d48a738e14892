import { statSync } from 'node:fs';
import { readdir, readFile, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { Refusal } from '#core/refusal.ts';
import { digestOf } from '../digest.ts';
import { diskReason, errorCode } from '../faults.ts';
import type { Collection } from './collection.ts';
import { makeFolder, saveStamped, stampOf, UNFINISHED } from './disk.ts';
import { documentText, fileNameOf, readDocument, type Document } from './document.ts';

/** A document that could not be opened. */
export interface Problem {
  readonly file: string;
  readonly message: string;
}

export interface ShelfHost {
  readonly folder: string;
  report(problem: Problem): void;
}

export interface Seen<Value> {
  /** Tells whether the file is still the one that was read: another process may have replaced it. */
  readonly stamp: string;
  readonly document?: Document<Value>;
  /** Of the text that the document was read from, or saved as. */
  readonly digest?: string;
  /** Why a file that is still in place has no document. Nothing overwrites or removes such a file. */
  readonly barred?: string;
}

/** No save takes this long, so an older unfinished file was left by a crash. */
const ABANDONED_MS = 3_600_000;

/** The files of one collection, and what each held when it was last read. */
export class Shelf<Value> {
  readonly folder: string;
  private readonly kind: Collection<Value>;
  private readonly host: ShelfHost;
  private readonly seen = new Map<string, Seen<Value>>();

  constructor(kind: Collection<Value>, host: ShelfHost) {
    this.kind = kind;
    this.host = host;
    this.folder = path.join(host.folder, kind.name);
  }

  /** Changes whenever the file does. Without a name it is the folder's, which changes with its files. */
  stamp(name = ''): string | undefined {
    try {
      return stampOf(statSync(path.join(this.folder, name)));
    } catch {
      return undefined;
    }
  }

  async names(): Promise<string[]> {
    const names = await readdir(this.folder).catch((error: unknown) => {
      if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return [];
      throw new Refusal(`${this.folder} cannot be read: ${diskReason(error)}.`);
    });
    await Promise.allSettled(
      names.filter((name) => name.endsWith(UNFINISHED)).map((name) => this.sweep(name)),
    );
    return names.filter((name) => name.endsWith('.json') && !name.startsWith('.'));
  }

  /** Undefined where there is no such file, or no longer. With `keep` false the document is not held in memory. */
  async look(name: string, keep = true): Promise<Seen<Value> | undefined> {
    const stamp = this.stamp(name);
    if (stamp === undefined) return undefined;
    const known = this.seen.get(name);
    if (known?.stamp === stamp) return known;
    const file = path.join(this.folder, name);
    let text: string;
    try {
      text = await readFile(file, 'utf8');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return undefined;
      return this.bar(file, stamp, `${file} cannot be read: ${diskReason(error)}.`);
    }
    const seen = await this.interpret(file, stamp, text);
    if (seen && keep) this.seen.set(name, seen);
    return seen;
  }

  /** Of the file as it is now, without parsing it. */
  async digest(name: string): Promise<string | undefined> {
    const known = this.seen.get(name);
    if (known && known.stamp === this.stamp(name)) return known.digest;
    return readFile(path.join(this.folder, name)).then(digestOf, () => undefined);
  }

  async write(document: Document<Value>): Promise<void> {
    const name = fileNameOf(document.id);
    const bytes = Buffer.from(documentText(this.kind, document));
    const stamp = await saveStamped(path.join(this.folder, name), bytes);
    this.seen.set(name, { stamp, document, digest: digestOf(bytes) });
  }

  async remove(id: string): Promise<void> {
    await rm(path.join(this.folder, fileNameOf(id)), { force: true }).catch((error: unknown) => {
      throw new Refusal(`The ${this.kind.noun} ${id} was not removed: ${diskReason(error)}.`);
    });
    this.seen.delete(fileNameOf(id));
  }

  private async sweep(name: string): Promise<void> {
    const file = path.join(this.folder, name);
    if (Date.now() - statSync(file).mtimeMs > ABANDONED_MS) await rm(file);
  }

  private async interpret(file: string, stamp: string, text: string): Promise<Seen<Value> | undefined> {
    const reading = readDocument(this.kind, text);
    if ('document' in reading) {
      if (fileNameOf(reading.document.id) === path.basename(file))
        return { stamp, document: reading.document, digest: digestOf(text) };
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
    const name = path.basename(file);
    // A folder for each occasion lets the file keep its name, under which it can be moved back.
    const aside = path.join(this.host.folder, 'damaged', `${this.kind.name}-${Date.now()}`, name);
    try {
      await makeFolder(path.dirname(aside));
      // Another process may have saved a sound document in its place meanwhile.
      if (this.stamp(name) !== stamp) return await this.look(name);
      await rename(file, aside);
    } catch {
      return this.bar(file, stamp, `${damaged}. Mend or remove the file.`);
    }
    this.host.report({ file, message: `${damaged}. It is set aside as ${aside}: mend it and move it back.` });
    return undefined;
  }
}
