import type { IsoDate } from '../time/date.ts';
import type { Moment, Settlement } from '../time/moment.ts';
import type { Closes, MarketData } from './data.ts';

/** The law of one underlying at one date, on a unit forward. `k` is ln(strike / forward). */
export interface Smile {
  readonly years: number;
  /** Undiscounted price over the forward: the put where k < 0, otherwise the call. */
  outOfTheMoney(k: number): number;
  /** Black volatility, as a decimal. */
  vol(k: number): number;
  /** The probability of ending at or below k. */
  cumulative(k: number): number;
  /** The density in k. */
  density(k: number): number;
  /** The span of k that quotes support. Beyond it the wing rule speaks. */
  readonly quotedRange: readonly [number, number];
}

/** Smiles at every time, free of butterfly and calendar arbitrage. */
export interface Surface {
  /** `settlement` tells AM from PM options where whole days give them one time; by default PM. */
  smile(years: number, settlement?: Settlement): Smile;
  /**
   * The log contract −2 E ln(S / F): total variance, not annualised. Cheap at any time. It follows
   * the desk's variance swap marks where there are any.
   */
  logContract(years: number, settlement?: Settlement): number;
  /** The log contract of the smiles alone, whatever the marks. */
  strip(years: number, settlement?: Settlement): number;
  /** Times of the fitted expiries, rising. Empty for a flat volatility. */
  readonly nodes: readonly number[];
}

/** A two-sided, out-of-the-money quote that passed cleaning. Prices are undiscounted, in index points. */
export interface CleanQuote {
  readonly strike: number;
  readonly type: 'call' | 'put';
  readonly bid: number;
  readonly ask: number;
  /** Decimals, over the slice's `years`. */
  readonly bidVol: number;
  readonly askVol: number;
}

/** One listed expiry, with its quotes by rising strike. */
export interface Slice {
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
  readonly years: number;
  readonly forward: number;
  readonly discount: number;
  readonly quotes: readonly CleanQuote[];
}

export interface VixMarket {
  /** Futures in points, from marks or from parity on VIX options. */
  readonly futures: ReadonlyMap<IsoDate, number>;
  readonly slices: readonly Slice[];
  /** The fitted smile of a listed expiry, on its own future. */
  smile(expiry: IsoDate): Smile | undefined;
}

/**
 * What pricing sees of one underlying. Parts are built on first use, and a part that the files
 * cannot give throws a Refusal that says what to load.
 */
export interface Market extends Moment {
  readonly underlying: string;
  /** The snapshot as loaded: a shift does not change it. */
  readonly data: MarketData;
  spot(): number;
  forward(years: number): number;
  discount(years: number): number;
  slices(): readonly Slice[];
  surface(): Surface;
  vix(): VixMarket;
  /** Closes up to the valuation date, by default of this underlying. */
  closes(symbol?: string): Closes | undefined;
  /** The market of another underlying in the same snapshot. */
  of(underlying: string): Market;
  /** What a reader of any price from this market should know. */
  warnings(): readonly string[];
}

/** A move of the market, for Greeks and scenarios. */
export interface MarketShift {
  /** Relative: 0.01 is up one percent. */
  readonly spot?: number;
  /** Volatility points added to every option, or to each by its time and log-moneyness. VIX futures move as much. */
  readonly vol?: number | ((years: number, k: number) => number);
  /** Added to every zero rate, as a decimal. */
  readonly rate?: number;
  /** Calendar days that pass with spot and the smiles of each expiry date unchanged. */
  readonly days?: number;
  /** What stays fixed when spot moves; by default the volatility of each strike. */
  readonly sticky?: 'strike' | 'delta';
}
