import { seedSpread } from '#core/calibration/joint/seeds.ts';
import type { Closes, MarketData } from '#core/market/data.ts';
import type { JointFile } from '#core/models/joint/file.ts';
import { detailsOf } from '#core/pricing/details-of.ts';
import type { Details } from '#core/pricing/details.ts';
import { jointHedge } from '#core/pricing/joint/hedge.ts';
import type { JointHedge, SeedSpread } from '#core/pricing/joint/results.ts';
import { marketMethods } from '#core/pricing/methods.ts';
import type { PricingOptions } from '#core/pricing/options.ts';
import { solvePar } from '#core/pricing/par.ts';
import { priceTrades } from '#core/pricing/price.ts';
import type { Method, PriceResult } from '#core/pricing/result.ts';
import { marketOf } from '#core/products/resolve.ts';
import type { Trade } from '#core/products/trade.ts';
import { Refusal, unlessRefused } from '#core/refusal.ts';
import type { JobContext } from '../job.ts';

export interface TradeInput {
  readonly data: MarketData;
  readonly trade: Trade;
  readonly options: PricingOptions;
}

/** What the percentages of a term sheet are measured from. */
export interface SymbolLevels {
  readonly symbol: string;
  readonly spot?: number;
  readonly closes?: Closes;
}

function jointModel({ model }: PricingOptions): JointFile {
  if (model?.model === 'joint') return model;
  throw new Refusal('This needs the joint model. Calibrate one, and choose it in the top bar.');
}

export const pricingJobs = {
  levels({ data }: { data: MarketData }, { market }: JobContext): SymbolLevels[] {
    const main = market(data);
    const symbols = [
      data.underlying,
      ...data.chains.map((one) => one.underlying),
      ...Object.keys(data.closes),
    ];
    return [...new Set(symbols)].map((symbol) => ({
      symbol,
      spot: unlessRefused(() => (symbol === data.underlying ? main : main.of(symbol)).spot()),
      closes: main.closes(symbol),
    }));
  },

  price: (
    { data, trades, options }: { data: MarketData; trades: Trade[]; options: PricingOptions },
    { market, run }: JobContext,
  ): Promise<PriceResult[]> => priceTrades(trades, market(data), options, run),

  async byMethod(
    { data, trade, options }: TradeInput,
    { market, run }: JobContext,
  ): Promise<{ method: Method; result: PriceResult }[]> {
    const rows = [];
    for (const method of marketMethods(trade, marketOf(trade, market(data)))) {
      const [result] = await priceTrades([trade], market(data), { ...options, method, greeks: false }, run);
      rows.push({ method, result });
    }
    return rows;
  },

  details: ({ data, trade, options }: TradeInput, { market }: JobContext): Details =>
    detailsOf(trade, market(data), options),

  jointHedge: ({ data, trade, options }: TradeInput, { market, run }: JobContext): Promise<JointHedge> =>
    jointHedge(trade, market(data), jointModel(options), run),

  seedSpread: ({ data, trade, options }: TradeInput, { market, run }: JobContext): Promise<SeedSpread> =>
    seedSpread(trade, market(data), jointModel(options), run),

  par: ({ data, trade, options }: TradeInput, { market, run }: JobContext) =>
    solvePar(trade, market(data), options, run),
};
