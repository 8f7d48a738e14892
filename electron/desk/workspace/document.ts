import * as z from 'zod';
import { digestOf } from '../digest.ts';
import { firstFault } from '../faults.ts';
import type { Collection, Stored } from './collection.ts';
import { readableJson } from './readable-json.ts';

export interface Document<Value> extends Stored<Value> {
  /** Rises with each new document, so that a list keeps the order in which it was made. */
  readonly order: number;
}

const header = z.object({ format: z.string(), version: z.int().positive() });
const body = z.object({ id: z.string().min(1), savedAt: z.string(), order: z.number(), value: z.unknown() });

export type Reading<Value> =
  { readonly document: Document<Value> } | { readonly fault: 'damaged' | 'newer'; readonly reason: string };

export const formatOf = ({ name }: Collection): string => `voldesk/${name}`;

/** Any id makes a name that is safe on every system, and ids that differ only in case make different ones. */
export function fileNameOf(id: string): string {
  const readable = id.toLowerCase().replace(/[^a-z0-9]+/g, '-');
  return `${readable.slice(0, 40)}-${digestOf(id).slice(0, 12)}.json`;
}

export function toStored<Value>(
  kind: Collection<Value>,
  { id, savedAt, order, value }: Document<Value>,
): object {
  return { format: formatOf(kind), version: kind.version, id, savedAt, order, value };
}

export const documentText = <Value>(kind: Collection<Value>, document: Document<Value>): string =>
  `${readableJson(toStored(kind, document))}\n`;

function migrate(kind: Collection, from: number, value: unknown): unknown {
  if (from === kind.version) return value;
  const step = kind.migrations?.[from];
  if (!step) throw new Error(`no migration leads on from format version ${from}`);
  return migrate(kind, from + 1, step(value));
}

/** Checks a stored document and brings it to the present version. */
export function fromStored<Value>(kind: Collection<Value>, stored: unknown): Reading<Value> {
  try {
    const { format, version } = header.parse(stored);
    if (format !== formatOf(kind)) return { fault: 'damaged', reason: `it is not a ${kind.noun}` };
    if (version > kind.version) {
      return {
        fault: 'newer',
        reason: `format version ${version}; this release reads up to ${kind.version}`,
      };
    }
    const { value, ...rest } = body.parse(stored);
    return { document: { ...rest, value: kind.schema.parse(migrate(kind, version, value)) } };
  } catch (error) {
    const reason = error instanceof z.ZodError ? firstFault(error).text : (error as Error).message;
    return { fault: 'damaged', reason };
  }
}

export function readDocument<Value>(kind: Collection<Value>, text: string): Reading<Value> {
  try {
    // Some Windows editors add a byte-order mark.
    return fromStored(kind, JSON.parse(text.replace(/^\uFEFF/, '')));
  } catch {
    return { fault: 'damaged', reason: 'it is not whole JSON' };
  }
}
