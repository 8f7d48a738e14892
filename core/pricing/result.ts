import type { IsoDate } from '../time/date.ts';

export const METHODS = ['replication', 'carr-lee', 'lognormal', 'model'] as const;
export type Method = (typeof METHODS)[number];

/** In the trade's currency: per point of spot, volatility point, calendar day and percentage point. */
export interface Greeks {
  delta: number;
  gamma: number;
  vega: number;
  theta: number;
  rho: number;
}

/** One line of the working, from which a reader can redo the price by hand. */
export interface Step {
  /** Stable, for programs. */
  name: string;
  /** For people. */
  label: string;
  value: number | string;
  unit?: string;
}

export interface Valuation {
  id: string;
  product: string;
  method: Method;
  currency: string;
  presentValue: number;
  fairStrike?: number;
  /** Of a simulated `fairStrike` where there is one, otherwise of `presentValue`. */
  standardError?: number;
  realisedVol?: number;
  payoff?: number;
  exerciseDate?: IsoDate;
  /** What the cap adds to `presentValue`: negative for a long. */
  capValue?: number;
  greeks?: Greeks;
  /** The present value under each shift that was asked for. */
  scenarios?: number[];
  explain: Step[];
  warnings: string[];
}

export interface RefusedTrade {
  id: string;
  error: string;
  field?: string;
}

export type PriceResult = Valuation | RefusedTrade;
