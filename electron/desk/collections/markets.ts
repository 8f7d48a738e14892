import * as z from 'zod';
import { marketData } from '#core/market/data.ts';
import { collection } from '../workspace/collection.ts';

export const markets = collection({
  name: 'markets',
  noun: 'market',
  version: 1,
  // Compiled, as every quote is checked at launch.
  schema: z.compile(z.object({ name: z.string().min(1).max(200), data: marketData })),
});
