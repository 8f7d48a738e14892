import { Refusal } from '../refusal.ts';
import { hasHeadings, type Mapping } from './mapping.ts';
import { Ambiguity, type Question, type ReadOptions } from './options.ts';
import { openFile, type Part } from './read.ts';
import type { InputFile, TableView } from './reading.ts';
import { type FileSummary, summarise } from './summary.ts';
import { viewOf } from './table/read.ts';
import { recognise } from './table/recognise.ts';

/** How a file or one of its sheets was understood. It has a summary, a question or an error. */
export interface Preview {
  readonly sheet?: string;
  readonly table?: TableView;
  /** The remembered mapping that was applied. */
  readonly remembered?: Mapping;
  readonly summary?: FileSummary;
  readonly question?: Question;
  readonly error?: string;
}

function failure(error: unknown): Preview {
  if (error instanceof Ambiguity) return { question: error.question };
  if (error instanceof Refusal) return { error: error.message };
  throw error;
}

function previewPart({ file, grid, options: given, read }: Part, mappings: readonly Mapping[]): Preview {
  let found: Preview = { sheet: grid?.sheet };
  try {
    const first = grid && recognise(file, grid, given);
    const isOpen = given.kind === undefined && given.columns === undefined;
    const remembered =
      first && isOpen ? mappings.find((one) => hasHeadings(one, first.header.headings)) : undefined;
    const options: ReadOptions = remembered
      ? { ...given, kind: remembered.kind, columns: remembered.columns }
      : given;
    found = { ...found, remembered, table: grid && viewOf(recognise(file, grid, options)) };
    const reading = read(options);
    return { ...found, table: reading.table, summary: summarise(reading, options.date) };
  } catch (error) {
    return { ...found, ...failure(error) };
  }
}

/** Never refuses: what went wrong is part of the preview, beside the table for the user to correct. */
export async function previewFile(file: InputFile, mappings: readonly Mapping[] = []): Promise<Preview[]> {
  try {
    return (await openFile(file)).map((part) => previewPart(part, mappings));
  } catch (error) {
    return [failure(error)];
  }
}
