import type { Market } from '../../market/market.ts';
import type { ModelFile } from '../../models/file.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import type { Trade } from '../../products/trade.ts';
import { stageOf } from './fixings.ts';
import { columnsOf } from './grid.ts';
import { newOutcomes } from './outcomes.ts';
import { planOf } from './plan.ts';
import { valuerOf } from './sampler.ts';
import { DEFAULT_SEED } from './simulate.ts';
import { loadTable } from './table.ts';
import { slowYears } from './timer.ts';
import { contractsOf, settledValue, worldsOf } from './worlds.ts';

/**
 * A trade's discounted payoff on each path of a block, unweighted: the paths that price it. `market` is
 * that of its underlying. The array is overwritten by the next call.
 */
export function pathValues(trade: Trade, market: Market, file: ModelFile): (block: number) => Float64Array {
  const [world] = worldsOf(market, file, []);
  const [contract] = contractsOf(trade, [world]);
  const values = new Float64Array(BLOCK_PATHS);
  const settled = settledValue(contract, world);
  if (settled !== undefined) return () => values.fill(settled);
  const { order, grid } = planOf(trade, contract, market, slowYears(world.model));
  const stage = stageOf(world, columnsOf(grid, market, 0));
  const generate = world.model.paths({ ...stage.request, seed: world.model.weighting?.seed ?? DEFAULT_SEED });
  const value = valuerOf(order, contract, stage, newOutcomes());
  return (block) => {
    value(loadTable(generate(block)), [values]);
    return values;
  };
}
