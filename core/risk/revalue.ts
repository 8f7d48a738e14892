import { attempt } from '../market/lazy.ts';
import type { Market } from '../market/market.ts';
import { shiftMarket } from '../market/shift.ts';
import { perObject } from '../pricing/cache.ts';
import type { Trade } from '../products/trade.ts';
import { Refusal } from '../refusal.ts';
import type { Run } from '../run.ts';
import { bookTask, eachInBatches, eachUnderModel } from './batches.ts';
import { type Move, shiftOf } from './moves.ts';
import {
  type BookOptions,
  type LeftOut,
  presentValueIn,
  settingOf,
  type SmileOptions,
  smileOptions,
  usesModel,
} from './positions.ts';

/** A trade's change in value under each move, or why it has none. */
type Changes = number[] | string;

export interface Revaluation {
  /** The sum over the trades, under each move. */
  readonly changes: number[];
  readonly leftOut: LeftOut[];
}

/** Batches share the moved markets and their smiles. Only the latest moves are kept, which bounds the memory. */
const latest = perObject((_: Market) => ({ key: '', markets: [] as Market[] }));

function movedMarkets(market: Market, moves: readonly Move[], key: string): Market[] {
  const kept = latest(market);
  if (kept.key !== key)
    Object.assign(kept, { key, markets: moves.map((move) => shiftMarket(market, shiftOf(move))) });
  return kept.markets;
}

interface Settings {
  readonly moves: readonly Move[];
  readonly options: SmileOptions;
}

/** The contract keeps its past fixings, so a move of spot accrues as a return. */
export const revalueTask = bookTask('revalue', (trades, snapshot, { moves, options }: Settings) => {
  const key = JSON.stringify(moves);
  return trades.map((trade): Changes => {
    const changes = attempt(() => {
      const setting = settingOf(trade, snapshot, options);
      const today = presentValueIn(trade, setting);
      return movedMarkets(setting.market, moves, key).map(
        (market) => presentValueIn(trade, { ...setting, market }) - today,
      );
    });
    return changes instanceof Refusal ? changes.message : changes;
  });
});

const PRICES_A_BATCH = 1024;

/** Revalues the trades of one sub-book in full under each move. A model can follow only spot and parallel moves. */
export async function revalue(
  trades: readonly Trade[],
  market: Market,
  moves: readonly Move[],
  options: BookOptions,
  run: Run,
): Promise<Revaluation> {
  const size = Math.ceil(PRICES_A_BATCH / (moves.length + 1));
  const settings = { moves, options: smileOptions(options) };
  const rows = usesModel(options)
    ? await eachUnderModel(
        trades,
        market,
        { ...options, greeks: false, scenarios: moves.map(shiftOf) },
        run,
        (_, result): Changes =>
          'error' in result
            ? result.error
            : (result.scenarios ?? []).map((value) => value - result.presentValue),
      )
    : await eachInBatches(
        trades,
        market,
        { task: revalueTask, settings, stage: 'Moving the market', size },
        run,
      );
  const changes = moves.map(() => 0);
  const leftOut: LeftOut[] = [];
  rows.forEach((row, i) => {
    if (typeof row === 'string') leftOut.push({ id: trades[i].id, reason: row });
    else row.forEach((change, move) => (changes[move] += change));
  });
  return { changes, leftOut };
}
