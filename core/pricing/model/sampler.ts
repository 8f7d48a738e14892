import { BLOCK_PATHS } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import type { Trade } from '../../products/trade.ts';
import { controlsOf } from './controls.ts';
import { fixingsOf, type Stage } from './fixings.ts';
import { newOutcomes, observeAccrual, type Outcomes } from './outcomes.ts';
import { addSums, columnsIn, LEADING, type Moments, newMoments } from './sample.ts';
import type { Table } from './table.ts';
import { stoppingBudget, timerValues } from './timer.ts';
import { uncappedPayoff } from './worlds.ts';

/** A trade, and what its simulation needs to know. */
export interface Order {
  readonly trade: Trade;
  /** Where a timer's paths end, in minutes from today. */
  readonly until?: number;
  /** Two strikes about the fair one. The value is nearly linear between them, and exactly so without a cap. */
  readonly strikes?: readonly [number, number];
}

/** The outputs of today's world. Shifted worlds have only the first. Values are discounted. */
export const Output = {
  value: 0,
  size: 1,
  paying: 2,
  uncapped: 3,
  low: 4,
  high: 5,
  years: 3,
  unfinished: 4,
  overshoot: 5,
} as const;

/** Writes a block's discounted payoffs into the first column, and the other outputs into any that follow. */
export type Valuer = (table: Table, outputs: readonly Float64Array[]) => void;

export function valuerOf(order: Order, contract: Contract, stage: Stage, outcomes: Outcomes): Valuer {
  const { trade, strikes, until } = order;
  const fixings = fixingsOf(contract, stage, until);
  const timer = trade.product === 'timer-option' ? trade : undefined;
  const budget = timer ? stoppingBudget(timer, contract, stage) : Infinity;
  const observe = observeAccrual(contract, stage, fixings, budget);
  if (timer) {
    const values = timerValues(timer, contract, stage, fixings, budget);
    return (table, outputs) => {
      observe(table, outcomes);
      values(table, outcomes, {
        value: outputs[0],
        years: outputs.at(Output.years),
        unfinished: outputs.at(Output.unfinished),
        overshoot: outputs.at(Output.overshoot),
      });
    };
  }
  const { floating, weight } = outcomes;
  const discount = stage.world.market.discount(contract.payment.years);
  const fill = (column: Float64Array, payoff: Contract['payoff'], strike?: number): void => {
    for (let p = 0; p < BLOCK_PATHS; p++) column[p] = discount * payoff(floating[p], weight[p], strike);
  };
  let uncapped: Contract['payoff'] | undefined;
  return (table, outputs) => {
    observe(table, outcomes);
    fill(outputs[Output.value], contract.payoff);
    if (outputs.length === 1) return;
    fill(
      outputs[Output.uncapped],
      (uncapped ??= uncappedPayoff(trade, stage.world.market) ?? contract.payoff),
    );
    strikes?.forEach((strike, i) => fill(outputs[Output.low + i], contract.payoff, strike));
  };
}

export interface Sampler {
  readonly moments: Moments;
  add(table: Table): void;
}

/** Gathers one trade's moments in one world, block by block. */
export function samplerOf(
  order: Order,
  contract: Contract,
  stage: Stage,
  isToday: boolean,
  outcomes = newOutcomes(),
): Sampler {
  const value = valuerOf(order, contract, stage, outcomes);
  const controls = controlsOf(order.trade, contract, stage, fixingsOf(contract, stage, order.until));
  const last = order.strikes ? Output.high : contract.timer ? Output.overshoot : Output.uncapped;
  const moments = newMoments(isToday ? last + 1 : 1, controls.length);

  function add(table: Table): void {
    const { sample, block, kernel, products } = table;
    const outputs = sample.slice(LEADING, LEADING + moments.outputs);
    value(table, outputs);
    for (let p = 0; isToday && p < BLOCK_PATHS; p++) {
      outputs[Output.size][p] = Math.abs(outputs[Output.value][p]);
      outputs[Output.paying][p] = Number(outputs[Output.value][p] !== 0);
    }
    controls.forEach((control, i) => control(table, outcomes, sample[LEADING + moments.outputs + i]));
    sample[0].fill(1);
    sample[1].fill(1);
    const { weights } = block;
    if (weights) {
      for (const column of [sample[1], ...outputs])
        for (let p = 0; p < BLOCK_PATHS; p++) column[p] *= weights[p];
    }
    kernel.crossProducts(sample[0].byteOffset, columnsIn(moments), products.byteOffset);
    addSums(moments, products);
  }
  return { moments, add };
}
