import type * as z from 'zod';

/** A kind of stored document. Each is a JSON file in the workspace's folder of this name. */
export interface Collection<Value = unknown> {
  readonly name: string;
  /** What to call one of them in a message. */
  readonly noun: string;
  /** Raised, with a migration, whenever a document written before would no longer pass the schema. */
  readonly version: number;
  readonly schema: z.ZodType<Value>;
  /** Entry n turns the value of a version n document into version n + 1. */
  readonly migrations?: Readonly<Record<number, (value: unknown) => unknown>>;
}

export const collection = <Value>(definition: Collection<Value>): Collection<Value> => definition;

export interface Stored<Value> {
  readonly id: string;
  /** An ISO timestamp in UTC. */
  readonly savedAt: string;
  /** Shared with every other reader: make a new value, never change this one. */
  readonly value: Value;
}
