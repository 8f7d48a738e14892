import { accrueReturn, newAccrual } from '../../products/accrual.ts';
import type { Contract, Resets } from '../../products/contract.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { Trade } from '../../products/trade.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import type { Fixing } from '../details.ts';

function plainFixings({ dates, levels }: Pick<Resets, 'dates' | 'levels'>): Fixing[] {
  return dates.map((date, i) => {
    if (i >= levels.length) return { date };
    return { date, level: levels[i], move: i === 0 ? undefined : 100 * (levels[i] / levels[i - 1] - 1) };
  });
}

function legFixings(leg: RealisedLeg): Fixing[] {
  const { dates, levels, rule, runningSquares } = leg;
  const hasBarrier = rule.lower > 0 || rule.upper < Infinity;
  return plainFixings(leg).map((fixing, i) => {
    if (i === 0 || i >= levels.length) return fixing;
    const previous = i === 1 ? (leg.accrued?.first ?? levels[0]) : levels[i - 1];
    const state = newAccrual(previous);
    accrueReturn(state, rule, levels[i], 1);
    const years = leg.continuous ? daysBetween(dates[0], dates[i]) / DAYS_PER_YEAR : i / leg.annualisation;
    return {
      ...fixing,
      counted: hasBarrier ? state.inRange > 0 || state.squares > 0 : undefined,
      realisedVol: i === leg.returnsSeen ? leg.realisedVol : toPoints(Math.sqrt(runningSquares[i] / years)),
    };
  });
}

/** A timer's schedule is shown up to its exercise, which is `exerciseDate` as far as is known. */
export function fixingsOf(trade: Trade, { leg, resets }: Contract, exerciseDate?: IsoDate): Fixing[] {
  if (resets) return plainFixings(resets);
  if (!leg) return [];
  const fixings = legFixings(leg);
  if (trade.product !== 'timer-option') return fixings;
  const last = exerciseDate ?? trade.maturity;
  return fixings.filter(({ date, level }) => level !== undefined || (last !== undefined && date <= last));
}
