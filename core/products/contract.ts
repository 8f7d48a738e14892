import type { IsoDate } from '../time/date.ts';
import type { Accrual } from './accrual.ts';
import type { RealisedLeg } from './realised.ts';

/** One simulated future, sampled at a contract's own `times`. The caller owns and reuses the buffers. */
export interface Path {
  /** Spot now. The move to it from the last fixing accrues. */
  spot: number;
  /** Spot at each time. A timer accepts fewer levels than times, and ends at the last one given. */
  levels: Float64Array;
  /** Quadratic variation of ln S since the time before, or since now. Read only if `continuous`. */
  variances: Float64Array;
  /** Annualised decimal variance over the contract's `window`, seen at its start: (VIX / 100)² for the VIX. */
  forwardVariance: number;
}

/** What a path comes to, before the strike and the notional. */
export interface Outcome {
  /**
   * Realised or forward variance in variance points; the VIX in points; a level for European and timer
   * options; otherwise the amount per unit.
   */
  floating: number;
  /** What multiplies a variance strike: the share of days in range for a conditional swap, otherwise 1. */
  weight: number;
  /** The index in `times` of the fixing that ends the contract. Only a timer ends before the last. */
  step: number;
}

/** A forward variance that a contract observes at `from`, in years from now. */
export interface Window {
  /** The VIX is the log contract; a swap is quadratic variation. They differ under jumps. */
  readonly kind: 'vix' | 'swap';
  readonly from: number;
  readonly to: number;
}

export interface Payment {
  readonly date: IsoDate;
  /** From now, never negative; 0 for a margined future, which is not discounted. */
  readonly years: number;
  /** True once the date has passed. */
  readonly paid: boolean;
}

/** The dates on which a trade takes a level, and the levels known so far. */
export interface Resets {
  readonly dates: readonly IsoDate[];
  readonly levels: readonly number[];
  /** Years to each date that has no level yet. */
  readonly times: readonly number[];
}

/** A trade resolved against calendars and past closes. One payoff settles real and simulated paths. */
export interface Contract {
  /** The fixings still to come, in years from now, rising and positive. Built on first use. */
  times(): readonly number[];
  /** Whether `observe` reads quadratic variation. */
  readonly continuous?: boolean;
  readonly window?: Window;
  /** Continues from the past fixings along a path, and writes the result. Allocates nothing. */
  observe(path: Path, outcome: Outcome): void;
  /** Where `observe` accrues the `leg`: its last part, from the sums at the end of the path. */
  readonly conclude?: (state: Accrual, outcome: Outcome) => void;
  /**
   * The signed amount in currency. With another `strike`, in volatility points, the notional stays and a
   * cap moves, so the fair strike is the root of its expectation.
   */
  readonly payoff: (floating: number, weight: number, strike?: number) => number;
  /** For swaps and futures, which have a fair strike: the power of the strike that `floating` is set against. */
  readonly strikePower?: 1 | 2;
  /** The payment of a contract that runs to its last fixing. */
  readonly payment: Payment;
  /** Timers: the years to payment after exercise at a step, and the summed squared returns still to spend. */
  readonly timer?: {
    paymentYears(step: number): number;
    readonly lagYears: number;
    readonly budgetLeft: number;
  };
  /** For the products that compare levels from one reset to the next. */
  readonly resets?: Resets;
  /** Present once no fixing is left to come. */
  readonly settled?: { readonly floating: number; readonly weight: number; readonly exerciseDate?: IsoDate };
  /** The terms and the state of realised variance, for the products that accrue it. */
  readonly leg?: RealisedLeg;
  readonly warnings: readonly string[];
}

/** The path of a contract that has no fixing left. */
export const NO_FUTURE: Path = {
  spot: 0,
  levels: new Float64Array(0),
  variances: new Float64Array(0),
  forwardVariance: 0,
};

export const newOutcome = (): Outcome => ({ floating: 0, weight: 1, step: 0 });

/** Settles a contract with the payoff that simulation uses. */
export function settle(contract: Contract): Contract {
  const outcome = newOutcome();
  contract.observe(NO_FUTURE, outcome);
  return { ...contract, settled: { floating: outcome.floating, weight: outcome.weight } };
}
