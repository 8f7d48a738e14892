import type { MarketData } from '#core/market/data.ts';
import { type QuotePatch, withQuotes } from '#core/market/edit.ts';

/** Snapshots that a thread keeps, with their fitted markets. */
const KEPT = 4;

/** A snapshot that the other end can make from one that it holds. */
interface Patched {
  readonly base: number;
  readonly patch: QuotePatch;
}

const origins = new WeakMap<MarketData, { base: WeakRef<MarketData>; patch: QuotePatch }>();

/** Says that a snapshot is another with some quotes replaced, so that only those need cross to a thread. */
export function notePatch(data: MarketData, base: MarketData, patch: QuotePatch): void {
  origins.set(data, { base: new WeakRef(base), patch });
}

/** An input whose market snapshots are replaced by keys. */
export interface Packed {
  readonly rest: unknown;
  readonly fields: readonly (readonly [field: string, key: number])[];
  readonly fresh: readonly (readonly [key: number, data: MarketData | Patched])[];
  readonly kept: readonly number[];
}

const isSnapshot = (value: unknown): value is MarketData =>
  typeof value === 'object' &&
  value !== null &&
  'chains' in value &&
  'sources' in value &&
  'synthetic' in value;

function snapshotsOf(input: unknown): [string, MarketData][] {
  if (typeof input !== 'object' || input === null || Object.getPrototypeOf(input) !== Object.prototype)
    return [];
  return Object.entries(input).filter((entry): entry is [string, MarketData] => isSnapshot(entry[1]));
}

/** The sending end of a channel. It knows which snapshots the other end holds, and copies each only once. */
export class Packer {
  /** Least recently used first. */
  private held = new Map<MarketData, number>();
  private lastKey = 0;

  holdsAllOf(input: unknown): boolean {
    return snapshotsOf(input).every(([, data]) => this.held.has(data));
  }

  private shortest(data: MarketData): MarketData | Patched {
    const origin = origins.get(data);
    const before = origin?.base.deref();
    const base = before && this.held.get(before);
    return origin && base !== undefined ? { base, patch: origin.patch } : data;
  }

  /** If `post` throws, the other end has seen nothing, and nothing is recorded. */
  send(input: unknown, post: (packed: Packed) => void): void {
    const held = new Map(this.held);
    const fresh: [number, MarketData | Patched][] = [];
    const fields = snapshotsOf(input).map(([field, data]) => {
      const key = held.get(data) ?? (this.lastKey += 1);
      if (!held.delete(data)) fresh.push([key, this.shortest(data)]);
      held.set(data, key);
      return [field, key] as const;
    });
    const kept = new Map([...held].slice(-Math.max(KEPT, fields.length)));
    const rest = fields.length > 0 ? { ...(input as object), ...Object.fromEntries(fields) } : input;
    post({ rest, fields, fresh, kept: [...kept.values()] });
    this.held = kept;
  }
}

/** The receiving end, which must see every message in order. */
export class Unpacker {
  private readonly held = new Map<number, MarketData>();

  unpack({ rest, fields, fresh, kept }: Packed): unknown {
    for (const [key, data] of fresh)
      this.held.set(key, 'patch' in data ? withQuotes(this.held.get(data.base)!, data.patch) : data);
    for (const key of this.held.keys()) if (!kept.includes(key)) this.held.delete(key);
    if (fields.length === 0) return rest;
    return {
      ...(rest as object),
      ...Object.fromEntries(fields.map(([field, key]) => [field, this.held.get(key)])),
    };
  }
}
