import { demoBook } from '#core/demo/book.ts';
import { demoMarketFiles } from '#core/demo/market-files.ts';
import { DEMO_DATE, DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';

export const demoJobs = {
  /** The markets are oldest first. */
  documents: (_: void): { markets: MarketData[]; trades: Trade[] } => ({
    markets: [demoMarket(DEMO_PREVIOUS_DATE), demoMarket(DEMO_DATE)],
    trades: demoBook(),
  }),
  /** Text by file name. */
  files: (_: void): Record<string, string> => ({
    ...demoMarketFiles(),
    'trades.json': `${JSON.stringify(demoBook(), null, 2)}\n`,
  }),
};
