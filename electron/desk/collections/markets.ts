import * as z from 'zod';
import { marketData } from '#core/market/data.ts';
import { collection } from '../workspace/collection.ts';

export const markets = collection({
  name: 'markets',
  noun: 'market',
  version: 1,
  schema: z.object({ name: z.string().min(1).max(200), data: marketData }),
});
