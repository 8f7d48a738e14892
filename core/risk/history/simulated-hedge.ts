/** The error of a hedge over simulated Heston paths, with no rates, dividends or costs. */
import { percent } from '../../figures.ts';
import { hestonPaths } from '../../models/heston/paths.ts';
import { BLOCK_PATHS } from '../../models/model.ts';
import { clamp } from '../../numerics/search.ts';
import { inline, type Run, type Task } from '../../run.ts';
import { toPoints } from '../../units.ts';
import { TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { type HedgedPath, type Hedger, REBALANCING_DAYS } from './hedged-path.ts';
import { DEFAULT_SIMULATION, type Simulation, type SimulationSettings } from './settings.ts';
import { type Bin, type Distribution, distributionOf, histogramOf, sumOf } from './statistics.ts';
import { timerHedger } from './timer-hedger.ts';
import { volatilityHedger } from './volatility-hedger.ts';

const PRODUCTS: Record<Simulation['product'], { hedger: (simulation: Simulation) => Hedger; unit: string }> =
  {
    'volatility-swap': { hedger: volatilityHedger, unit: 'vol points' },
    'timer-option': { hedger: timerHedger, unit: '% of spot' },
  };

/** The forward variance over so short a time is the variance rate itself. */
const INSTANT_YEARS = 1e-7;

let latest: { key: string; hedger: Hedger } | undefined;

/** A hedger's tables cost as much as a block of paths, so a thread keeps its latest. */
function hedgerOf(simulation: Simulation): Hedger {
  const key = JSON.stringify(simulation);
  if (latest?.key !== key) latest = { key, hedger: PRODUCTS[simulation.product].hedger(simulation) };
  return latest.hedger;
}

export const hedgeTask: Task<{ simulation: Simulation; index: number }, HedgedPath[]> = {
  name: 'history.hedge',
  run({ simulation, index }) {
    const hedger = hedgerOf(simulation);
    const times = Float64Array.from({ length: hedger.days }, (_, day) => (day + 1) / TRADING_DAYS_PER_YEAR);
    const forwardWindows = Array.from(times, (start) => ({ start, end: start + INSTANT_YEARS }));
    const generate = hestonPaths(
      simulation,
      { times, vixTimes: [], forwardWindows, seed: simulation.seed },
      0,
    );
    const [logLevels, variances] = [0, simulation.v0].map((first) =>
      new Float64Array(hedger.days + 1).fill(first),
    );
    const block = generate(index);
    return Array.from(
      { length: Math.min(BLOCK_PATHS, simulation.paths - index * BLOCK_PATHS) },
      (_, path) => {
        for (let day = 0; day < hedger.days; day++) {
          logLevels[day + 1] = block.logLevels[day * BLOCK_PATHS + path];
          variances[day + 1] = block.forwardVariances[day * BLOCK_PATHS + path];
        }
        return hedger.hedge({ logLevels, variances });
      },
    );
  },
};

export interface ErrorPart {
  readonly name: string;
  readonly mean: number;
  readonly stdDev: number;
}

export interface RebalancedHedge extends Distribution {
  /** Trading days between rebalancings. */
  readonly every: number;
  /** Of the mean. */
  readonly standardError: number;
  /** Their means add up to the error's. */
  readonly parts: readonly ErrorPart[];
  readonly histogram: readonly Bin[];
}

export interface SimulatedHedge {
  readonly synthetic: true;
  readonly simulation: Simulation;
  readonly unit: string;
  /** What the hedge costs: the Carr–Lee strike, or Black's price on the budget. */
  readonly price: number;
  /** The payoff less that price. */
  readonly unhedged: Distribution;
  readonly hedges: readonly RebalancedHedge[];
  readonly warnings: readonly string[];
}

function summarise(paths: readonly HedgedPath[], names: readonly string[], at: number): RebalancedHedge {
  const valuesOf = (value: (path: HedgedPath) => number): number[] =>
    paths.map((path) => toPoints(value(path)));
  const part = (name: string, value: (path: HedgedPath) => number): ErrorPart => {
    const { mean, stdDev } = distributionOf(valuesOf(value));
    return { name, mean, stdDev };
  };
  const errors = valuesOf((path) => path.errors[at]);
  const distribution = distributionOf(errors);
  return {
    every: REBALANCING_DAYS[at],
    ...distribution,
    standardError: distribution.stdDev / Math.sqrt(paths.length),
    parts: [
      ...names.map((name, i) => part(name, (path) => path.parts[i])),
      part('Rebalancing less than daily', (path) => path.errors[at] - path.errors[0]),
      part('The rest', (path) => path.errors[0] - sumOf(path.parts)),
    ],
    histogram: histogramOf(errors),
  };
}

/** Few enough blocks at a time to show progress, and enough to keep the threads busy. */
const batchOf = (blocks: number): number => clamp(Math.round(blocks / 50), 4, 16);

const NOTABLE_SHARE = 0.01;

export async function simulateHedge(
  settings: SimulationSettings = {},
  run: Run = inline,
): Promise<SimulatedHedge> {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  const simulation: Simulation = { ...DEFAULT_SIMULATION, ...Object.fromEntries(given) };
  const inputs = Array.from({ length: Math.ceil(simulation.paths / BLOCK_PATHS) }, (_, index) => ({
    simulation,
    index,
  }));
  const batch = batchOf(inputs.length);
  const paths: HedgedPath[] = [];
  for (let done = 0; done < inputs.length; done += batch) {
    run.progress({ stage: 'Hedging simulated paths', fraction: done / inputs.length });
    paths.push(...(await run.spread(hedgeTask, inputs.slice(done, done + batch))).flat());
  }

  const { price, parts, days } = hedgerOf(simulation);
  const hedges = REBALANCING_DAYS.map((_, at) => summarise(paths, parts, at));
  const unfinished = paths.filter((path) => path.unfinished).length / paths.length;
  const [daily] = hedges;
  const warnings = [
    unfinished > NOTABLE_SHARE &&
      `On ${percent(unfinished)} of the paths the budget outlasts ${days} trading days. Those are closed at Black's value on what is left of it.`,
    daily.parts[daily.parts.length - 1].stdDev > daily.stdDev &&
      'The rest varies more than the error itself: the daily moves are too large for its parts to explain it.',
  ];
  return {
    synthetic: true,
    simulation,
    unit: PRODUCTS[simulation.product].unit,
    price: toPoints(price),
    unhedged: distributionOf(paths.map(({ payoff }) => toPoints(payoff - price))),
    hedges,
    warnings: warnings.filter((warning) => warning !== false),
  };
}
