import { clamp } from '../numerics/search.ts';

export type BarrierTest = 'previous' | 'last' | 'both' | 'clamped';

/** Which returns count, and for how much. */
export interface AccrualRule {
  readonly simple: boolean;
  /** 0 and Infinity where there is no barrier. */
  readonly lower: number;
  readonly upper: number;
  readonly test: BarrierTest;
  /** Gamma swaps weight each squared return by its closing level over the first. */
  readonly levelWeighted: boolean;
}

/** Running sums over the returns seen. */
export interface Accrual {
  first: number;
  /** The level from which the next return runs. */
  last: number;
  squares: number;
  /** The weighted sum of returns and the sum of their weights, for the mean adjustment. */
  sum: number;
  weights: number;
  /** Returns in range, or years under continuous observation. */
  inRange: number;
}

export const newAccrual = (first: number): Accrual => ({
  first,
  last: first,
  squares: 0,
  sum: 0,
  weights: 0,
  inRange: 0,
});

export function copyAccrual(from: Accrual, to: Accrual): void {
  to.first = from.first;
  to.last = from.last;
  to.squares = from.squares;
  to.sum = from.sum;
  to.weights = from.weights;
  to.inRange = from.inRange;
}

export const isInRange = (rule: AccrualRule, level: number): boolean =>
  level >= rule.lower && level <= rule.upper;

/** Under `clamped` every return counts, and the day is in range if it starts there. */
function isDayInRange(rule: AccrualRule, previous: number, level: number): boolean {
  if (rule.test === 'last') return isInRange(rule, level);
  return isInRange(rule, previous) && (rule.test !== 'both' || isInRange(rule, level));
}

/** Adds the return that ends at `level`. It counts for `span` days in range. */
export function accrueReturn(state: Accrual, rule: AccrualRule, level: number, span: number): void {
  const previous = state.last;
  const inRange = isDayInRange(rule, previous, level);
  const clamped = rule.test === 'clamped';
  state.last = level;
  if (inRange) state.inRange += span;
  else if (!clamped) return;
  const ratio = clamped
    ? clamp(level, rule.lower, rule.upper) / clamp(previous, rule.lower, rule.upper)
    : level / previous;
  const move = rule.simple ? ratio - 1 : Math.log(ratio);
  const weight = rule.levelWeighted ? level / state.first : 1;
  state.squares += weight * move * move;
  state.sum += weight * move;
  state.weights += weight;
}

/** Adds a step of quadratic variation, weighted by the trapezium rule over its two ends. */
export function accrueVariation(
  state: Accrual,
  rule: AccrualRule,
  level: number,
  variance: number,
  years: number,
): void {
  const share = (Number(isInRange(rule, state.last)) + Number(isInRange(rule, level))) / 2;
  state.squares += variance * (rule.levelWeighted ? (state.last + level) / (2 * state.first) : share);
  state.inRange += share * years;
  state.last = level;
}
