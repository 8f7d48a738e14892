import { randomUUID } from 'node:crypto';
import { Refusal } from '#core/refusal.ts';
import { firstFault } from '../faults.ts';
import type { KeptAnswers } from './answers.ts';
import { inBatches } from './batches.ts';
import { summarise } from './catalogue.ts';
import type { Collection, Stored } from './collection.ts';
import { makeFolder } from './disk.ts';
import { fileNameOf, type Document } from './document.ts';
import { Shelf, type Seen, type ShelfHost } from './shelf.ts';

interface StoreHost extends ShelfHost {
  readonly answers: KeptAnswers;
  changed(topic: string): void;
}

interface UpdateOptions<Value> {
  /** What is changed where there is no such document yet. */
  initial?: Value;
  /** The change keeps a valid value valid, so that the result needs no check. */
  sound?: boolean;
  /** Is given the value that `get` will return, as its saving begins. */
  meanwhile?: (value: Value) => void;
}

/**
 * The documents of one collection. The disk is the truth and each document is replaced by a rename, so
 * several processes may share a workspace and no lock can outlive a crash.
 */
export class Store<Value> {
  private readonly kind: Collection<Value>;
  private readonly host: StoreHost;
  private readonly shelf: Shelf<Value>;
  /** Of the folder, when a change to it was last announced. */
  private announced: string | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private lastOrder = 0;

  constructor(kind: Collection<Value>, host: StoreHost) {
    this.kind = kind;
    this.host = host;
    this.shelf = new Shelf(kind, host);
    this.announced = this.shelf.stamp();
  }

  /** Every readable document, oldest first. */
  list(): Promise<Document<Value>[]> {
    return this.inTurn(async () => {
      const seen = await inBatches(await this.shelf.names(), (name) => this.shelf.look(name));
      return seen.flatMap((entry) => entry?.document ?? []).sort((a, b) => a.order - b.order);
    });
  }

  /**
   * What `summary` says of each document, oldest first, without reading those that it has seen before, in
   * this run or an earlier one. It must return plain JSON that depends on its argument alone.
   */
  summaries<Summary>(summary: (document: Stored<Value>) => Summary): Promise<Summary[]> {
    return this.inTurn(() => summarise(this.shelf, summary));
  }

  find(id: string): Promise<Value | undefined> {
    return this.inTurn(async () => (await this.shelf.look(fileNameOf(id)))?.document?.value);
  }

  /** The same object on every call, until the document changes. */
  get(id: string): Promise<Value> {
    return this.inTurn(async () => this.existing(id, await this.changeable(id)));
  }

  /**
   * What `work` makes of a document, unless the question was lately answered for the same one, in this run
   * or the last. The answer must depend on nothing else.
   */
  async answer<Answer>(
    id: string,
    question: unknown,
    work: (value: Value) => Promise<Answer>,
  ): Promise<Answer> {
    const { answers } = this.host;
    const digest = await this.inTurn(() => this.shelf.digest(fileNameOf(id)));
    const kept = digest === undefined ? undefined : await answers.find(digest, question);
    if (kept !== undefined) return kept as Answer;
    const seen = await this.inTurn(() => this.unbarred(id));
    const answer = await work(this.existing(id, seen?.document));
    if (seen?.digest) answers.keep(seen.digest, question, answer);
    return answer;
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

  /** Saves none unless all are valid, and announces one change. `meanwhile` is as for `update`. */
  putMany(
    entries: readonly (Omit<Stored<Value>, 'savedAt'> & { savedAt?: string })[],
    { meanwhile }: { meanwhile?: (values: Value[]) => void } = {},
  ): Promise<void> {
    return this.changing(async () => {
      const lastOfEach = [...new Map(entries.map((entry) => [entry.id, entry])).values()];
      const firstOrder = this.reserveOrders(lastOfEach.length);
      const documents = await inBatches(lastOfEach, async ({ id, value, savedAt }, index) => ({
        id,
        value: this.checked(value),
        savedAt: savedAt ?? new Date().toISOString(),
        order: (await this.changeable(id))?.order ?? firstOrder + index,
      }));
      meanwhile?.(documents.map(({ value }) => value));
      await makeFolder(this.shelf.folder);
      await inBatches(documents, (document) => this.shelf.write(document));
    });
  }

  /** Reads, changes and saves, with no other change by this process in between. */
  update(
    id: string,
    change: (value: Value) => Value | Promise<Value>,
    { initial, sound, meanwhile }: UpdateOptions<Value> = {},
  ): Promise<Value> {
    return this.changing(async () => {
      const old = await this.changeable(id);
      const changed = await change(old || initial === undefined ? this.existing(id, old) : initial);
      const value = sound ? changed : this.checked(changed);
      meanwhile?.(value);
      if (!old) await makeFolder(this.shelf.folder);
      const order = old?.order ?? this.reserveOrders(1);
      await this.shelf.write({ id, value, savedAt: new Date().toISOString(), order });
      return value;
    });
  }

  remove(ids: string | readonly string[]): Promise<void> {
    return this.changing(async () => {
      await inBatches([ids].flat(), async (id) => {
        await this.changeable(id);
        await this.shelf.remove(id);
      });
    });
  }

  /** Announces a change if another process has made one. */
  notice(): Promise<void> {
    return this.inTurn(async () => {
      if (this.shelf.stamp() !== this.announced) this.announce();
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
    return this.inTurn(() => work().finally(() => this.announce()));
  }

  private announce(): void {
    this.announced = this.shelf.stamp();
    this.host.changed(this.kind.name);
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
    return (await this.unbarred(id))?.document;
  }

  private async unbarred(id: string): Promise<Seen<Value> | undefined> {
    const seen = await this.shelf.look(fileNameOf(id));
    if (seen?.barred) throw new Refusal(seen.barred);
    return seen;
  }
}
