import { Refusal } from '#core/refusal.ts';
import type { Progress } from '#core/run.ts';

export interface CallOptions {
  readonly signal?: AbortSignal;
  readonly onProgress?: (update: Progress) => void;
}

/** Calls a route or a job by its `area.name`. */
export type Call = (name: string, input: unknown, options?: CallOptions) => Promise<unknown>;

/** Sent to every window after a save or a removal. */
export interface Change {
  /** The name of the collection, or `problems` when a document could not be read. */
  readonly topic: string;
}

/** An error as it crosses a thread, a process or a socket. */
export interface Failure {
  readonly refused: boolean;
  readonly message: string;
  readonly field?: string;
}

export type Outcome = { readonly output: unknown } | { readonly failure: Failure };

export function toFailure(error: unknown): Failure {
  if (error instanceof Refusal) return { refused: true, message: error.message, field: error.field };
  return { refused: false, message: error instanceof Error ? error.message : String(error) };
}

export const fromFailure = ({ refused, message, field }: Failure): Error =>
  refused ? new Refusal(message, field) : new Error(message);

export async function outcomeOf(work: () => unknown): Promise<Outcome> {
  try {
    return { output: await work() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function outputOf(outcome: Outcome): unknown {
  if ('failure' in outcome) throw fromFailure(outcome.failure);
  return outcome.output;
}

/** Named as the platform names it, so that callers treat it like any aborted request. */
export const cancelled = (): Error =>
  Object.assign(new Error('The work was cancelled.'), { name: 'AbortError' });

/** Turns `table.area.name(input)` into `call('area.name', input)`. */
export function clientOf<Table>(call: Call): Table {
  const byName = (member: (name: string) => unknown): object =>
    new Proxy(
      {},
      { get: (_, name) => (typeof name === 'string' && name !== 'then' ? member(name) : undefined) },
    );
  return byName((area) =>
    byName((name) => (input: unknown, options?: CallOptions) => call(`${area}.${name}`, input, options)),
  ) as Table;
}

/** The entries of a two-level table by `area.name`. A map, so that no name reaches a prototype. */
export const flatten = <Entry>(table: Record<string, Record<string, Entry>>): Map<string, Entry> =>
  new Map(
    Object.entries(table).flatMap(([area, entries]) =>
      Object.entries(entries).map(([name, entry]) => [`${area}.${name}`, entry] as const),
    ),
  );
