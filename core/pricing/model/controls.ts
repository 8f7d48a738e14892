import { BLOCK_PATHS, type Weighting } from '../../models/model.ts';
import { countAtOrBelow } from '../../numerics/search.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import type { Fixings, Stage } from './fixings.ts';
import type { Outcomes } from './outcomes.ts';
import { columnOf, type Table } from './table.ts';
import { growthOf } from './tails.ts';

/** Writes a quantity of about unit size whose mean in the model is exactly zero. */
export type Control = (table: Table, outcomes: Outcomes, column: Float64Array) => void;

/** Exponentials of variation, by their rates over its mean. With it they span any smooth payoff well. */
const DECAYS = [0.4, 1.5, 4];
/** With fewer finite moments, a sample's mean variation misleads any payoff that does not grow with it. */
const SOUND_MOMENTS = 3;

/** The forward is a martingale, so its gain up to a stopping time has no mean. */
function forwardGain({ columns }: Fixings, opening: number | undefined): Control {
  return ({ levels, hedge, kernel }, { step }, column) => {
    for (let p = 0; p < BLOCK_PATHS; p++) column[p] = levels[columns[step[p]] * BLOCK_PATHS + p];
    const before =
      opening === undefined ? hedge[0].fill(0) : (hedge[0].set(columnOf(levels, opening)), hedge[0]);
    kernel.exponentiate(column.byteOffset);
    kernel.exponentiate(before.byteOffset);
    for (let p = 0; p < BLOCK_PATHS; p++) column[p] -= before[p];
  };
}

/** The sum of simple returns between fixings, each of which has no mean. */
function returnsSum({ columns }: Pick<Fixings, 'columns'>): Control {
  return ({ levels, hedge: [returns], kernel, zeros }, _, column) => {
    column.fill(-columns.length);
    columns.forEach((at, i) => {
      const [before, after] = [i > 0 ? columnOf(levels, columns[i - 1]) : zeros, columnOf(levels, at)];
      for (let p = 0; p < BLOCK_PATHS; p++) returns[p] = after[p] - before[p];
      kernel.exponentiate(returns.byteOffset);
      for (let p = 0; p < BLOCK_PATHS; p++) column[p] += returns[p];
    });
  };
}

/** It reads the steps and the stopping times that the accrual left in the table. */
function deltaHedge(count: number, logMoneyness: number, budget: number): Control {
  return ({ kernel, levels, variation, steps, accrual, hedge: [gains] }, _, column) => {
    kernel.hedgeGains(
      levels.byteOffset,
      variation.byteOffset,
      steps.byteOffset,
      count,
      accrual.first.byteOffset,
      gains.byteOffset,
      logMoneyness,
      budget,
    );
    column.set(gains);
  };
}

function variationControls(
  trade: Trade,
  stage: Stage,
  opening: number | undefined,
  closing: number,
): Control[] {
  const { expected, request, world } = stage;
  const mean = expected ? expected[closing] - (opening === undefined ? 0 : expected[opening]) : 0;
  if (!(mean > 0)) return [];
  const fill = ({ variation, zeros }: Table, column: Float64Array, factor: number, shift: number): void => {
    const [before, after] = [
      opening === undefined ? zeros : columnOf(variation, opening),
      columnOf(variation, closing),
    ];
    for (let p = 0; p < BLOCK_PATHS; p++) column[p] = factor * (after[p] - before[p]) + shift;
  };
  const linear: Control = (table, _, column) => fill(table, column, 1 / mean, -1);
  const isSound = growthOf(trade) >= 1 || (world.model.varianceMomentLimit ?? Infinity) > SOUND_MOMENTS;
  const laplace = world.model.variationLaplace?.(
    opening === undefined ? 0 : request.times[opening],
    request.times[closing],
  );
  const exponential =
    (decay: number, logMean: number): Control =>
    (table, _, column) => {
      fill(table, column, -decay / mean, -logMean);
      table.kernel.exponentiate(column.byteOffset);
      for (let p = 0; p < BLOCK_PATHS; p++) column[p] -= 1;
    };
  return [
    ...(isSound ? [linear] : []),
    ...(laplace ? DECAYS.map((decay) => exponential(decay, laplace({ re: decay / mean, im: 0 }).re)) : []),
  ];
}

/**
 * Weighted paths have the means that their fit gave them, and not those of the dynamics. The log contracts
 * either side of a time move no price on all the paths, but take out of its error what the fit holds still.
 */
function heldControls({ heldTimes }: Weighting, times: readonly number[]): Control[] {
  const rows = new Set(
    times.flatMap((time) => [countAtOrBelow(heldTimes, time) - 1, countAtOrBelow(heldTimes, time)]),
  );
  return [...rows]
    .filter((row) => row >= 0 && row < heldTimes.length)
    .map((row) => ({ block: { weights, held } }, _, column) => {
      for (let p = 0; weights && held && p < BLOCK_PATHS; p++) column[p] = weights[p] * held[row][p];
    });
}

/** The control variates of a contract. */
export function controlsOf(trade: Trade, contract: Contract, stage: Stage, fixings: Fixings): Control[] {
  const { columns } = fixings;
  if (contract.window || columns.length === 0) return [];
  const closing = columns[columns.length - 1];
  const startsLater = contract.leg
    ? !contract.leg.accrued
    : trade.product === 'forward-start-straddle' && columns.length > 1;
  const opening = startsLater ? columns[0] : undefined;
  const { weighting } = stage.world.model;
  if (weighting) {
    const ends = opening === undefined ? [closing] : [opening, closing];
    return contract.leg
      ? heldControls(
          weighting,
          ends.map((column) => stage.request.times[column]),
        )
      : [];
  }
  const controls = [
    trade.product === 'reverse-cliquet' ? returnsSum(fixings) : forwardGain(fixings, opening),
  ];

  // The first return multiplies any move in spot, and would blur delta.
  if (contract.leg?.accrued && !contract.continuous) controls.push(returnsSum({ columns: [columns[0]] }));

  const isOnLevel = trade.product === 'timer-option' || trade.product === 'target-volatility-option';
  if (isOnLevel && !startsLater && stage.expected && trade.strike > 0) {
    const budget = contract.timer?.budgetLeft ?? Infinity;
    const spent = stage.expected.findIndex((variation) => variation >= budget);
    const logForward = stage.logForwards[spent < 0 ? closing : Math.min(spent, closing)];
    controls.push(deltaHedge(columns.length, logForward - Math.log(trade.strike), budget));
  }
  return [...controls, ...variationControls(trade, stage, opening, closing)];
}
