import type { IsoDate } from '../time/date.ts';
import type { Settlement } from '../time/moment.ts';
import type { Step } from './result.ts';

/** One line of an order list. A positive quantity buys. */
export interface HedgeOrder {
  readonly instrument: 'call' | 'put' | 'vix-future';
  readonly underlying: string;
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
  readonly strike?: number;
  /** Whole contracts. */
  readonly contracts: number;
  /** Per unit of the index: the ask for a purchase and the bid for a sale. */
  readonly price: number;
  readonly cost: number;
}

export interface Hedge {
  readonly orders: readonly HedgeOrder[];
  /** Units of the index in one option contract. */
  readonly multiplier: number;
  /** Crossing the spread, and at mid. */
  readonly cost: number;
  readonly midCost: number;
  /** Sentences: how the hedge is run, and where it falls short. */
  readonly notes: readonly string[];
}

export interface Fixing {
  readonly date: IsoDate;
  /** The rest is absent until the date has fixed. */
  readonly level?: number;
  /** In percent, from the fixing before. */
  readonly move?: number;
  /** For corridors: whether the return added variance. */
  readonly counted?: boolean;
  /** In points, annualised over the returns so far. */
  readonly realisedVol?: number;
}

export interface Series {
  readonly name: string;
  readonly kind: 'line' | 'bar' | 'area';
  /** On a date axis x is a day number: see `fromDayNumber`. */
  readonly points: readonly { readonly x: number; readonly y: number }[];
}

/** A chart that explains a product, ready to draw. Labels carry their units. */
export interface Chart {
  readonly id: 'payoff' | 'weights' | 'path' | 'budget' | 'law' | 'local-variance';
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  readonly xIsDate?: boolean;
  readonly series: readonly Series[];
  /** Reference lines: a strike, a barrier, a cap. */
  readonly marks: readonly { readonly axis: 'x' | 'y'; readonly value: number; readonly label: string }[];
}

/** What the Pricer shows beside a price. All of it comes from the market alone. */
export interface Details {
  /** What the quotes' spreads imply: a strike in points, or a present value for an option. */
  readonly quote?: { readonly of: 'fairStrike' | 'presentValue'; readonly bid: number; readonly ask: number };
  /** The share of the variance to come that rests on strikes or dates beyond the quotes, from 0 to 1. */
  readonly extrapolatedShare?: number;
  readonly hedge?: Hedge;
  /** The whole schedule, past and future. Empty for a product with one fixing. */
  readonly fixings: readonly Fixing[];
  readonly charts: readonly Chart[];
  /** Approximations, bounds and sampling effects, to show side by side. */
  readonly comparisons: readonly Step[];
}
