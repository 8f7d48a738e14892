/** The trading days between one rebalancing and the next, for each hedge that is simulated. */
export const REBALANCING_DAYS = [1, 2, 5, 10, 21] as const;

/** One simulated path, from day 0: ln(F / F₀), and the variance rate at each close. */
export interface DailyPath {
  readonly logLevels: Float64Array;
  readonly variances: Float64Array;
}

/** What a long position and its hedges came to on one path, as a share of the unit. */
export interface HedgedPath {
  readonly payoff: number;
  /** The payoff less the price, plus the hedge's profit, for each of `REBALANCING_DAYS`. */
  readonly errors: readonly number[];
  /** Of the daily hedge's error, in the order of the hedger's `parts`. */
  readonly parts: readonly number[];
  /** True where the path ended before the contract did. */
  readonly unfinished?: boolean;
}

export interface Hedger {
  /** How many days a path needs. */
  readonly days: number;
  readonly price: number;
  readonly parts: readonly string[];
  hedge(path: DailyPath): HedgedPath;
}
