import * as z from 'zod';
import { readOptions, tableKind } from './options.ts';

/** A user's correction of a table's columns. It holds for any table with the same headings. */
export const mapping = z.object({
  headings: z.array(z.string()),
  kind: tableKind,
  columns: readOptions.shape.columns,
});
export type Mapping = z.infer<typeof mapping>;

export const hasHeadings = (
  { headings }: { headings: readonly string[] },
  wanted: readonly string[],
): boolean => headings.length === wanted.length && headings.every((heading, at) => heading === wanted[at]);
