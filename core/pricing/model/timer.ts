import { BLOCK_PATHS, type Model } from '../../models/model.ts';
import { black } from '../../numerics/black.ts';
import { interpolate } from '../../numerics/search.ts';
import type { Contract } from '../../products/contract.ts';
import { signOf } from '../../products/terms.ts';
import { budgetOf, type TimerOption } from '../../products/timer.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Fixings, Stage } from './fixings.ts';
import type { Outcomes } from './outcomes.ts';
import { columnOf, type Table } from './table.ts';

/** About 1% of a block. */
const SLOW_RANK = 2;
const LONGEST_YEARS = 64;

/**
 * The time by which 99% of sums of squared returns, `period` apart, reach what their mean reaches in `years`.
 * It solves t − 2a√t = years, where 2a√t is 2.33 deviations of the sum, with weekends' longer returns.
 */
function withSampling(years: number, period: number): number {
  const a = 1.9 * Math.sqrt(period);
  return (a + Math.sqrt(a * a + years)) ** 2;
}

/** The years in which all but the quietest paths accrue a variation, from returns `period` years apart. */
export type SlowYears = (variation: number, period?: number) => number;

/**
 * A timer's paths stop after these years, since its schedule may run many times as long. A path is slow
 * because its volatility is low, or because its few returns happen to be small.
 */
export function slowYears(model: Model): SlowYears {
  const curves = new Map<number, SlowYears>();
  function curveTo(horizon: number): SlowYears {
    const times = Float64Array.from({ length: 32 }, (_, i) => horizon * 2 ** ((i - 31) / 4));
    const { variation } = model.paths({
      times,
      vixTimes: [],
      forwardWindows: [],
      seed: model.weighting?.seed ?? 0,
    })(0);
    const sorted = Array.from(times, (_, i) => columnOf(variation, i).slice().sort());
    const [slow, usual] = [SLOW_RANK, BLOCK_PATHS / 2].map((rank) => sorted.map((column) => column[rank]));
    return (wanted, period = 0) =>
      wanted < slow[31]
        ? Math.max(interpolate(slow, times, wanted), withSampling(interpolate(usual, times, wanted), period))
        : Infinity;
  }
  return (variation, period) => {
    for (let horizon = 1; horizon <= LONGEST_YEARS; horizon *= 4) {
      const curve = curves.get(horizon) ?? curveTo(horizon);
      curves.set(horizon, curve);
      const years = curve(variation, period);
      if (years < Infinity) return years;
    }
    return Infinity;
  };
}

/**
 * The squares at which a path stops. Continuous observation is simulated by the day, which would
 * overspend by half a day's variation on average, so that much is taken off.
 */
export function stoppingBudget(timer: TimerOption, contract: Contract, { expected, request }: Stage): number {
  const budget = budgetOf(timer);
  if (!contract.continuous || !expected) return budget;
  const left = contract.timer?.budgetLeft ?? budget;
  const reached = expected.findIndex((variation) => variation >= left);
  const column = reached < 0 ? expected.length - 1 : reached;
  return budget - Math.min(expected[column] / request.times[column] / DAYS_PER_YEAR, left) / 2;
}

export interface TimerColumns {
  readonly value: Float64Array;
  readonly years?: Float64Array;
  readonly unfinished?: Float64Array;
  /** By how much the summed squared returns pass the budget. */
  readonly overshoot?: Float64Array;
}

/**
 * Discounts each path from its own exercise. A path that ends with budget and time left takes Black's
 * value on that budget, which is exact without rates and jumps, at the pace that the path has kept.
 */
export function timerValues(
  timer: TimerOption,
  contract: Contract,
  stage: Stage,
  { times, columns }: Fixings,
  budget: number,
): (table: Table, outcomes: Outcomes, out: TimerColumns) => void {
  const { market } = stage.world;
  const schedule = contract.times();
  const end = times.at(-1) ?? 0;
  const room = timer.maturity === undefined ? LONGEST_YEARS : schedule[schedule.length - 1] - end;
  const lag = (contract.timer?.paymentYears(0) ?? 0) - schedule[0];
  const discounts = times.map((years, i) =>
    lag > 1e-9 ? market.discount(years + lag) : stage.discounts[columns[i]],
  );
  const size = signOf(timer) * (timer.quantity ?? 1);

  return ({ accrual, variation }, { floating, step }, { value, years, unfinished, overshoot }) => {
    for (let p = 0; p < BLOCK_PATHS; p++) {
      const left = budget - accrual.squares[p];
      const isOpen = left >= 0 && room > 0;
      let exercise = times[step[p]] ?? 0;
      if (isOpen) {
        const pace =
          end > 0 ? variation[columns[columns.length - 1] * BLOCK_PATHS + p] / end : left / timer.horizon;
        const more = pace > 0 ? Math.min(left / pace, room) : room;
        exercise = end + more;
        const forward = (floating[p] * market.forward(exercise)) / market.forward(end);
        value[p] =
          size *
          black(timer.type, forward, timer.strike, Math.sqrt(pace * more)) *
          market.discount(exercise + lag);
      } else {
        value[p] = contract.payoff(floating[p], 1) * (discounts[step[p]] ?? 1);
      }
      if (years) years[p] = exercise;
      if (unfinished) unfinished[p] = Number(isOpen);
      if (overshoot) overshoot[p] = Math.max(-left, 0);
    }
  };
}
