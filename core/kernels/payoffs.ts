// What a contract reads off a block of paths, two paths at a time. A table holds one column of PATHS
// numbers a time. `steps` has four numbers a fixing: its column, the logarithm of its forward, the
// span that it counts for in range, and the variation expected from the fixing before to the last.
import { PATHS } from './lib/block';
import { exp, mulAdd, splat, sumLanes } from './lib/math';

const COLUMN: usize = PATHS << 3;
const STEP: usize = 32;

// The columns of `state`, as in the products' Accrual. Levels are logarithms.
const FIRST: usize = 0;
const LAST: usize = COLUMN;
const SQUARES: usize = 2 * COLUMN;
const SUM: usize = 3 * COLUMN;
const WEIGHTS: usize = 4 * COLUMN;
const IN_RANGE: usize = 5 * COLUMN;
const FIXINGS: usize = 6 * COLUMN;

// The barrier tests, in the order of the products' BarrierTest.
const PREVIOUS: i32 = 0;
const LATEST: i32 = 1;
const CLAMPED: i32 = 3;

function add(cell: usize, amount: v128): v128 {
  const total = f64x2.add(v128.load(cell), amount);
  v128.store(cell, total);
  return total;
}

function within(level: v128, lower: v128, upper: v128): v128 {
  return v128.and(f64x2.ge(level, lower), f64x2.le(level, upper));
}

function columnOf(table: usize, step: usize): usize {
  return table + <usize>load<f64>(step) * COLUMN;
}

/** Log returns that all count. */
export function accruePlainReturns(levels: usize, steps: usize, count: i32, state: usize): void {
  for (let at: usize = 0; at < COLUMN; at += 16)
    add(state + SUM + at, f64x2.neg(v128.load(state + at, LAST)));
  for (let i = 0; i < count; i++, steps += STEP) {
    const column = columnOf(levels, steps);
    const logForward = v128.load64_splat(steps, 8);
    for (let at: usize = 0; at < COLUMN; at += 16) {
      const level = f64x2.add(v128.load(column + at), logForward);
      const move = f64x2.sub(level, v128.load(state + at, LAST));
      v128.store(state + at, level, LAST);
      v128.store(state + at, mulAdd(move, move, v128.load(state + at, SQUARES)), SQUARES);
    }
  }
  for (let at: usize = 0; at < COLUMN; at += 16) {
    add(state + SUM + at, v128.load(state + at, LAST));
    add(state + WEIGHTS + at, splat(<f64>count));
    add(state + IN_RANGE + at, splat(<f64>count));
    add(state + FIXINGS + at, splat(<f64>count));
  }
}

/** Returns under any rule. A path stops once its squares exceed `budget`. */
export function accrueReturns(
  levels: usize,
  steps: usize,
  count: i32,
  state: usize,
  logLower: f64,
  logUpper: f64,
  test: i32,
  simple: bool,
  levelWeighted: bool,
  budget: f64,
): void {
  const one = splat(1);
  const lower = splat(logLower);
  const upper = splat(logUpper);
  const limit = splat(budget);
  for (let i = 0, running = true; i < count && running; i++, steps += STEP) {
    const column = columnOf(levels, steps);
    const logForward = v128.load64_splat(steps, 8);
    running = false;
    for (let cell = state, at: usize = 0; at < COLUMN; at += 16, cell += 16) {
      const alive = f64x2.le(v128.load(cell, SQUARES), limit);
      if (!v128.any_true(alive)) continue;
      running = true;
      const previous = v128.load(cell, LAST);
      const level = f64x2.add(v128.load(column + at), logForward);
      let inRange = v128.and(alive, within(test === LATEST ? level : previous, lower, upper));
      let counts = alive;
      let move = f64x2.sub(level, previous);
      if (test === CLAMPED) {
        move = f64x2.sub(
          f64x2.pmin(f64x2.pmax(level, lower), upper),
          f64x2.pmin(f64x2.pmax(previous, lower), upper),
        );
      } else {
        if (test !== PREVIOUS) inRange = v128.and(inRange, within(level, lower, upper));
        counts = inRange;
      }
      if (simple) move = f64x2.sub(exp(move), one);
      let weight = one;
      if (levelWeighted) weight = exp(f64x2.sub(level, v128.load(cell, FIRST)));
      weight = v128.and(weight, counts);
      const weighted = f64x2.mul(weight, move);
      add(cell + SQUARES, f64x2.mul(weighted, move));
      add(cell + SUM, weighted);
      add(cell + WEIGHTS, weight);
      add(cell + IN_RANGE, v128.and(one, inRange));
      add(cell + FIXINGS, v128.and(one, alive));
      v128.store(cell, v128.bitselect(level, previous, alive), LAST);
    }
  }
}

