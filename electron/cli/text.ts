/** Control characters could drive the terminal, and direction overrides could reorder a line's digits. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

export const printable = (text: string): string =>
  text.replace(UNSAFE, (character) => (character === '\n' ? character : '\ufffd'));

export const oneLine = (text: string): string => printable(text.replace(/[\t\r\n]+/g, ' '));

const formats = new Map<number, Intl.NumberFormat>();

/** With thousands separators, the same in every locale. Empty for a missing number. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === undefined || value === null) return '';
  if (!Number.isFinite(value)) return 'n/a';
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const format = formats.get(decimals) ?? new Intl.NumberFormat('en-US', digits);
  formats.set(decimals, format);
  return format.format(value).replace(/^-(?=[0.]*$)/, '');
}

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string | number | null | undefined;
  /** Makes it a column of numbers: aligned right, each with these decimals. */
  readonly decimals?: number;
  /** For numbers that are already text. */
  readonly align?: 'right';
}

/** An aligned table. A column with nothing in it is left out, and so are headings if all are empty. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const headed = columns.some(({ heading }) => heading !== '');
  const laidOut = columns.flatMap(({ heading, cell, decimals, align }) => {
    const cells = rows.map((row) => {
      const value = cell(row);
      return typeof value === 'string' ? oneLine(value) : fixed(value, decimals ?? 0);
    });
    if (rows.length > 0 && cells.every((text) => text === '')) return [];
    const title = oneLine(heading);
    const width = cells.reduce((widest, text) => Math.max(widest, text.length), title.length);
    const right = align === 'right' || decimals !== undefined;
    const lines = headed ? [title, '-'.repeat(width), ...cells] : cells;
    return [lines.map((text) => (right ? text.padStart(width) : text.padEnd(width)))];
  });
  const line = (index: number): string => laidOut.map((column) => column[index]).join('  ');
  return (laidOut.at(0) ?? []).map((_, index) => line(index).trimEnd()).join('\n');
}
