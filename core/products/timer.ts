import * as z from 'zod';
import { once } from '../market/lazy.ts';
import { intrinsic } from '../numerics/black.ts';
import { clamp } from '../numerics/search.ts';
import { addDays, type IsoDate } from '../time/date.ts';
import { DAYS_PER_YEAR, TRADING_DAYS_PER_YEAR } from '../time/moment.ts';
import { fromPoints } from '../units.ts';
import { type Accrual, newAccrual } from './accrual.ts';
import type { Contract, Outcome } from './contract.ts';
import { accrueAlong } from './realised-path.ts';
import { resolveLeg } from './realised.ts';
import {
  amount,
  checkDates,
  commonTerms,
  date,
  fault,
  optionType,
  realisedTerms,
  signOf,
  strikeLevel,
  volatility,
} from './terms.ts';
import { paymentAfter, type Timeline } from './timeline.ts';

export const timerOption = z
  .strictObject({
    product: z.literal('timer-option'),
    ...commonTerms,
    ...realisedTerms,
    /** The last date, if there is one. */
    maturity: date.optional(),
    type: optionType,
    strike: strikeLevel,
    quantity: amount.optional(),
    budgetVol: volatility,
    /** In years. */
    horizon: z.number().min(1e-4).max(50),
  })
  .superRefine(checkDates)
  .superRefine(({ meanAdjusted }, context) => {
    if (meanAdjusted) fault(context, 'meanAdjusted', 'does not apply to a timer, which sums squared returns');
  });
export type TimerOption = z.infer<typeof timerOption>;

/** The summed squared returns at which a timer is exercised. */
export const budgetOf = (timer: TimerOption): number => fromPoints(timer.budgetVol) ** 2 * timer.horizon;

/** A timer without a last date is scheduled until even this volatility would have spent its budget. */
const QUIETEST_VOL = 0.06;
const LONGEST_YEARS = 50;

function farDate(timer: TimerOption, today: IsoDate): IsoDate {
  const years = clamp(budgetOf(timer) / QUIETEST_VOL ** 2, 2, LONGEST_YEARS);
  const from = timer.start !== undefined && timer.start > today ? timer.start : today;
  return addDays(from, Math.ceil(years * DAYS_PER_YEAR));
}

function conclude(state: Accrual, outcome: Outcome): void {
  outcome.floating = state.last;
  outcome.weight = 1;
}

export function resolveTimerOption(timer: TimerOption, line: Timeline): Contract {
  const budget = budgetOf(timer);
  const terms = {
    ...timer,
    maturity: timer.maturity ?? farDate(timer, line.base.date),
    expectedN: undefined,
  };
  const leg = resolveLeg(terms, line, undefined, budget);
  const budgetLeft = budget - (leg.accrued?.squares ?? 0);
  const ended = budgetLeft < 0 || leg.returnsLeft === 0;
  const lastDate = leg.dates[ended ? leg.returnsSeen : leg.dates.length - 1];
  const size = signOf(timer) * (timer.quantity ?? 1);
  const state = newAccrual(0);
  // A lag of business days is taken at its average length, since the exercise date is not yet known.
  const lagYears =
    (timer.settlementLag ?? 0) / (timer.calendar === 'none' ? DAYS_PER_YEAR : TRADING_DAYS_PER_YEAR);
  const times = once(() => (ended ? [] : leg.times()));
  return {
    times,
    continuous: leg.continuous,
    observe(path, outcome) {
      outcome.step = accrueAlong(leg, path, state, budget);
      conclude(state, outcome);
    },
    conclude,
    payoff: (level) => size * intrinsic(timer.type, level, timer.strike),
    payment: paymentAfter(timer, lastDate, ended ? 0 : leg.endYears, line),
    timer: { paymentYears: (step) => times()[step] + lagYears, lagYears, budgetLeft },
    settled: ended ? { floating: leg.levels[leg.returnsSeen], weight: 1, exerciseDate: lastDate } : undefined,
    leg,
    warnings: line.warnings,
  };
}
