import * as z from 'zod';
import { firstFault } from '../faults.ts';
import type { Collection, Stored } from './collection.ts';
import { digestOf } from './disk.ts';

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

const isNested = (value: unknown): value is object =>
  typeof value === 'object' &&
  value !== null &&
  (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype);

function isRow(item: unknown): boolean {
  if (!isNested(item)) return false;
  for (const field in item) if (isNested((item as Record<string, unknown>)[field])) return false;
  return true;
}

/** A table's rows from one call, which is twice as fast. Undefined where a text inside looks like a seam. */
function rowLines(items: unknown[], between: string): string | undefined {
  if (!isRow(items[0]) || !items.every((item) => isNested(item) && !Array.isArray(item))) return undefined;
  const rows = JSON.stringify(items).slice(1, -1).split('},{');
  return rows.length === items.length ? rows.join(`}${between}{`) : undefined;
}

/** JSON with a line for each field and for each row of a table, so that a quote reads as one line. */
function readable(value: unknown, indent: string): string {
  if (!isNested(value)) return JSON.stringify(value) ?? 'null';
  const inner = `${indent}\t`;
  const between = `,\n${inner}`;
  // Unlike `join`, this does not copy a long table again at each level around it.
  const joined = (lines: string[]): string => lines.reduce((text, line) => text + between + line);
  if (!Array.isArray(value)) {
    const lines = Object.entries(value)
      .filter(([, field]) => field !== undefined)
      .map(([name, field]) => `${JSON.stringify(name)}: ${readable(field, inner)}`);
    return lines.length === 0 ? '{}' : `{\n${inner}${joined(lines)}\n${indent}}`;
  }
  if (!value.some(isNested)) return JSON.stringify(value);
  const lines =
    rowLines(value, between) ??
    joined(Array.from(value, (item) => (isRow(item) ? JSON.stringify(item) : readable(item, inner))));
  return `[\n${inner}${lines}\n${indent}]`;
}

export const documentText = <Value>(kind: Collection<Value>, document: Document<Value>): string =>
  `${readable(toStored(kind, document), '')}\n`;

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
