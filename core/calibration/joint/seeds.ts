import type { Market } from '../../market/market.ts';
import type { JointFile } from '../../models/joint/file.ts';
import type { SeedSpread } from '../../pricing/joint/results.ts';
import { priceTrades } from '../../pricing/price.ts';
import type { Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import { within, type Run } from '../../run.ts';
import { solveWeights } from './solve.ts';

const SEEDS = 3;
const SEED_RANGE = 2 ** 32;

const rangeOf = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

/** Prices a trade on the model, and on the same prior and constraints solved again on the next seeds. */
export async function seedSpread(
  trade: Trade,
  market: Market,
  file: JointFile,
  run: Run,
): Promise<SeedSpread> {
  const seeds: SeedSpread['seeds'][number][] = [];
  const warnings: string[] = [];
  for (let i = 0; i < SEEDS; i++) {
    const seed = (file.seed + i) % SEED_RANGE;
    const part = within(run, i / SEEDS, (i + 1) / SEEDS);
    const onStep = (done: number): void =>
      part.progress({ stage: `Weighting the paths of seed ${seed}`, fraction: 0.8 * done });
    const solved = i === 0 ? undefined : await solveWeights({ ...file, seed }, part, onStep);
    if (solved?.abandoned)
      warnings.push(`Seed ${seed} held prices ${solved.slack} times more loosely, to keep its sample sound.`);
    const [result] = await priceTrades(
      [trade],
      market,
      { model: solved?.file ?? file, greeks: false },
      within(part, 0.8, 1),
    );
    if ('error' in result) throw new Refusal(result.error);
    seeds.push({ seed, presentValue: result.presentValue, fairStrike: result.fairStrike });
  }
  const strikes = seeds.flatMap(({ fairStrike }) => fairStrike ?? []);
  return {
    seeds,
    valueRange: rangeOf(seeds.map(({ presentValue }) => presentValue)),
    strikeRange: strikes.length === SEEDS ? rangeOf(strikes) : undefined,
    warnings,
  };
}
