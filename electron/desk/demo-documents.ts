import { demoBook } from '#core/demo/book.ts';
import { DEMO_DATE, DEMO_PREVIOUS_DATE, demoMarket } from '#core/demo/market.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';

export interface DemoDocuments {
  /** Oldest first. */
  readonly markets: readonly MarketData[];
  readonly trades: readonly Trade[];
}

/** The build saves these as `demo.json`, so that the first start need not wait for their making. */
export const demoDocuments = (): DemoDocuments => ({
  markets: [demoMarket(DEMO_PREVIOUS_DATE), demoMarket(DEMO_DATE)],
  trades: demoBook(),
});
