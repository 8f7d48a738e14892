import type { MarketData } from '../market/data.ts';
import { attempt } from '../market/lazy.ts';
import type { Market } from '../market/market.ts';
import { perObject } from '../pricing/cache.ts';
import { marketIn } from '../pricing/model/task.ts';
import type { Setting } from '../pricing/pricer.ts';
import type { Contract } from '../products/contract.ts';
import type { Product, Trade } from '../products/trade.ts';
import { Refusal, unlessRefused } from '../refusal.ts';
import { inline, type Run } from '../run.ts';
import type { Moment } from '../time/moment.ts';
import { bookTask, eachInBatches } from './batches.ts';
import { type Between, between, minutesBetween, unmoved, withoutVariance } from './between.ts';
import { type Change, CHANGE_FIELDS, NO_CHANGE } from './change.ts';
import { lacksStart } from './due.ts';
import {
  type BookOptions,
  presentValueIn,
  settingOf,
  type SmileOptions,
  smileOptions,
  type SubBook,
  subBookOf,
  usesModel,
} from './positions.ts';
import { grouped } from './totals.ts';

/** A trade's change, or why it has none. */
export interface ExplainedTrade extends SubBook, Partial<Change> {
  readonly id: string;
  readonly product: Product;
  readonly error?: string;
}

export interface ExplainedTotal extends Change {
  readonly currency: string;
  readonly explained: number;
  readonly leftOut: number;
}

export interface Explanation {
  readonly from: Moment;
  readonly to: Moment;
  /** In the order of the trades. */
  readonly rows: ExplainedTrade[];
  readonly totals: ExplainedTotal[];
  readonly warnings: string[];
}

const payoffOf = ({ settled, payoff }: Contract): number =>
  settled ? payoff(settled.floating, settled.weight) : 0;

/** Each cause is a revaluation of its own. None is found from the closing value, so the remainder can show a miss. */
function causesOf(
  trade: Trade,
  opening: Setting,
  closing: Setting,
  way: Between,
  start: number,
): Partial<Change> {
  const worth = (state: Partial<Setting> & Pick<Setting, 'contract'>): number =>
    state.contract.payment.paid ? payoffOf(state.contract) : presentValueIn(trade, { ...opening, ...state });
  const actual = closing.contract;
  const still = unmoved(trade, opening, way);
  const isVix = trade.product === 'vix-future' || trade.product === 'vix-option';
  const fixed = isVix ? still : actual;
  const leg = opening.contract.settled ? undefined : actual.leg;
  const gapped = (): Contract =>
    leg
      ? withoutVariance(
          trade,
          opening,
          way,
          actual.settled ? leg.levels[leg.returnsSeen] : closing.market.spot(),
        )
      : fixed;

  // A state in which the trade has no value, as when it divides by no variance, passes its share to the next.
  const rolled = unlessRefused(() => worth({ contract: still, market: way.rolled })) ?? start;
  const moved = unlessRefused(() => worth({ contract: gapped(), market: way.moved })) ?? rolled;
  const accrued = leg ? (unlessRefused(() => worth({ contract: fixed, market: way.moved })) ?? moved) : moved;
  const newVols = unlessRefused(() => worth({ ...closing, market: way.newVols })) ?? accrued;
  const newRates = unlessRefused(() => worth({ contract: fixed, market: way.newRates })) ?? accrued;
  return {
    time: rolled - start,
    spot: moved - rolled,
    realised: accrued - moved,
    implied: newVols - accrued,
    rates: newRates - accrued,
  };
}

const NO_START =
  'The trade has no start, so it would begin afresh on each date and never accrue. Give it a start.';

