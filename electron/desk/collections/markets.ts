import * as z from 'zod';
import { marketData } from '#core/market/data.ts';
import { collection } from '../workspace/collection.ts';

/** Compiled, as a snapshot has many quotes to check, but only on first use, as a launch may read none. */
export const storedMarket = z.lazy(() => z.compile(marketData));

export const markets = collection({
  name: 'markets',
  noun: 'market',
  version: 1,
  schema: z.object({ name: z.string().min(1).max(200), data: storedMarket }),
});
