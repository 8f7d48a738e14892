import type { Contract } from '../../products/contract.ts';
import { MINUTES_PER_DAY } from '../../time/moment.ts';
import { type Columns, toMinutes } from './grid.ts';
import type { World } from './worlds.ts';

/** A grid in one world, with what every trade on it needs at each column. */
export interface Stage extends Columns {
  readonly world: World;
  readonly logForwards: Float64Array;
  readonly discounts: Float64Array;
  /** Expected variation from now, where the model knows it. */
  readonly expected: Float64Array | undefined;
}

export function stageOf(world: World, columns: Columns): Stage {
  const { market, model } = world;
  const { times } = columns.request;
  let total = 0;
  return {
    ...columns,
    world,
    logForwards: times.map((years) => Math.log(market.forward(years))),
    discounts: times.map((years) => market.discount(years)),
    expected:
      model.expectedVariation &&
      times.map((years, i) => (total += model.expectedVariation?.(i > 0 ? times[i - 1] : 0, years) ?? 0)),
  };
}

/** The fixings that a contract takes from the paths. */
export interface Fixings {
  readonly times: readonly number[];
  readonly columns: readonly number[];
}

/** A timer's paths end `until` this many minutes from today. */
export function fixingsOf(contract: Contract, stage: Stage, until = Infinity): Fixings {
  const left = until - stage.world.days * MINUTES_PER_DAY;
  const times = contract.times().filter((years) => toMinutes(years) <= left);
  return { times, columns: times.map((years) => stage.columnAt(years)) };
}
