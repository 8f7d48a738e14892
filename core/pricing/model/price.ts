import type { Market, MarketShift } from '../../market/market.ts';
import type { Sampling } from '../../models/cont-kokholm/mixing.ts';
import type { ModelFile } from '../../models/file.ts';
import type { Model } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import { currencyOf, type Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import type { Run } from '../../run.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { VARIANCE_POINTS } from '../../units.ts';
import type { PricingOptions } from '../options.ts';
import type { Step } from '../result.ts';
import { conclusionOf } from './conclusion.ts';
import type { ModelEstimate } from './estimate.ts';
import type { Grid } from './grid.ts';
import { planOf } from './plan.ts';
import { type Setting, simulate, type Simulation } from './simulate.ts';
import { tailWarning } from './tails.ts';
import { marketIn } from './task.ts';
import { slowYears } from './timer.ts';
import { byTransform, smileStore, type SmileStore } from './transforms.ts';
import { contractsOf, type ParallelShift, settledValue, type World, worldsOf } from './worlds.ts';

export type { ModelEstimate };

/** The mixing formula holds its paths in memory, at some tens of bytes each. */
const MIXING_PATHS = { quick: 16_384, most: 4_194_304 };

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

/** Only where the model has a transform for the trade in every world. */
function exactEstimate(
  trade: Trade,
  contracts: readonly Contract[],
  worlds: readonly World[],
  smiles: SmileStore,
): ModelEstimate | undefined {
  const today = byTransform(trade, contracts[0], worlds[0], smiles);
  if (!today) return undefined;
  const [discount, ...discounts] = worlds.map(({ market }, w) => market.discount(contracts[w].payment.years));
  const shifted = discounts.map((factor, i) => {
    const [contract, world] = [contracts[i + 1], worlds[i + 1]];
    const value = settledValue(contract, world);
    if (value !== undefined) return value;
    const exact = byTransform(trade, contract, world, smiles);
    return exact && factor * exact.payoff;
  });
  if (!shifted.every((value) => value !== undefined)) return undefined;
  const engine = today.error === undefined ? 'Transform' : 'Mixing formula';
  return {
    presentValue: discount * today.payoff,
    fairStrike: today.fairStrike?.(),
    standardError: today.error && discount * today.error,
    capValue: today.capPayoff && discount * today.capPayoff,
    shifted,
    explain: [{ name: 'engine', label: 'Engine', value: engine }, ...today.steps],
    warnings: [],
  };
}

/** Adds what is the same for both engines. It keeps little, since a large book waits on it. */
function finisher(
  trade: Trade,
  contract: Contract,
  { market, model }: World,
  notes: readonly string[],
): (estimate: ModelEstimate) => ModelEstimate | Refusal {
  const discount = contract.timer ? undefined : market.discount(contract.payment.years);
  return (estimate) => {
    const { presentValue, fairStrike = 0, standardError = 0, shifted } = estimate;
    if (![presentValue, fairStrike, standardError, ...shifted].every(Number.isFinite)) {
      return new Refusal(
        `This payoff has no finite value under ${model.name} with these parameters. Check the model's variances and the trade's terms.`,
      );
    }
    const discounting: Step[] =
      discount === undefined
        ? []
        : [
            {
              name: 'expectedPayoff',
              label: 'Expected payoff',
              value: presentValue / discount,
              unit: currencyOf(trade),
            },
            { name: 'discountFactor', label: 'Discount factor', value: discount },
          ];
    return {
      ...estimate,
      explain: [{ name: 'model', label: 'Model', value: model.name }, ...estimate.explain, ...discounting],
      warnings: [...notes, ...estimate.warnings],
    };
  };
}

const LONGEST_TIED_YEARS = 35 / DAYS_PER_YEAR;

function untiedWindow({ window }: Contract, { weighting }: Model): string[] {
  if (!window || !weighting) return [];
  const isFitted = weighting.vixTimes.some((years) => Math.abs(years - window.from) * DAYS_PER_YEAR < 0.5);
  return isFitted && window.to - window.from <= LONGEST_TIED_YEARS
    ? []
    : [
        "The joint fit ties forward variance to the market only over the 30 days from each of its VIX expiries. This window rests on the prior's dynamics.",
      ];
}

/** A model moves its volatility only in parallel, so a move that varies with time is taken to first order. */
function parallelShifts(shifts: readonly MarketShift[]): {
  parallel: ParallelShift[];
  combine: (values: readonly number[], years: number) => number[];
} {
  const parallel = shifts.map(({ vol, ...rest }) => (typeof vol === 'number' ? { ...rest, vol } : rest));
  const varies = shifts.some(({ vol }) => typeof vol === 'function');
  return {
    parallel: varies ? [...parallel, { vol: -1 }, { vol: 1 }] : parallel,
    combine: (values, years) =>
      shifts.map(({ vol }, i) =>
        typeof vol === 'function'
          ? values[i] + (vol(years, 0) * (values[shifts.length + 1] - values[shifts.length])) / 2
          : values[i],
      ),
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
  const { parallel, combine } = parallelShifts(shifts);
  const worlds = refusalOr(() => worldsOf(market, options.model, parallel, mixingSample(options)));
  if (worlds instanceof Refusal) return trades.map(() => worlds);
  const { model } = worlds[0];
  const { data, underlying } = market;
  const setting: Setting = {
    data,
    underlying,
    file: options.model,
    shifts: parallel,
    options,
    weighting: model.weighting,
  };
  const [smiles, slow] = [smileStore(), slowYears(model)];
  const grids = new Map<string, Grid>();
  const simulations: Simulation[] = [];
  const elsewhere =
    underlying === data.underlying
      ? []
      : [`The model is taken to describe ${underlying}, though the main index is ${data.underlying}.`];

  const prepare = (trade: Trade): (() => ModelEstimate | Refusal) => {
    const contracts = contractsOf(trade, worlds);
    const [contract] = contracts;
    const { leg, window } = contract;
    const exact = exactEstimate(trade, contracts, worlds, smiles);
    const plan = exact ? undefined : planOf(trade, contract, market, slow);
    const budget =
      contract.timer && Math.min(contract.times()[0] + slow(contract.timer.budgetLeft), leg?.endYears ?? 0);
    const years = window?.to ?? budget ?? contract.times().at(-1) ?? 0;
    const heavy =
      plan && tailWarning(trade, model, leg?.startYears ?? 0, years, (leg?.scale ?? 0) / VARIANCE_POINTS);
    const finish = finisher(trade, contract, worlds[0], [
      ...model.warnings(years),
      ...elsewhere,
      ...untiedWindow(contract, model),
      ...(heavy ? [heavy] : []),
    ]);
    const answer = (estimate: ModelEstimate): ModelEstimate | Refusal =>
      finish({ ...estimate, shifted: combine(estimate.shifted, years) });
    if (!plan) return () => answer(exact as ModelEstimate);

    if (marketIn(setting).spot() !== market.spot())
      throw new Error('Simulation needs the market as it was loaded.');
    const key = JSON.stringify(plan.grid);
    const grid = grids.get(key) ?? plan.grid;
    grids.set(key, grid);
    const simulation: Simulation = {
      order: plan.order,
      grid,
      heavyTailed: heavy !== undefined,
      blocks: 0,
      moments: [],
    };
    const settled = contracts.map((one, w) => settledValue(one, worlds[w]));
    simulations.push(simulation);
    return conclude(simulation, settled, answer);
  };
  const conclude =
    (
      simulation: Simulation,
      settled: (number | undefined)[],
      answer: (estimate: ModelEstimate) => ModelEstimate | Refusal,
    ) =>
    (): ModelEstimate | Refusal =>
      answer(conclusionOf(simulation, settled, setting, market));

  const pending = trades.map((trade, i) => {
    if (i % 64 === 63) run.progress({ stage: 'Preparing', fraction: 0 });
    return refusalOr(() => prepare(trade));
  });
  await simulate(simulations, setting, run);
  return pending.map((one) => (one instanceof Refusal ? one : one()));
}
