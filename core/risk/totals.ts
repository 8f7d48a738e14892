import type { Greeks } from '../pricing/result.ts';

interface Row {
  readonly currency: string;
  readonly underlying: string;
  readonly presentValue?: number;
  readonly greeks?: Greeks;
}

/** Sums within one currency. */
export interface Total extends Pick<Greeks, 'vega' | 'theta' | 'rho'> {
  readonly currency: string;
  /** Those of the priced trades. */
  readonly underlyings: string[];
  readonly priced: number;
  /** Trades that could not be priced, and are in no sum. */
  readonly leftOut: number;
  readonly presentValue: number;
  /** A point of one index is not a point of another, so these are absent over several underlyings. */
  readonly delta?: number;
  readonly gamma?: number;
}

/** The rows of each key, in the order of the keys. */
export function grouped<T>(rows: readonly T[], keyOf: (row: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key) ?? [];
    group.push(row);
    groups.set(key, group);
  }
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

export const totalsOf = (rows: readonly Row[]): Total[] =>
  grouped(rows, (row) => row.currency).map(([currency, all]) => {
    const priced = all.filter((row) => row.presentValue !== undefined);
    const underlyings = [...new Set(priced.map((row) => row.underlying))].sort();
    const sum = (greek: keyof Greeks): number =>
      priced.reduce((total, row) => total + (row.greeks?.[greek] ?? 0), 0);
    return {
      currency,
      underlyings,
      priced: priced.length,
      leftOut: all.length - priced.length,
      presentValue: priced.reduce((total, row) => total + (row.presentValue ?? 0), 0),
      ...(underlyings.length === 1 && { delta: sum('delta'), gamma: sum('gamma') }),
      vega: sum('vega'),
      theta: sum('theta'),
      rho: sum('rho'),
    };
  });
