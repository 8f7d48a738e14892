import type { Market } from '../market/market.ts';
import { priceOnSmiles } from '../pricing/price.ts';
import type { PriceResult, Valuation } from '../pricing/result.ts';
import { marketOf, resolveTrade } from '../products/resolve.ts';
import { vegaNotionalOf } from '../products/terms.ts';
import type { Product, Trade } from '../products/trade.ts';
import { unlessRefused } from '../refusal.ts';
import { inline, type Run } from '../run.ts';
import type { IsoDate } from '../time/date.ts';
import { bookTask, eachInBatches, eachUnderModel } from './batches.ts';
import { type Due, dueOf, lacksStart, overdueOf, startOf } from './due.ts';
import { type BookOptions, type SubBook, subBookOf, usesModel } from './positions.ts';
import { grouped, type Total, totalsOf } from './totals.ts';

type Figures = Pick<
  Valuation,
  'method' | 'presentValue' | 'fairStrike' | 'standardError' | 'realisedVol' | 'payoff' | 'greeks'
>;

/** A trade's main terms, and either its figures or why it has none. */
export interface BlotterRow extends SubBook, Partial<Figures> {
  readonly id: string;
  readonly product: Product;
  readonly type?: 'call' | 'put';
  readonly side: 'long' | 'short';
  readonly book?: string;
  readonly counterparty?: string;
  readonly start?: IsoDate;
  readonly maturity?: IsoDate;
  readonly strike?: number;
  /** The vega notional, or else the notional or the quantity. */
  readonly size: number;
  readonly error?: string;
  readonly due: Due[];
  /** Its own. Those of the market are listed once, with the blotter. */
  readonly warnings: string[];
}

/** A sub-book's totals. Cash delta is delta × spot, and cash gamma is its change for a move of 1%. */
export interface SubBookTotal extends Total, SubBook {
  readonly spot?: number;
  readonly cashDelta?: number;
  readonly cashGamma?: number;
}

export interface Blotter {
  /** In the order of the trades. */
  readonly rows: BlotterRow[];
  readonly totals: Total[];
  readonly subBooks: SubBookTotal[];
  readonly warnings: string[];
}

function sizeOf(trade: Trade): number {
  if ('notional' in trade) return trade.notional;
  if ('vegaNotional' in trade || 'varianceNotional' in trade) return vegaNotionalOf(trade);
  return ('quantity' in trade && trade.quantity) || 1;
}

function cautionsOf(trade: Trade, { date }: Market): string[] {
  return [
    ...(lacksStart(trade)
      ? [
          'The trade has no start, so it is valued as starting on the valuation date and accrues nothing. Give it a start.',
        ]
      : []),
    ...(trade.tradeDate !== undefined && trade.tradeDate > date
      ? [`The trade was dealt on ${trade.tradeDate}, after the valuation date.`]
      : []),
  ];
}

function rowOf(trade: Trade, result: PriceResult, snapshot: Market): BlotterRow {
  const market = marketOf(trade, snapshot);
  const contract = unlessRefused(() => resolveTrade(trade, market));
  const { id, product, side = 'long', book, counterparty, maturity } = trade;
  const terms = {
    id,
    product,
    ...subBookOf(trade, snapshot),
    type: 'type' in trade ? trade.type : undefined,
    side,
    book,
    counterparty,
    start: startOf(trade),
    maturity,
    strike: 'strike' in trade ? trade.strike : undefined,
    size: sizeOf(trade),
    due: contract
      ? dueOf(trade, contract, market, 'error' in result ? undefined : result.exerciseDate)
      : overdueOf(trade, market),
  };
  if ('error' in result) return { ...terms, error: result.error, warnings: [] };
  const { method, presentValue, fairStrike, standardError, realisedVol, payoff, greeks } = result;
  const own = result.warnings.filter((warning) => !market.warnings().includes(warning));
  const warnings = [...cautionsOf(trade, market), ...own];
  return { ...terms, method, presentValue, fairStrike, standardError, realisedVol, payoff, greeks, warnings };
}

export const blotterTask = bookTask('blotter', (trades, market, { options }: { options: BookOptions }) =>
  priceOnSmiles(trades, market, options).map((result, i) => rowOf(trades[i], result, market)),
);

const subBooksOf = (rows: readonly BlotterRow[], market: Market): SubBookTotal[] =>
  grouped(rows, (row) => `${row.currency}\n${row.underlying}`).map(([, members]) => {
    const [{ underlying }] = members;
    const [total] = totalsOf(members);
    const spot = unlessRefused(() => market.of(underlying).spot());
    const { delta, gamma } = total;
    if (spot === undefined || delta === undefined || gamma === undefined) return { ...total, underlying };
    return { ...total, underlying, spot, cashDelta: delta * spot, cashGamma: (gamma * spot * spot) / 100 };
  });

const MODEL_GREEKS =
  "A model's smile moves with spot, so its delta and gamma are sticky delta whatever is chosen.";

/** Values every trade with its Greeks, and adds them up within each currency. */
export async function valueBook(
  trades: readonly Trade[],
  market: Market,
  options: BookOptions = {},
  run: Run = inline,
): Promise<Blotter> {
  const work = {
    task: blotterTask,
    settings: { options: { ...options, model: undefined } },
    stage: 'Valuing trades',
    size: 64,
  };
  const rows = usesModel(options)
    ? await eachUnderModel(trades, market, options, run, (trade, result) => rowOf(trade, result, market))
    : await eachInBatches(trades, market, work, run);
  const subBooks = subBooksOf(rows, market);
  const warnings = subBooks.flatMap(({ priced, underlying }) =>
    priced > 0 ? market.of(underlying).warnings() : [],
  );
  if (usesModel(options)) warnings.unshift(MODEL_GREEKS);
  return { rows, totals: totalsOf(rows), subBooks, warnings: [...new Set(warnings)] };
}
