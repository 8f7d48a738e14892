import type { MarketData } from '#core/market/data.ts';

/** Snapshots that a thread keeps, with their fitted markets. */
const KEPT = 4;

/** An input whose market snapshots are replaced by keys. */
export interface Packed {
  readonly rest: unknown;
  readonly fields: readonly (readonly [field: string, key: number])[];
  readonly fresh: readonly (readonly [key: number, data: MarketData])[];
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

  /** If `post` throws, the other end has seen nothing, and nothing is recorded. */
  send(input: unknown, post: (packed: Packed) => void): void {
    const held = new Map(this.held);
    const fresh: [number, MarketData][] = [];
    const fields = snapshotsOf(input).map(([field, data]) => {
      const key = held.get(data) ?? (this.lastKey += 1);
      if (!held.delete(data)) fresh.push([key, data]);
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
    for (const [key, data] of fresh) this.held.set(key, data);
    for (const key of this.held.keys()) if (!kept.includes(key)) this.held.delete(key);
    if (fields.length === 0) return rest;
    return {
      ...(rest as object),
      ...Object.fromEntries(fields.map(([field, key]) => [field, this.held.get(key)])),
    };
  }
}
