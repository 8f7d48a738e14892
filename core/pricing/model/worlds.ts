import type { Market, MarketShift } from '../../market/market.ts';
import { shiftMarket } from '../../market/shift.ts';
import { buildModel } from '../../models/build.ts';
import type { Sampling } from '../../models/cont-kokholm/mixing.ts';
import type { ModelFile } from '../../models/file.ts';
import { type Model, VIX_YEARS } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import { resolveTrade } from '../../products/resolve.ts';
import type { Trade } from '../../products/trade.ts';
import { MINUTES_PER_DAY, MINUTES_PER_YEAR } from '../../time/moment.ts';
import { fromPoints } from '../../units.ts';
import { toMinutes } from './grid.ts';

/** A shift that a model can follow, and that can be sent to a worker. */
export type ParallelShift = MarketShift & { readonly vol?: number };

/** The market and the model after a shift. Worlds that differ only in spot and rates share one `model`. */
export interface World {
  readonly market: Market;
  readonly model: Model;
  readonly days: number;
}

/** The first world is today's; one follows for each shift. */
export function worldsOf(
  market: Market,
  file: ModelFile,
  shifts: readonly ParallelShift[],
  sampling: Partial<Sampling> = {},
): World[] {
  const models = new Map<string, Model>();
  return [undefined, ...shifts].map((shift) => {
    const { days = 0, vol = 0 } = shift ?? {};
    const moved = shift ? shiftMarket(market, shift) : market;
    const key = `${days} ${vol}`;
    let model = models.get(key);
    if (!model) {
      model = buildModel(file, { date: moved.date, time: moved.time }, sampling);
      if (vol !== 0) model = model.shiftVol(fromPoints(vol));
      models.set(key, model);
    }
    return { market: moved, model, days };
  });
}

/** A VIX contract that a shift takes to its expiry settles on the model's VIX, and not on the market's. */
function expiringNow(contract: Contract): Contract {
  const from = 1 / MINUTES_PER_YEAR;
  const window = { kind: 'vix', from, to: from + VIX_YEARS } as const;
  return { ...contract, window, times: () => [from], payment: { ...contract.payment, years: 0 } };
}

/** The trade's contract in each world. Only the passing of days changes it. */
export function contractsOf(trade: Trade, worlds: readonly World[]): Contract[] {
  const base = worlds[0].market;
  const today = resolveTrade(trade, base);
  const vixMinutes = today.window?.kind === 'vix' ? toMinutes(today.window.from) : Infinity;
  const byDays = new Map([[0, today]]);
  return worlds.map(({ market, days }) => {
    const expires = days * MINUTES_PER_DAY >= vixMinutes;
    const contract = byDays.get(days) ?? (expires ? expiringNow(today) : resolveTrade(trade, base, market));
    byDays.set(days, contract);
    return contract;
  });
}

/** The value of a contract whose last fixing a shift has passed. */
export function settledValue({ settled, payoff, payment }: Contract, { market }: World): number | undefined {
  return settled && payoff(settled.floating, settled.weight) * market.discount(payment.years);
}

export const capOf = (trade: Trade): number | undefined => ('cap' in trade ? trade.cap : undefined);

/** The trade's payoff without its cap, if it has one. */
export const uncappedPayoff = (trade: Trade, market: Market): Contract['payoff'] | undefined =>
  capOf(trade) === undefined ? undefined : resolveTrade({ ...trade, cap: undefined } as Trade, market).payoff;
