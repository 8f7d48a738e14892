import * as z from 'zod';
import { mapping } from '#core/formats/mapping.ts';
import { collection } from '../workspace/collection.ts';

/** One document: the corrections that the user has made to the columns of tables, newest first. */
export const mappings = collection({
  name: 'mappings',
  noun: 'list of column mappings',
  version: 1,
  schema: z.array(mapping),
});
