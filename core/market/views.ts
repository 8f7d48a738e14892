/**
 * What the Market screen and `voldesk fit` show, as plain data. Volatilities are points, rates are
 * decimals, and prices are as quoted (discounted). Null stands where a figure does not exist.
 */
import type { IsoDate } from '../time/date.ts';
import type { Settlement } from '../time/moment.ts';
import type { QuoteStatus } from './quotes/status.ts';

/** Names one listed expiry. The underlying is `VIX` for VIX options. */
export interface ExpiryKey {
  underlying: string;
  expiry: IsoDate;
  settlement: Settlement;
}

export interface ExpirySummary extends ExpiryKey {
  years: number;
  forward: number | null;
  discount: number | null;
  /** Quotes in the file, those in the fit, and those of them priced between bid and ask. */
  listed: number;
  used: number;
  inside: number;
  /** Against the mid. */
  rmse: number | null;
  atmVol: number | null;
  /** Null for VIX options. */
  varianceSwap: number | null;
  /** The share of the strip's variance, from 0 to 1, that lies beyond the quoted strikes. */
  extrapolated: number | null;
}

export interface TermPoint {
  date: IsoDate;
  years: number;
  atmVol: number;
  /** With the desk's marks, where it has any. */
  varianceSwap: number;
  /** From the options alone. */
  strip: number;
  /** The forward variance swap rate from the point before. */
  forwardVol: number;
}

export interface FuturePoint {
  expiry: IsoDate;
  years: number;
  future: number;
  source: 'quote' | 'parity';
  /** The variance swap rate over the future's 30 days, its upper bound. Null without a surface. */
  forwardVol: number | null;
  /** The future less `forwardVol`. */
  basis: number | null;
}

/** Quotes that allow a riskless profit at their bids and asks. */
export interface QuoteArbitrage extends ExpiryKey {
  kind: 'vertical' | 'butterfly' | 'calendar';
  strikes: number[];
  /** In index points. */
  profit: number;
  message: string;
}

export interface MarketOverview {
  underlying: string;
  /** Every symbol in the snapshot that has a chain or marks, VIX apart. */
  underlyings: string[];
  date: IsoDate;
  time: string | null;
  synthetic: boolean;
  spot: number | null;
  /** Why there is no surface, where there is none. */
  noSurface: string | null;
  expiries: ExpirySummary[];
  vixExpiries: ExpirySummary[];
  termStructure: TermPoint[];
  futures: FuturePoint[];
  /** How many quotes the user has changed or excluded. */
  edited: number;
  setAside: { status: QuoteStatus; reason: string; count: number }[];
  arbitrage: QuoteArbitrage[];
  warnings: string[];
}

export interface QuoteCell {
  /** The quote's place in its chain, by which an edit finds it. */
  index: number;
  bid: number | null;
  ask: number | null;
  bidVol: number | null;
  askVol: number | null;
  /** The fitted price, and whether it lies between bid and ask. */
  fit: number | null;
  inside: boolean | null;
  status: QuoteStatus;
  reason: string;
  /** Whether the bid or the ask is the user's and not the file's. */
  edited: boolean;
}

/** A duplicated strike takes a further row. A chain of volatilities fills the out-of-the-money side. */
export interface QuoteGridRow extends ExpiryKey {
  id: string;
  quotedAs: 'prices' | 'vols';
  strike: number;
  fitVol: number | null;
  call: QuoteCell | null;
  put: QuoteCell | null;
}

export interface SmilePoint {
  strike: number;
  /** ln(strike / forward). */
  k: number;
  vol: number;
  sviVol: number | null;
  /** Probability per point of strike. */
  density: number;
  /** Null for VIX options, and where the density is too thin to divide by. */
  localVol: number | null;
  extrapolated: boolean;
}

/** Raw SVI: total variance a + b (rho (k − m) + √((k − m)² + sigma²)). */
export interface SviFit {
  a: number;
  b: number;
  rho: number;
  m: number;
  sigma: number;
  inside: number;
  rmse: number;
}

/** The swap rate as the average of implied variances over d₂ with normal weights. */
export interface WeightedVariance {
  points: { d2: number; strike: number; vol: number; weight: number }[];
  average: number;
  strip: number;
}

export interface ExpiryView {
  summary: ExpirySummary;
  /** Whether an edit's bid and ask are prices or volatility points. */
  quotedAs: 'prices' | 'vols';
  rows: QuoteGridRow[];
  /** The quotes in the fit. */
  quotes: { strike: number; k: number; bidVol: number; askVol: number; fitVol: number; inside: boolean }[];
  curve: SmilePoint[];
  svi: SviFit | null;
  weightedVariance: WeightedVariance | null;
}

/** Matrices are indexed [time][moneyness]. */
export interface SurfaceMap {
  dates: IsoDate[];
  years: number[];
  /** Strike over forward. */
  moneyness: number[];
  vols: number[][];
  localVols: (number | null)[][];
  extrapolated: boolean[][];
}

/** What the smiles say of nonlinear payoffs of variance. */
export interface MarketBounds {
  volatilitySwaps: { date: IsoDate; years: number; volatilitySwap: number | null }[];
  /** The lower bound of each VIX future: the forward volatility swap that the index's options imply. */
  futures: { expiry: IsoDate; lower: number | null }[];
  warnings: string[];
}

export interface VixContribution {
  strike: number;
  type: 'put' | 'call' | 'both';
  mid: number;
  deltaK: number;
  /** ΔK / K² × e^(RT) × mid, as in Cboe's tables. */
  contribution: number;
}

export interface VixTerm {
  expiry: IsoDate;
  settlement: Settlement;
  minutes: number;
  rate: number;
  forward: number;
  k0: number;
  /** Annualised and decimal, as in Cboe's tables. */
  variance: number;
  /** How many strikes count. */
  strikes: number;
  /** The term's share in the interpolation. */
  weight: number;
  contributions: VixContribution[];
}

export interface VixIndex {
  underlying: string;
  date: IsoDate;
  days: number;
  index: number;
  /** The fitted surface's variance swap rate over the same days, before any marks. */
  varianceSwap: number | null;
  terms: VixTerm[];
  warnings: string[];
}
