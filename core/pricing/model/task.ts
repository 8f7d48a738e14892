import { buildMarket } from '../../market/build.ts';
import type { MarketData } from '../../market/data.ts';
import type { Market } from '../../market/market.ts';
import type { ModelFile } from '../../models/file.ts';
import type { Task } from '../../run.ts';
import { perObject } from '../cache.ts';
import { stageOf } from './fixings.ts';
import { columnsOf, type Grid } from './grid.ts';
import { newOutcomes } from './outcomes.ts';
import type { Moments } from './sample.ts';
import { type Order, samplerOf } from './sampler.ts';
import { loadTable } from './table.ts';
import { contractsOf, type ParallelShift, worldsOf } from './worlds.ts';

/** Some blocks of paths on one grid, and the trades that share them. */
export interface Chunk {
  readonly data: MarketData;
  readonly underlying: string;
  readonly file: ModelFile;
  readonly shifts: readonly ParallelShift[];
  readonly seed: number;
  readonly grid: Grid;
  readonly orders: readonly Order[];
  readonly firstBlock: number;
  readonly endBlock: number;
}

/** A thread meets the same snapshot in many chunks, and cleans its chain once. */
const markets = perObject(buildMarket);

export const marketIn = ({ data, underlying }: Pick<Chunk, 'data' | 'underlying'>): Market =>
  markets(data).of(underlying);

/** For each order, its moments in each world; none where a shift has settled the contract. */
export const simulationTask: Task<Chunk, (Moments | undefined)[][]> = {
  name: 'simulation',
  run(chunk) {
    const { file, shifts, seed, grid, orders, firstBlock, endBlock } = chunk;
    const market = marketIn(chunk);
    const worlds = worldsOf(market, file, shifts);
    const stages = worlds.map((world) => stageOf(world, columnsOf(grid, market, world.days)));
    const outcomes = newOutcomes();
    const samplers = orders.map((order) =>
      contractsOf(order.trade, worlds).map((contract, w) =>
        contract.settled ? undefined : samplerOf(order, contract, stages[w], w === 0, outcomes),
      ),
    );
    for (const model of new Set(worlds.map((world) => world.model))) {
      const readers = samplers.flatMap((row) =>
        row.flatMap((sampler, w) => (worlds[w].model === model && sampler) || []),
      );
      if (readers.length === 0) continue;
      const { request } = stages[worlds.findIndex((world) => world.model === model)];
      const generate = model.paths({ ...request, seed });
      for (let block = firstBlock; block < endBlock; block++) {
        const table = loadTable(generate(block));
        for (const reader of readers) reader.add(table);
      }
    }
    return samplers.map((row) => row.map((sampler) => sampler?.moments));
  },
};
