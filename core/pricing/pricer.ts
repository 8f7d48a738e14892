import type { Market } from '../market/market.ts';
import type { Contract } from '../products/contract.ts';
import type { RealisedLeg } from '../products/realised.ts';
import type { Method, Step, Valuation } from './result.ts';

export type MarketMethod = Exclude<Method, 'model'>;

/** Collects the working of one price, and what its reader should know. */
export class Working {
  readonly steps: Step[] = [];
  /** The steps that stand beside the price and do not enter it. */
  readonly comparisons: Step[] = [];
  readonly warnings: string[] = [];

  step(name: string, label: string, value: number | string, unit?: string): void {
    this.steps.push({ name, label, value, unit });
  }

  compare(name: string, label: string, value: number | string, unit?: string): void {
    this.comparisons.push({ name, label, value, unit });
  }

  warn(sentence: string): void {
    this.warnings.push(sentence);
  }
}

/** A live contract in one state of the market. */
export interface Setting {
  readonly contract: Contract;
  readonly market: Market;
  /** The market before any shift. */
  readonly base: Market;
  readonly method: MarketMethod;
  readonly beta: number;
  /** Absent under a shift, where only the present value is wanted. */
  readonly working?: Working;
}

export type Estimate = Pick<Valuation, 'presentValue' | 'fairStrike' | 'capValue' | 'exerciseDate'>;

export type Pricer<T> = (trade: T, setting: Setting) => Estimate;

export const VOL_POINTS = 'vol points';
export const VAR_POINTS = 'variance points';
export const INDEX_POINTS = 'index points';

export function legOf({ leg }: Contract): RealisedLeg {
  if (!leg) throw new Error('The contract accrues no variance.');
  return leg;
}

export function discountOf({ contract, market, working }: Setting): number {
  const { date, years } = contract.payment;
  const discount = years > 0 ? market.discount(years) : 1;
  working?.step('paymentDate', 'Payment date', date);
  working?.step('discountFactor', 'Discount factor', discount);
  return discount;
}

export const percent = (share: number): string => `${(100 * share).toFixed(share < 0.1 ? 1 : 0)}%`;
