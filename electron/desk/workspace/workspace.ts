import path from 'node:path';
import type { Change } from '../protocol.ts';
import { KeptAnswers } from './answers.ts';
import type { Collection } from './collection.ts';
import { CACHE } from './disk.ts';
import type { Problem } from './shelf.ts';
import { Store } from './store.ts';

/** A folder of readable, versioned JSON documents. No document is read or made until it is asked for. */
export class Workspace {
  readonly folder: string;
  readonly answers: KeptAnswers;
  private readonly stores = new Map<Collection, Store<unknown>>();
  private readonly listeners = new Set<(change: Change) => void>();
  private readonly found = new Map<string, Problem>();

  /** Given the workers' script, it can keep their answers for the next run. */
  constructor(folder: string, script?: string) {
    this.folder = folder;
    this.answers = new KeptAnswers(path.join(folder, CACHE, 'answers.txt'), script);
  }

  of<Value>(kind: Collection<Value>): Store<Value> {
    const store =
      this.stores.get(kind) ??
      new Store<unknown>(kind, {
        folder: this.folder,
        answers: this.answers,
        changed: (topic) => this.announce(topic),
        report: (problem) => this.report(problem),
      });
    this.stores.set(kind, store);
    return store as Store<Value>;
  }

  /** Returns the function that stops listening. */
  onChange(listener: (change: Change) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  problems(): Problem[] {
    return [...this.found.values()];
  }

  report(problem: Problem): void {
    if (this.found.get(problem.file)?.message === problem.message) return;
    this.found.set(problem.file, problem);
    this.announce('problems');
  }

  /** Announces what other processes have saved since the last look. */
  async notice(): Promise<void> {
    await Promise.all([...this.stores.values()].map((store) => store.notice()));
  }

  async settled(): Promise<void> {
    await Promise.all([...this.stores.values()].map((store) => store.settled()));
  }

  private announce(topic: string): void {
    for (const listener of this.listeners) listener({ topic });
  }
}
