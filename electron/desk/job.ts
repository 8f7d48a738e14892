import type { MarketData } from '#core/market/data.ts';
import type { QuotedMarket } from '#core/market/build.ts';
import type { Run } from '#core/run.ts';

/** The second argument of a job: a function of plain data that runs on a worker. */
export interface JobContext {
  readonly run: Run;
  /**
   * The market built from a snapshot. A snapshot that is a top-level field of the job's input reaches
   * each worker once and is fitted there once, so pass the workspace's own object and never change it.
   */
  readonly market: (data: MarketData) => QuotedMarket;
}
