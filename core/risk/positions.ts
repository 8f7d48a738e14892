import type { Market } from '../market/market.ts';
import { chooseMethod, marketMethods } from '../pricing/methods.ts';
import type { PricingOptions } from '../pricing/options.ts';
import type { Setting } from '../pricing/pricer.ts';
import { valueIn } from '../pricing/pricers.ts';
import { marketOf, resolveTrade } from '../products/resolve.ts';
import { currencyOf, type Trade } from '../products/trade.ts';
import { Refusal } from '../refusal.ts';
import { type Run, within } from '../run.ts';

export type BookOptions = Omit<PricingOptions, 'greeks' | 'quick' | 'scenarios'>;

/** What is left of the options where the smiles price, whatever the model. */
export type SmileOptions = Pick<PricingOptions, 'sticky' | 'beta'> & { readonly method?: Setting['method'] };

export const smileOptions = ({ method, sticky, beta }: BookOptions): SmileOptions => ({
  method: method === 'model' ? undefined : method,
  sticky,
  beta,
});

export const usesModel = ({ model, method = 'model' }: BookOptions): boolean =>
  model !== undefined && method === 'model';

/** A trade that is in no sum, and why. */
export interface LeftOut {
  readonly id: string;
  readonly reason: string;
}

/** A trade resolved on its own market, with the method that `priceTrades` takes without a model. */
export function settingOf(trade: Trade, snapshot: Market, { method, beta = 0 }: SmileOptions): Setting {
  const market = marketOf(trade, snapshot);
  const contract = resolveTrade(trade, market);
  const chosen = contract.settled ? marketMethods(trade)[0] : chooseMethod(trade, market, method);
  return { contract, market, base: market, method: chosen, beta };
}

export function presentValueIn(trade: Trade, setting: Setting): number {
  const { presentValue } = valueIn(trade, setting);
  if (Number.isFinite(presentValue)) return presentValue;
  throw new Refusal(
    'These terms have no finite value in this market. Check them for an extreme exponent, strike or date.',
  );
}

/** The trades of one currency and one underlying: the most over which every risk adds up. */
export interface SubBook {
  readonly currency: string;
  /** VIX products count under the index whose variance they measure. */
  readonly underlying: string;
}

export const subBookOf = (trade: Trade, market: Market): SubBook => ({
  currency: currencyOf(trade).toUpperCase(),
  underlying: marketOf(trade, market).underlying,
});

/** One answer for each sub-book, by currency and then by underlying. `work` gets the sub-book's own market. */
export async function bySubBook<Answer>(
  trades: readonly Trade[],
  market: Market,
  run: Run,
  work: (trades: readonly Trade[], own: Market, run: Run) => Promise<Answer>,
): Promise<(SubBook & Answer)[]> {
  const groups = new Map<string, { subBook: SubBook; members: Trade[] }>();
  for (const trade of trades) {
    const subBook = subBookOf(trade, market);
    const key = `${subBook.currency}\n${subBook.underlying}`;
    const group = groups.get(key) ?? { subBook, members: [] };
    group.members.push(trade);
    groups.set(key, group);
  }
  const answers: (SubBook & Answer)[] = [];
  let done = 0;
  for (const [, { subBook, members }] of [...groups].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const part = within(run, done / trades.length, (done += members.length) / trades.length);
    answers.push({ ...subBook, ...(await work(members, market.of(subBook.underlying), part)) });
  }
  return answers;
}
