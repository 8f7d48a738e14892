import { trade } from '#core/products/trade.ts';
import { collection } from '../workspace/collection.ts';

/** The book. Each trade is stored under its own id, in the form that a file of trades takes. */
export const trades = collection({ name: 'trades', noun: 'trade', version: 1, schema: trade });
