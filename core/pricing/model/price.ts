import { once } from '../../market/lazy.ts';
import type { Market, MarketShift } from '../../market/market.ts';
import type { Sampling } from '../../models/cont-kokholm/mixing.ts';
import type { ModelFile } from '../../models/file.ts';
import type { Contract } from '../../products/contract.ts';
import type { Product, Trade } from '../../products/trade.ts';
import { Refusal, unlessRefused } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import type { PricingOptions } from '../options.ts';
import { conclusionOf } from './conclusion.ts';
import type { ModelEstimate } from './estimate.ts';
import { exactEstimate } from './exact.ts';
import type { Grid } from './grid.ts';
import { type Notes, notesOf, withNotes } from './notes.ts';
import { planOf } from './plan.ts';
import { type Setting, simulate, type Simulation } from './simulate.ts';
import { tailWarning } from './tails.ts';
import { marketIn } from './task.ts';
import { slowYears } from './timer.ts';
import { smileStore } from './transforms.ts';
import { contractsOf, type ParallelShift, settledValue, type World, worldsOf } from './worlds.ts';

/** The mixing formula holds its paths in memory, at some tens of bytes each. */
const MIXING_PATHS = { quick: 16_384, most: 4_194_304 };
const TRADES_A_REPORT = 64;
const ON_A_WINDOW: readonly Product[] = ['vix-future', 'vix-option', 'forward-variance-option'];

const mixingSample = ({ quick, paths, seed }: PricingOptions): Partial<Sampling> => ({
  seed,
  paths: quick ? MIXING_PATHS.quick : paths && Math.min(paths, MIXING_PATHS.most),
});

function refusalOr<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A model moves its volatility only in parallel. For a move that varies with time, two more shifts give vega. */
function parallelShifts(shifts: readonly MarketShift[]): ParallelShift[] {
  const parallel = shifts.map(({ vol, ...rest }) => (typeof vol === 'number' ? { ...rest, vol } : rest));
  return shifts.some(({ vol }) => typeof vol === 'function')
    ? [...parallel, { vol: -1 }, { vol: 1 }]
    : parallel;
}

/** Takes a move that varies with time to first order, at its size at the trade's horizon. */
function underShifts(shifts: readonly MarketShift[], values: readonly number[], years: number): number[] {
  const vega = (values[shifts.length + 1] - values[shifts.length]) / 2;
  return shifts.map(({ vol }, i) => values[i] + (typeof vol === 'function' ? vol(years, 0) * vega : 0));
}

function horizonOf(contract: Contract, slow: (variation: number) => number): number {
  if (contract.window) return contract.window.to;
  const times = contract.times();
  return Math.min(times.at(-1) ?? 0, contract.timer ? times[0] + slow(contract.timer.budgetLeft) : Infinity);
}

/** A trade that has its price from a transform, or waits for its paths. */
type Prepared = { readonly years: number; readonly notes: Notes } & (
  | { readonly exact: ModelEstimate }
  | { readonly simulation: Simulation; readonly settled: readonly (number | undefined)[] }
);

/** Trades share the model's smiles, and one object for each grid. */
function preparer(worlds: readonly World[], setting: Setting): (trade: Trade) => Prepared {
  const [today] = worlds;
  const [smiles, slow, grids] = [smileStore(), slowYears(today.model), new Map<string, Grid>()];
  return (trade) => {
    const contracts = contractsOf(trade, worlds);
    const [contract] = contracts;
    const years = horizonOf(contract, slow);
    const notes = notesOf(trade, contract, today, setting.file, years);
    const exact = exactEstimate(trade, contracts, worlds, smiles);
    if (exact) return { years, notes, exact };

    if (marketIn(setting).spot() !== today.market.spot())
      throw new Error('Simulation needs the market as it was loaded.');
    const plan = planOf(trade, contract, today.market, slow);
    const key = JSON.stringify(plan.grid);
    const grid = grids.get(key) ?? plan.grid;
    grids.set(key, grid);
    const tail = tailWarning(trade, contract, today.model, years);
    return {
      years,
      notes: tail ? { ...notes, warnings: [...notes.warnings, tail] } : notes,
      simulation: { order: plan.order, grid, heavyTailed: tail !== undefined, blocks: 0, moments: [] },
      settled: contracts.map((one, w) => settledValue(one, worlds[w])),
    };
  };
}

/**
 * A weighted model keeps its times to expiry. A day on, a window therefore opens inside an interval whose
 * variance is already fixed, and its options would lose a thirtieth of their volatility overnight. So such a
 * trade ages as it does under the prior, whose intervals keep their dates.
 */
function ageing(
  market: Market,
  file: ModelFile,
  shifts: readonly ParallelShift[],
): (trade: Trade, estimate: ModelEstimate) => ModelEstimate {
  const later = shifts.filter(({ days }) => days);
  if (file.model !== 'joint' || later.length === 0) return (_, estimate) => estimate;
  const [priorWorlds, smiles] = [once(() => worldsOf(market, file.prior, later)), smileStore()];
  return (trade, estimate) => {
    if (!ON_A_WINDOW.includes(trade.product)) return estimate;
    const prior = unlessRefused(() =>
      exactEstimate(trade, contractsOf(trade, priorWorlds()), priorWorlds(), smiles),
    );
    if (!prior) return estimate;
    const shifted = estimate.shifted.map((value, i) =>
      shifts[i].days
        ? estimate.presentValue + prior.shifted[later.indexOf(shifts[i])] - prior.presentValue
        : value,
    );
    return { ...estimate, shifted };
  };
}

/**
 * Prices live trades on one unshifted market under a model: by a transform where it offers one, and
 * otherwise on paths that the trades share. A shift moves spot, rates, time and the model's level of
 * volatility, and leaves its other parameters.
 */
export async function priceByModel(
  trades: readonly Trade[],
  market: Market,
  shifts: readonly MarketShift[],
  options: PricingOptions & { readonly model: ModelFile },
  run: Run,
): Promise<(ModelEstimate | Refusal)[]> {
  const parallel = parallelShifts(shifts);
  const worlds = refusalOr(() => worldsOf(market, options.model, parallel, mixingSample(options)));
  if (worlds instanceof Refusal) return trades.map(() => worlds);
  const { data, underlying } = market;
  const { weighting } = worlds[0].model;
  const setting: Setting = { data, underlying, file: options.model, shifts: parallel, options, weighting };
  const prepare = preparer(worlds, setting);
  const prepared = trades.map((trade, i) => {
    if (i % TRADES_A_REPORT === TRADES_A_REPORT - 1) run.progress({ stage: 'Preparing', fraction: 0 });
    return refusalOr(() => prepare(trade));
  });
  await simulate(
    prepared.flatMap((one) => ('simulation' in one ? one.simulation : [])),
    setting,
    run,
  );
  const aged = ageing(market, options.model, parallel);
  return prepared.map((one, i) => {
    if (one instanceof Refusal) return one;
    const estimate =
      'exact' in one
        ? one.exact
        : aged(trades[i], conclusionOf(one.simulation, one.settled, setting, market));
    return withNotes({ ...estimate, shifted: underShifts(shifts, estimate.shifted, one.years) }, one.notes);
  });
}
