import { BLOCK_PATHS, type Weighting } from '../../models/model.ts';
import { clamp } from '../../numerics/search.ts';
import type { Run } from '../../run.ts';
import type { PricingOptions } from '../options.ts';
import type { Grid } from './grid.ts';
import { strikesAt } from './plan.ts';
import { errorRatio, fairStrikeOf } from './reading.ts';
import { blocksFor, type Moments, sampleOf } from './sample.ts';
import type { Order } from './sampler.ts';
import { type Chunk, simulationTask } from './task.ts';
import { capOf } from './worlds.ts';

export const DEFAULT_SEED = 1;

/** One trade's simulation as it goes on. */
export interface Simulation {
  order: Order;
  readonly grid: Grid;
  /** Its error falls too slowly to be worth chasing. */
  readonly heavyTailed: boolean;
  blocks: number;
  /** Today's, over all the blocks. */
  total?: Moments;
  /** By world, over the blocks that every world takes. */
  moments: (Moments | undefined)[];
}

export interface Setting extends Pick<Chunk, 'data' | 'underlying' | 'file' | 'shifts'> {
  readonly options: PricingOptions;
  readonly weighting: Weighting | undefined;
}

/** Enough for a steady gamma, and for a first measure of the error. */
const FIRST_BLOCKS = 64;
/** Blocks drawn only for today's error add little to a difference between worlds, so shifts stop here. */
const SHIFTED_BLOCKS = 128;
const MOST_BLOCKS = 8192;
const MOST_HEAVY_TAILED_BLOCKS = 1024;
/** Path steps that one default price may take, and that a first estimate takes with all its shifts. */
const MOST_STEPS = 4e8;
const QUICK_STEPS = 1.2e6;
/** Times of one block that make up a chunk: some tens of milliseconds. */
const CHUNK_COLUMNS = 4096;
const TRADES_A_CHUNK = 96;
/** Chunks in one spread, which bounds the memory that their answers take. */
const WAVE = 48;
const SCOUTING_ROUNDS = 12;

/** Roughly: it only sizes the work. */
const columnsIn = ({ closes, others }: Grid): number =>
  (closes ? closes.days * (closes.calendar === 'none' ? 1 : 0.68) : 16) + others.length;

const chunkBlocks = (grid: Grid): number =>
  2 ** clamp(Math.floor(Math.log2(CHUNK_COLUMNS / columnsIn(grid))), 0, 5);

function firstBlocks({ grid }: Simulation, { options, weighting, shifts }: Setting): number {
  if (!options.quick) return weighting?.blocks ?? (options.paths ? blocksFor(options.paths) : FIRST_BLOCKS);
  const affordable = QUICK_STEPS / (BLOCK_PATHS * columnsIn(grid) * (1 + shifts.length / 2));
  return Math.min(clamp(Math.floor(affordable), 2, chunkBlocks(grid)), weighting?.blocks ?? Infinity);
}

/** The blocks that should bring the error under its limit, or as many as are affordable. */
function blocksWanted({ order, grid, total, blocks, heavyTailed }: Simulation): number {
  const ratio = total ? errorRatio(order, sampleOf(total)) : 0;
  if (!(ratio > 0.98)) return blocks;
  const most = Math.min(
    heavyTailed ? MOST_HEAVY_TAILED_BLOCKS : MOST_BLOCKS,
    MOST_STEPS / BLOCK_PATHS / columnsIn(grid),
  );
  const size = chunkBlocks(grid);
  return Math.max(
    size * Math.ceil(Math.min(blocks * Math.min(1.1 * ratio * ratio, 16), most) / size),
    blocks,
  );
}

/** Whether the user or the model has chosen the number of paths. */
const isFixed = ({ options, weighting }: Pick<Setting, 'options' | 'weighting'>): boolean =>
  options.quick === true || options.paths !== undefined || weighting !== undefined;

const merged = (kept: Moments | undefined, more: Moments | undefined): Moments | undefined =>
  kept && more ? { ...kept, sums: kept.sums.map((sum, i) => sum + more.sums[i]) } : more;

interface Job {
  readonly members: readonly Simulation[];
  readonly firstBlock: number;
  readonly endBlock: number;
}