/** Quadratic variation from the column `before`, weighted by the trapezium rule over each step's ends. */
export function accrueVariation(
  levels: usize,
  variation: usize,
  before: usize,
  steps: usize,
  count: i32,
  state: usize,
  logLower: f64,
  logUpper: f64,
  levelWeighted: bool,
  budget: f64,
): void {
  const one = splat(1);
  const half = splat(0.5);
  const lower = splat(logLower);
  const upper = splat(logUpper);
  const limit = splat(budget);
  for (let i = 0; i < count; i++, steps += STEP) {
    const column = columnOf(levels, steps);
    const after = columnOf(variation, steps);
    const logForward = v128.load64_splat(steps, 8);
    const years = v128.load64_splat(steps, 16);
    for (let cell = state, at: usize = 0; at < COLUMN; at += 16, cell += 16) {
      const alive = f64x2.le(v128.load(cell, SQUARES), limit);
      const previous = v128.load(cell, LAST);
      const level = f64x2.add(v128.load(column + at), logForward);
      const share = f64x2.add(
        v128.and(half, within(previous, lower, upper)),
        v128.and(half, within(level, lower, upper)),
      );
      let weight = share;
      if (levelWeighted) {
        const first = v128.load(cell, FIRST);
        weight = f64x2.mul(half, f64x2.add(exp(f64x2.sub(previous, first)), exp(f64x2.sub(level, first))));
      }
      const variance = f64x2.sub(v128.load(after + at), v128.load(before + at));
      add(cell + SQUARES, v128.and(f64x2.mul(variance, weight), alive));
      add(cell + IN_RANGE, v128.and(f64x2.mul(share, years), alive));
      add(cell + FIXINGS, v128.and(one, alive));
      v128.store(cell, v128.bitselect(level, previous, alive), LAST);
    }
    before = after;
  }
}

/** With this, d / √(d² + c) is within 0.1 of a straddle's delta, 2 Φ(d) − 1. */
const DELTA_SHAPE: f64 = 1.1;

/**
 * The gain from holding about a straddle's delta of the unit forward, from now until each path's last
 * fixing. Its mean is zero whatever the holding. `held` is room for three columns; the first is the gain.
 */
export function hedgeGains(
  levels: usize,
  variation: usize,
  steps: usize,
  count: i32,
  state: usize,
  held: usize,
  logMoneyness: f64,
  budget: f64,
): void {
  const moneyness = splat(logMoneyness);
  const limit = splat(budget);
  const least = splat(1e-8);
  const shape = splat(DELTA_SHAPE);
  for (let at: usize = 0; at < COLUMN; at += 16) {
    v128.store(held + at, splat(0));
    v128.store(held + at, splat(1), COLUMN);
    const left = f64x2.pmax(f64x2.pmin(limit, v128.load64_splat(steps, 24)), least);
    v128.store(held + at, straddleDelta(moneyness, f64x2.mul(left, shape)), 2 * COLUMN);
  }
  for (let i = 0; i < count; i++, steps += STEP) {
    const column = columnOf(levels, steps);
    const accrued = columnOf(variation, steps);
    const expected = v128.load64_splat(i + 1 < count ? steps + STEP : steps, 24);
    const passed = splat(<f64>i);
    for (let at: usize = 0; at < COLUMN; at += 16) {
      const alive = f64x2.gt(v128.load(state + at, FIXINGS), passed);
      if (!v128.any_true(alive)) continue;
      const level = v128.load(column + at);
      const forward = exp(level);
      const move = f64x2.sub(forward, v128.load(held + at, COLUMN));
      add(held + at, v128.and(f64x2.mul(move, v128.load(held + at, 2 * COLUMN)), alive));
      const left = f64x2.pmax(f64x2.pmin(f64x2.sub(limit, v128.load(accrued + at)), expected), least);
      v128.store(held + at, forward, COLUMN);
      v128.store(held + at, straddleDelta(f64x2.add(level, moneyness), f64x2.mul(left, shape)), 2 * COLUMN);
    }
  }
}

function straddleDelta(logMoneyness: v128, softness: v128): v128 {
  return f64x2.div(logMoneyness, f64x2.sqrt(mulAdd(logMoneyness, logMoneyness, softness)));
}

export function exponentiate(column: usize): void {
  for (let at: usize = 0; at < COLUMN; at += 16) v128.store(column + at, exp(v128.load(column + at)));
}

/** Writes the sum over the paths of each product of two columns, as a packed lower triangle. */
export function crossProducts(columns: usize, count: i32, sums: usize): void {
  const end = columns + <usize>count * COLUMN;
  for (let row = columns; row < end; row += COLUMN) {
    for (let other = columns; other <= row; other += COLUMN, sums += 8) {
      let even = splat(0);
      let odd = splat(0);
      for (let at: usize = 0; at < COLUMN; at += 32) {
        even = mulAdd(v128.load(row + at), v128.load(other + at), even);
        odd = mulAdd(v128.load(row + at, 16), v128.load(other + at, 16), odd);
      }
      store<f64>(sums, sumLanes(f64x2.add(even, odd)));
    }
  }
}