function changeOf(
  trade: Trade,
  earlier: Market,
  later: Market,
  options: SmileOptions,
  wayFrom: (before: Market) => Between,
): Change {
  const dealt = trade.tradeDate ?? earlier.date;
  if (dealt > later.date) return NO_CHANGE;
  const isNew = dealt > earlier.date;
  if (lacksStart(trade) && earlier.date !== later.date && dealt !== later.date)
    throw new Refusal(NO_START, 'start');
  const on = (market: Market): [Setting, number] => {
    const found = attempt((): [Setting, number] => {
      const setting = settingOf(trade, market, options);
      return [setting, presentValueIn(trade, setting)];
    });
    if (found instanceof Refusal) throw new Refusal(`On ${market.date}: ${found.message}`, found.field);
    return found;
  };
  const [closing, end] = on(later);
  const paidSince = closing.contract.payment.paid ? payoffOf(closing.contract) : 0;
  if (isNew)
    return {
      ...NO_CHANGE,
      closing: end,
      cash: paidSince,
      change: end + paidSince,
      newTrades: end + paidSince,
    };
  const [opening, start] = on(earlier);
  if (opening.contract.payment.paid) return NO_CHANGE;
  const causes = causesOf(trade, opening, closing, wayFrom(opening.market), start);
  const change = end + paidSince - start;
  const remainder = Object.values(causes).reduce((left, cause) => left - cause, change);
  return { ...NO_CHANGE, ...causes, opening: start, closing: end, cash: paidSince, change, remainder };
}

interface Settings {
  readonly previous: MarketData;
  readonly options: SmileOptions;
}

export const explainTask = bookTask('explain', (trades, later, { previous, options }: Settings) => {
  const earlier = marketIn({ data: previous, underlying: later.underlying });
  const wayFrom = perObject((before: Market) => between(before, later.of(before.underlying), options.sticky));
  return trades.map((trade): ExplainedTrade => {
    const change = attempt(() => changeOf(trade, earlier, later, options, wayFrom));
    const names = { id: trade.id, product: trade.product, ...subBookOf(trade, later) };
    return { ...names, ...(change instanceof Refusal ? { error: change.message } : change) };
  });
});

const totalsOf = (rows: readonly ExplainedTrade[]): ExplainedTotal[] =>
  grouped(rows, (row) => row.currency).map(([currency, all]) => {
    const explained = all.filter((row) => row.error === undefined);
    const total = {
      currency,
      explained: explained.length,
      leftOut: all.length - explained.length,
      ...NO_CHANGE,
    };
    for (const row of explained) for (const field of CHANGE_FIELDS) total[field] += row[field] ?? 0;
    return total;
  });

const momentOf = ({ date, time }: Moment): Moment => ({ date, time });
const named = ({ date, time }: Moment): string => (time ? `${date} ${time}` : date);

/** Explains the change in each trade's value from an earlier snapshot to a market. */
export async function explainChange(
  trades: readonly Trade[],
  previous: MarketData,
  market: Market,
  options: BookOptions = {},
  run: Run = inline,
): Promise<Explanation> {
  if (previous.underlying !== market.data.underlying) {
    throw new Refusal(
      `The earlier market is of ${previous.underlying} and the later of ${market.data.underlying}. Choose two of one underlying.`,
    );
  }
  if (minutesBetween(previous, market) < 0) {
    throw new Refusal(
      `The previous market, of ${named(previous)}, is later than that of ${named(market)}. Choose an earlier one.`,
    );
  }
  const settings = { previous, options: smileOptions(options) };
  const rows = await eachInBatches(
    trades,
    market,
    { task: explainTask, settings, stage: 'Explaining', size: 64 },
    run,
  );
  const earlier = marketIn({ data: previous, underlying: previous.underlying });
  const warnings = (unlessRefused(() => earlier.warnings()) ?? []).map(
    (warning) => `On ${previous.date}: ${warning}`,
  );
  if (usesModel(options)) {
    warnings.unshift(
      "A model is fitted to one day, so the change is that of the values from both days' smiles, and not of the model's.",
    );
  }
  if (rows.some(({ newTrades }) => newTrades)) {
    warnings.push('A new trade counts at its whole value: the book does not record premiums.');
  }
  return { from: momentOf(previous), to: momentOf(market), rows, totals: totalsOf(rows), warnings };
}
