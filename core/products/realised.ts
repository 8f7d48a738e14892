import { once } from '../market/lazy.ts';
import { Refusal } from '../refusal.ts';
import { dayNumber, daysBetween, type IsoDate } from '../time/date.ts';
import { DAYS_PER_YEAR, yearsUntil } from '../time/moment.ts';
import { VARIANCE_POINTS } from '../units.ts';
import { type Accrual, type AccrualRule, accrueReturn, newAccrual } from './accrual.ts';
import { scheduleOf } from './schedule.ts';
import type { RealisedTerms } from './terms.ts';
import {
  calendarOf,
  checkSpan,
  countFixed,
  findLevels,
  refuseMissing,
  type Timeline,
  warnOfProvisionalClose,
} from './timeline.ts';

/** Realised variance under one set of terms: what has fixed, and what is to come. */
export interface RealisedLeg {
  readonly rule: AccrualRule;
  readonly continuous: boolean;
  readonly meanAdjusted: boolean;
  readonly dates: readonly IsoDate[];
  /** The levels of the dates that have fixed, and the summed squared returns up to each. */
  readonly levels: readonly number[];
  readonly runningSquares: readonly number[];
  /** Undefined until the first level is known. */
  readonly accrued: Accrual | undefined;
  /** Accrual to come runs between these times. `startYears` is 0 once the first level is known. */
  readonly startYears: number;
  readonly endYears: number;
  readonly returnsSeen: number;
  readonly returnsLeft: number;
  /** Returns a year, and what divides the sum; 1 and the year fraction under continuous observation. */
  readonly annualisation: number;
  readonly denominator: number;
  /** Variance points per unit of summed squared returns. */
  readonly scale: number;
  /** What `Accrual.inRange` comes to if every day is in range. */
  readonly span: number;
  /** In points, annualised over the returns seen; at maturity the contract's own figure. */
  readonly realisedVol: number | undefined;
  /** Years to each fixing to come. Until `accrued` is known, the first only sets the starting level. */
  times(): readonly number[];
}

const EVERY_RETURN = { lower: 0, upper: Infinity, test: 'previous', levelWeighted: false } as const;

/** The summed squared returns, less their mean where the terms say so. */
export const adjustedSquares = (state: Accrual, meanAdjusted: boolean): number =>
  meanAdjusted && state.weights > 0
    ? Math.max(state.squares - (state.sum * state.sum) / state.weights, 0)
    : state.squares;

/** Takes the dividends that went ex after `from`, up to `to`, off the previous close. */
function deductDividends(state: Accrual, terms: RealisedTerms, from: IsoDate, to: IsoDate): void {
  for (const exDate in terms.dividends) {
    if (exDate <= from || exDate > to) continue;
    state.last -= terms.dividends[exDate];
    if (state.last <= 0) {
      throw new Refusal(
        `The dividend of ${exDate} exceeds the close before it. Check its amount.`,
        'dividends',
      );
    }
  }
}

function pastLevels(
  terms: RealisedTerms,
  dates: readonly IsoDate[],
  fixed: number,
  line: Timeline,
): number[] {
  const calendar = calendarOf(terms);
  const past = dates.slice(0, fixed);
  // Continuous observation may start or end on a closed day, where the level is the close before.
  for (const end of terms.observation === 'continuous' && fixed > 0 ? [0, fixed - 1] : []) {
    if (past[end] < line.base.date) past[end] = calendar.preceding(past[end]);
  }
  const levels = findLevels(past, line);
  if (terms.initialLevel !== undefined && fixed > 0) levels[0] = terms.initialLevel;
  const ended = fixed === dates.length;
  if (ended && terms.finalLevel !== undefined) levels[fixed - 1] = terms.finalLevel;
  else if (fixed > 1) warnOfProvisionalClose(past[fixed - 1], line);

  if (!ended && terms.finalLevel !== undefined) {
    line.warnings.push('The final level is not used before the last fixing.');
  } else if (ended && terms.finalLevel === undefined && terms.settlement === 'AM') {
    line.warnings.push(
      'The close stands in for the opening settlement price. Give finalLevel to settle exactly.',
    );
  }
  return levels;
}

/** Years to the dates from index `from` on. Continuous observation steps through every calendar day. */
function futureTimes(leg: RealisedLeg, from: number, { now }: Timeline): number[] {
  const today = dayNumber(now.date);
  const toClose = yearsUntil(now, now.date);
  const days = leg.dates.slice(from).map((date) => dayNumber(date) - today);
  if (days.length === 0) return [];
  const firstDay = leg.accrued ? Number(toClose <= 0) : days[0];
  const steps = leg.continuous
    ? Array.from({ length: days[days.length - 1] - firstDay }, (_, i) => firstDay + i)
    : days.slice(0, -1);
  return [...steps.map((day) => day / DAYS_PER_YEAR + toClose), leg.endYears];
}

