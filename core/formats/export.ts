import Papa from 'papaparse';
import type { Sheet } from 'write-excel-file/universal';
import * as z from 'zod';
import { isoDate } from '../time/date.ts';
import { LIMITS } from './limits.ts';

export const exportFormat = z.enum(['csv', 'xlsx']);
export type ExportFormat = z.infer<typeof exportFormat>;

export const exportedTable = z.object({
  /** Names the sheet. */
  name: z.string().min(1).max(200),
  columns: z.array(z.string()).max(LIMITS.columns),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.null()]))).max(LIMITS.rows),
});
export type ExportedTable = z.infer<typeof exportedTable>;
type Value = ExportedTable['rows'][number][number];

/** The format that a file's name asks for. */
export const formatOfName = (file: string): ExportFormat | undefined =>
  exportFormat.safeParse(/\.(\w+)$/.exec(file)?.[1].toLowerCase()).data;

const finite = (value: Value | undefined): Value =>
  typeof value === 'number' && !Number.isFinite(value) ? null : (value ?? null);

/** A spreadsheet would run text that opens like a formula. An apostrophe keeps it text, and the reader here drops it. */
function toCsv({ columns, rows }: ExportedTable): Uint8Array {
  const cells = [columns, ...rows].map((row) => row.map(finite));
  const text = Papa.unparse(cells, { newline: '\r\n', escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ });
  // Excel takes a file without the mark for the local code page.
  return new TextEncoder().encode(`\ufeff${text}\r\n`);
}

const WIDEST = 60;
const LONGEST_CELL = 32_767;

function sheetOf({ name, columns, rows }: ExportedTable): Sheet<Blob> {
  const isDates = columns.map((_, at) =>
    rows.every((row) => !row[at] || (isoDate.safeParse(row[at]).success && String(row[at]) > '1901')),
  );
  const body = rows.map((row) =>
    row.map(finite).map((value, at) => {
      if (typeof value !== 'string') return value;
      if (isDates[at] && value) return { value: new Date(value), type: Date, format: 'yyyy-mm-dd' };
      return { value: value.slice(0, LONGEST_CELL), type: String, format: '@' };
    }),
  );
  const widthOf = (value: Value): number => (typeof value === 'number' ? 12 : (value?.length ?? 0));
  const widths = columns.map((heading, at) =>
    rows.reduce((widest, row) => Math.max(widest, widthOf(row[at])), heading.length),
  );
  return {
    data: [columns.map((value) => ({ value, fontWeight: 'bold' as const })), ...body],
    sheet:
      name
        .replace(/[^\p{L}\d _-]/gu, ' ')
        .slice(0, 31)
        .trim() || 'Sheet',
    columns: widths.map((width) => ({ width: Math.min(width, WIDEST) + 2 })),
    stickyRowsCount: 1,
  };
}

/** One sheet a table. */
export async function writeWorkbook(tables: readonly ExportedTable[]): Promise<Uint8Array> {
  const { default: writeXlsxFile } = await import('write-excel-file/universal');
  const blob = await writeXlsxFile(tables.map(sheetOf)).toBlob();
  return new Uint8Array(await blob.arrayBuffer());
}

/** Numbers stay numbers, at full precision, and text stays text. */
export const writeTable = async (table: ExportedTable, format: ExportFormat): Promise<Uint8Array> =>
  format === 'csv' ? toCsv(table) : writeWorkbook([table]);
