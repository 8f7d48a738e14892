import type { MarketData } from '../market/data.ts';
import type { Market } from '../market/market.ts';
import { marketIn } from '../pricing/model/task.ts';
import type { PricingOptions } from '../pricing/options.ts';
import { byMaturity, priceTrades } from '../pricing/price.ts';
import type { PriceResult } from '../pricing/result.ts';
import type { Trade } from '../products/trade.ts';
import { type Run, type Task, within } from '../run.ts';

/** Some trades for one thread. Snapshots are top-level fields, which a pool sends to each thread once. */
export type Batch<Settings> = Settings & {
  readonly data: MarketData;
  readonly underlying: string;
  readonly trades: readonly Trade[];
};

export interface BookTask<Settings, Output> extends Task<Batch<Settings>, Output> {
  work(trades: readonly Trade[], market: Market, settings: Settings): Output;
}

export const bookTask = <Settings, Output>(
  name: string,
  work: BookTask<Settings, Output>['work'],
): BookTask<Settings, Output> => ({ name, work, run: (batch) => work(batch.trades, marketIn(batch), batch) });

/** The places of the trades, in runs of neighbouring maturities, which share their smiles and their paths. */
function placesInBatches(trades: readonly Trade[], size: number): number[][] {
  const order = byMaturity(trades);
  return Array.from({ length: Math.ceil(order.length / size) }, (_, i) =>
    order.slice(i * size, (i + 1) * size),
  );
}

/** Progress is reported after each wave, and a wave must keep every thread busy. */
const LEAST_WAVE = 16;
const MOST_WAVES = 50;

interface Work<Settings, Output> {
  readonly task: BookTask<Settings, Output>;
  readonly settings: Settings;
  readonly stage: string;
  /** Trades in a batch: few enough that a cancel is felt at once. */
  readonly size: number;
}

/** Runs a task over a book. `take` gets each batch's answer and its trades' places, in one fixed order. */
export async function inBatches<Settings, Output>(
  trades: readonly Trade[],
  market: Market,
  { task, settings, stage, size }: Work<Settings, Output>,
  run: Run,
  take: (output: Output, places: readonly number[]) => void,
): Promise<void> {
  const batches = placesInBatches(trades, size);
  const tradesAt = (places: readonly number[]): Trade[] => places.map((place) => trades[place]);
  run.progress({ stage, fraction: 0 });
  // A small book is done before another thread has fitted the market.
  if (batches.length === 1) return take(task.work(tradesAt(batches[0]), market, settings), batches[0]);
  const { data, underlying } = market;
  const waveSize = Math.max(LEAST_WAVE, Math.ceil(batches.length / MOST_WAVES));
  for (let from = 0; from < batches.length; from += waveSize) {
    const wave = batches.slice(from, from + waveSize);
    const inputs = wave.map((places) => ({ ...settings, data, underlying, trades: tradesAt(places) }));
    (await run.spread(task, inputs)).forEach((output, i) => take(output, wave[i]));
    run.progress({ stage, fraction: (from + wave.length) / batches.length });
  }
}

/** The same for a task that answers trade by trade. The answers come in the order of the trades. */
export async function eachInBatches<Settings, Row>(
  trades: readonly Trade[],
  market: Market,
  work: Work<Settings, Row[]>,
  run: Run,
): Promise<Row[]> {
  const rows = Array.from<Row>({ length: trades.length });
  await inBatches(trades, market, work, run, (answers, places) =>
    places.forEach((place, i) => (rows[place] = answers[i])),
  );
  return rows;
}

/** Trades that a model holds in memory at once. They share paths, and no price depends on which they are. */
const MODEL_BATCH = 1024;

/** `priceTrades` under a model, in bounded memory. Only what `keep` makes of each result is kept. */
export async function eachUnderModel<Row>(
  trades: readonly Trade[],
  market: Market,
  options: PricingOptions,
  run: Run,
  keep: (trade: Trade, result: PriceResult) => Row,
): Promise<Row[]> {
  const rows = Array.from<Row>({ length: trades.length });
  let done = 0;
  for (const places of placesInBatches(trades, MODEL_BATCH)) {
    const part = within(run, done / trades.length, (done += places.length) / trades.length);
    const results = await priceTrades(
      places.map((place) => trades[place]),
      market,
      options,
      part,
    );
    places.forEach((place, i) => (rows[place] = keep(trades[place], results[i])));
  }
  return rows;
}