function denominatorOf(terms: RealisedTerms, returns: number, scheduled: number, line: Timeline): number {
  if (terms.denominator === 'returns-minus-one') {
    if (returns > 1) return returns - 1;
    throw new Refusal(
      'One return cannot be divided by returns-minus-one. Move the maturity later.',
      'maturity',
    );
  }
  const expected = terms.expectedN ?? scheduled;
  if (Math.abs(expected - scheduled) > Math.max(2, 0.02 * scheduled)) {
    line.warnings.push(`expectedN is ${expected}, but the calendar schedules ${scheduled} returns.`);
  }
  return expected;
}

/**
 * Resolves the terms against the calendar and the closes.
 * `budget` stops the accrual on the first fixing at which the summed squared returns exceed it.
 */
export function resolveLeg(
  terms: RealisedTerms,
  line: Timeline,
  weighting: Omit<AccrualRule, 'simple'> = EVERY_RETURN,
  budget = Infinity,
): RealisedLeg {
  const { now, base } = line;
  const start = terms.start ?? base.date;
  checkSpan(terms, start, terms.maturity, line);
  const { dates, scheduledReturns } = scheduleOf(terms, start);
  const maturity = dates[dates.length - 1];
  checkSpan(terms, dates[0], maturity, line);

  const continuous = terms.observation === 'continuous';
  const meanAdjusted = !continuous && terms.meanAdjusted === true;
  const { lower, upper, test, levelWeighted } = weighting;
  const rule = { lower, upper, test, levelWeighted, simple: !continuous && terms.returns === 'simple' };
  const levels = pastLevels(terms, dates, countFixed(dates, now, terms.settlement), line);
  const first = levels[0] ?? terms.initialLevel;
  const accrued = first === undefined ? undefined : newAccrual(first);
  const runningSquares = levels.length > 0 ? [0] : [];
  for (let i = 1; accrued && i < levels.length; i++) {
    deductDividends(accrued, terms, dates[i - 1], dates[i]);
    accrueReturn(
      accrued,
      rule,
      levels[i],
      continuous ? daysBetween(dates[i - 1], dates[i]) / DAYS_PER_YEAR : 1,
    );
    runningSquares.push(accrued.squares);
    if (accrued.squares > budget) levels.length = i + 1;
  }
  refuseMissing(dates, levels, base.underlying);

  const returns = dates.length - 1;
  const returnsSeen = Math.max(levels.length - 1, 0);
  const lastFixed = dates[returnsSeen];
  // Spot is already ex; a dividend still to come cancels against the fall that it causes.
  if (accrued && returnsSeen < returns) deductDividends(accrued, terms, lastFixed, base.date);
  if (continuous && returnsSeen > 0 && dates[0] < base.date) {
    line.warnings.push('Past quadratic variation is measured from daily closes.');
  }

  const endYears = yearsUntil(now, maturity, terms.settlement);
  const startYears = accrued ? 0 : yearsUntil(now, dates[0]);
  // A trade struck after today's close starts now, so its year fraction does too.
  const begins =
    dates[0] === base.date ? Math.max(yearsUntil(base, dates[0]), 0) : yearsUntil(base, dates[0]);
  const yearFraction = yearsUntil(base, maturity, terms.settlement) - begins;
  const annualisation = continuous ? 1 : (terms.annualisation ?? (terms.observation === 'weekly' ? 52 : 252));
  const denominator = continuous ? yearFraction : denominatorOf(terms, returns, scheduledReturns, line);
  const seen = continuous ? daysBetween(dates[0], lastFixed) / DAYS_PER_YEAR : returnsSeen;
  const over = returnsSeen === returns ? denominator : seen;
  const span = continuous ? seen + Math.max(endYears - startYears, 0) : returns;

  const leg: RealisedLeg = {
    rule,
    continuous,
    meanAdjusted,
    dates,
    levels,
    runningSquares,
    accrued,
    startYears,
    endYears,
    returnsSeen,
    returnsLeft: returns - returnsSeen,
    annualisation,
    denominator,
    scale: (VARIANCE_POINTS * annualisation) / denominator,
    span,
    realisedVol:
      accrued && returnsSeen > 0
        ? Math.sqrt((VARIANCE_POINTS * annualisation * adjustedSquares(accrued, meanAdjusted)) / over)
        : undefined,
    times: once(() => futureTimes(leg, accrued ? returnsSeen + 1 : 0, line)),
  };
  return leg;
}
