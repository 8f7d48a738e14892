import { BLOCK_PATHS } from '../../models/model.ts';
import { accrueReturn, newAccrual } from '../../products/accrual.ts';
import { type Contract, newOutcome, type Path } from '../../products/contract.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import type { Fixings, Stage } from './fixings.ts';
import { columnOf, STEP_NUMBERS, type Table } from './table.ts';

/** The contract's `Outcome` on each path of a block. */
export interface Outcomes {
  readonly floating: Float64Array;
  readonly weight: Float64Array;
  readonly step: Float64Array;
}

export const newOutcomes = (): Outcomes => ({
  floating: new Float64Array(BLOCK_PATHS),
  weight: new Float64Array(BLOCK_PATHS),
  step: new Float64Array(BLOCK_PATHS),
});

export type Observer = (table: Table, outcomes: Outcomes) => void;

/** Hands each path to the contract's own `observe`. */
export function observePathByPath(contract: Contract, stage: Stage, { columns }: Fixings): Observer {
  const path: Path = {
    spot: stage.world.market.spot(),
    levels: new Float64Array(columns.length),
    variances: new Float64Array(columns.length),
    forwardVariance: 0,
  };
  const outcome = newOutcome();
  const kind = contract.window?.kind;
  return ({ levels, variation, block }, { floating, weight, step }) => {
    for (let p = 0; p < BLOCK_PATHS; p++) {
      for (let i = 0, before = 0; i < columns.length; i++) {
        const cell = columns[i] * BLOCK_PATHS + p;
        path.levels[i] = Math.exp(levels[cell] + stage.logForwards[columns[i]]);
        path.variances[i] = variation[cell] - before;
        before = variation[cell];
      }
      if (kind) path.forwardVariance = kind === 'vix' ? block.vix[p] ** 2 : block.forwardVariances[p];
      contract.observe(path, outcome);
      floating[p] = outcome.floating;
      weight[p] = outcome.weight;
      step[p] = outcome.step;
    }
  };
}

const BARRIER_TESTS = ['previous', 'last', 'both', 'clamped'];

export const countsEveryReturn = ({ rule }: RealisedLeg): boolean =>
  rule.lower === 0 && rule.upper === Infinity && !rule.levelWeighted && !rule.simple;

/** The sums that every path starts from. Under continuous observation they include the move to spot. */
export function accruedToSpot(leg: RealisedLeg, spot: number): ReturnType<typeof newAccrual> {
  const state = { ...(leg.accrued ?? newAccrual(spot)) };
  if (leg.accrued && leg.continuous) accrueReturn(state, leg.rule, spot, 0);
  return state;
}

/** The fixings that end a return, as the kernel reads them. */
function stepsOf(stage: Stage, { times, columns }: Fixings, skipped: number): Float64Array {
  const { logForwards, expected } = stage;
  const steps = new Float64Array(STEP_NUMBERS * Math.max(columns.length - skipped, 0));
  for (let i = skipped, at = 0; i < columns.length; i++) {
    steps[at++] = columns[i];
    steps[at++] = logForwards[columns[i]];
    steps[at++] = times[i] - (i > 0 ? times[i - 1] : 0);
    steps[at++] = expected
      ? expected[columns[columns.length - 1]] - (i > 0 ? expected[columns[i - 1]] : 0)
      : 0;
  }
  return steps;
}

/** Accrues a leg on the whole block in the kernel, which leaves its steps and sums in the table. */
export function observeAccrual(contract: Contract, stage: Stage, fixings: Fixings, budget: number): Observer {
  const { leg, conclude } = contract;
  if (!leg || !conclude) return observePathByPath(contract, stage, fixings);
  const { rule } = leg;
  const start = accruedToSpot(leg, stage.world.market.spot());
  const skipped = leg.accrued ? 0 : 1;
  const steps = stepsOf(stage, fixings, skipped);
  const count = steps.length / STEP_NUMBERS;
  const [lower, upper, opening] = [Math.log(rule.lower), Math.log(rule.upper), fixings.columns[0]];
  const [state, outcome] = [newAccrual(0), newOutcome()];

  function begin({ accrual, levels }: Table): void {
    for (const name of ['squares', 'sum', 'weights', 'inRange'] as const) accrual[name].fill(start[name]);
    accrual.fixings.fill(0);
    accrual.first.fill(Math.log(start.first));
    accrual.last.fill(Math.log(start.last));
    if (skipped === 0) return;
    for (let p = 0; p < BLOCK_PATHS; p++)
      accrual.first[p] = accrual.last[p] = levels[opening * BLOCK_PATHS + p] + stage.logForwards[opening];
  }

  const accrue = (table: Table): void => {
    const { kernel, variation } = table;
    const [levels, at, sums] = [
      table.levels.byteOffset,
      table.steps.byteOffset,
      table.accrual.first.byteOffset,
    ];
    const [simple, weighted] = [Number(rule.simple), Number(rule.levelWeighted)];
    table.steps.set(steps);
    if (leg.continuous) {
      const before = (skipped === 0 ? table.zeros : columnOf(variation, opening)).byteOffset;
      kernel.accrueVariation(
        levels,
        variation.byteOffset,
        before,
        at,
        count,
        sums,
        lower,
        upper,
        weighted,
        budget,
      );
    } else if (countsEveryReturn(leg) && budget === Infinity) {
      kernel.accruePlainReturns(levels, at, count, sums);
    } else {
      const test = BARRIER_TESTS.indexOf(rule.test);
      kernel.accrueReturns(levels, at, count, sums, lower, upper, test, simple, weighted, budget);
    }
    kernel.exponentiate(table.accrual.last.byteOffset);
  };

  return (table, { floating, weight, step }) => {
    begin(table);
    accrue(table);
    const { last, squares, sum, weights, inRange, fixings: taken } = table.accrual;
    for (let p = 0; p < BLOCK_PATHS; p++) {
      state.last = last[p];
      state.squares = squares[p];
      state.sum = sum[p];
      state.weights = weights[p];
      state.inRange = inRange[p];
      conclude(state, outcome);
      floating[p] = outcome.floating;
      weight[p] = outcome.weight;
      step[p] = Math.max(taken[p] + skipped - 1, 0);
    }
  };
}
