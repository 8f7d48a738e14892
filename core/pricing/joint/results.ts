import type { IsoDate } from '../../time/date.ts';

/** One quoted instrument of the joint fit. */
export interface HedgeLeg {
  readonly underlying: string;
  readonly expiry: IsoDate;
  readonly instrument: 'call' | 'put' | 'future';
  /** Absent for a future. */
  readonly strike?: number;
  /** The trade's gain, in its currency, when this instrument's price rises by one point and the others stay. */
  readonly sensitivity: number;
  /** Contracts to trade against it, an index future counted at 100 a point; negative is a sale. */
  readonly contracts: number;
}

export interface JointHedge {
  readonly legs: readonly HedgeLeg[];
  /** The most of the payoff's variance that these instruments remove with no trading, from 0 to 1. */
  readonly removedByLegs: number;
  /** What the legs remove when the index is also traded, as a delta hedge is. */
  readonly removedWithTrading: number;
  readonly warnings: readonly string[];
}

/** One trade on the same fit solved again with other seeds: the honest error of an exotic. */
export interface SeedSpread {
  readonly seeds: readonly {
    readonly seed: number;
    readonly presentValue: number;
    readonly fairStrike?: number;
  }[];
  /** Highest less lowest. */
  readonly valueRange: number;
  readonly strikeRange?: number;
  readonly warnings: readonly string[];
}