/** Chunks lie at fixed blocks, so that every sum is made in one order whatever else is priced. */
function* jobsFor(wanted: ReadonlyMap<Simulation, number>): Generator<Job> {
  const byGrid = new Map<Grid, [Simulation, number, number][]>();
  for (const [simulation, end] of wanted) {
    const group = byGrid.get(simulation.grid) ?? [];
    group.push([simulation, simulation.blocks, end]);
    byGrid.set(simulation.grid, group);
  }
  for (const [grid, group] of byGrid) {
    const size = chunkBlocks(grid);
    const last = group.reduce((most, [, , end]) => Math.max(most, end), 0);
    for (let firstBlock = 0; firstBlock < last; firstBlock += size) {
      const due = group.filter(([, from, end]) => from <= firstBlock && firstBlock < end).map(([one]) => one);
      const endBlock = Math.min(firstBlock + size, last);
      for (let at = 0; at < due.length; at += TRADES_A_CHUNK)
        yield { members: due.slice(at, at + TRADES_A_CHUNK), firstBlock, endBlock };
    }
  }
}

/** Brings each simulation to its wanted blocks, and reports the share done. */
async function extend(
  wanted: ReadonlyMap<Simulation, number>,
  { data, underlying, file, shifts, options, weighting }: Setting,
  run: Run,
  report: (share: number) => void,
): Promise<void> {
  const seed = weighting?.seed ?? options.seed ?? DEFAULT_SEED;
  let [total, done] = [0, 0];
  for (const [{ blocks, grid }, end] of wanted) total += (end - blocks) * columnsIn(grid);
  const wave: Job[] = [];
  const isShifted = (firstBlock: number): boolean =>
    isFixed({ options, weighting }) || firstBlock < SHIFTED_BLOCKS;

  async function flush(): Promise<void> {
    const jobs = wave.splice(0);
    const chunks = jobs.map(({ members, firstBlock, endBlock }): Chunk => {
      const orders = members.map(({ order }) => order);
      return {
        data,
        underlying,
        file,
        shifts: isShifted(firstBlock) ? shifts : [],
        seed,
        grid: members[0].grid,
        orders,
        firstBlock,
        endBlock,
      };
    });
    const answers = await run.spread(simulationTask, chunks);
    jobs.forEach(({ members, firstBlock, endBlock }, j) =>
      members.forEach((simulation, m) => {
        const answer = answers[j][m];
        simulation.total = merged(firstBlock > 0 ? simulation.total : undefined, answer[0]);
        if (isShifted(firstBlock)) {
          simulation.moments = answer.map((more, w) =>
            merged(firstBlock > 0 ? simulation.moments[w] : undefined, more),
          );
        }
        simulation.blocks = endBlock;
        done += (endBlock - firstBlock) * columnsIn(simulation.grid);
      }),
    );
    report(done / total);
  }

  for (const job of jobsFor(wanted)) if (wave.push(job) === WAVE) await flush();
  if (wave.length > 0) await flush();
}

/** A cap moves with the strike, so a few paths first bring the trial strikes of capped swaps near the root. */
async function scoutStrikes(simulations: readonly Simulation[], setting: Setting, run: Run): Promise<void> {
  let open = simulations.filter(({ order }) => order.strikes && capOf(order.trade) !== undefined);
  const todayOnly = { ...setting, shifts: [] };
  for (let round = 0; round < SCOUTING_ROUNDS && open.length > 0; round++) {
    const few = (one: Simulation): number =>
      Math.min(firstBlocks(one, setting), Math.max(chunkBlocks(one.grid), 4));
    await extend(new Map(open.map((one) => [one, few(one)])), todayOnly, run, () =>
      run.progress({ stage: 'Simulating', fraction: 0 }),
    );
    open = open.filter((simulation) => {
      const { order, moments } = simulation;
      const trial = order.strikes?.[0] ?? 0;
      // Below the root's side of the hump the cap binds on most paths, and a higher strike gains.
      const next = fairStrikeOf(order, sampleOf(moments[0] as Moments))?.strike ?? 2 * trial;
      simulation.blocks = 0;
      if (next > 0) simulation.order = { ...order, strikes: strikesAt(next) };
      return next > 0 && Math.abs(next / trial - 1) > 0.03;
    });
  }
}

/** Draws paths until each trade's error is under its limit, unless the user or the model fixes their number. */
export async function simulate(
  simulations: readonly Simulation[],
  setting: Setting,
  run: Run,
): Promise<void> {
  await scoutStrikes(simulations, setting, run);
  let wanted = new Map(simulations.map((one) => [one, firstBlocks(one, setting)]));
  for (let reached = 0; wanted.size > 0;) {
    const from = reached;
    const span = isFixed(setting) ? 1 : from === 0 ? 0.3 : 0.8 * (1 - from);
    await extend(wanted, setting, run, (share) =>
      run.progress({ stage: 'Simulating', fraction: from + span * share }),
    );
    reached += span;
    const next = isFixed(setting) ? [] : [...wanted.keys()].map((one) => [one, blocksWanted(one)] as const);
    wanted = new Map(next.filter(([one, blocks]) => blocks > one.blocks));
  }
}
