import * as z from 'zod';
import { marketFile } from '#core/formats/market/market-file.ts';
import { modelFile } from '#core/models/file.ts';
import { trade } from '#core/products/trade.ts';

const FORMATS = {
  trades: { title: 'voldesk trades', schema: z.union([z.array(trade), trade]) },
  market: { title: 'voldesk market file', schema: marketFile },
  model: { title: 'voldesk model file', schema: modelFile },
};

export const schemaJobs = {
  /** Through text, since zod hangs functions on its result that cannot leave the thread. */
  of(format: keyof typeof FORMATS): object {
    const { title, schema } = FORMATS[format];
    return { title, ...JSON.parse(JSON.stringify(z.toJSONSchema(schema, { io: 'input' }))) };
  },
};
