import { demoBook } from '#core/demo/book.ts';
import { demoMarketFiles } from '#core/demo/market-files.ts';

export const demoJobs = {
  /** Text by file name. */
  files: (_: void): Record<string, string> => ({
    ...demoMarketFiles(),
    'trades.json': `${JSON.stringify(demoBook(), null, 2)}\n`,
  }),
};
