import { Refusal } from '../../refusal.ts';
import type { IsoDate } from '../../time/date.ts';
import { remembering } from '../collections.ts';
import { baseName, symbolIn, symbolMentioned } from '../market/symbols.ts';
import { Ambiguity, type ReadOptions, type TableKind } from '../options.ts';
import type { SkippedRows } from '../reading.ts';
import { quoted } from '../text.ts';
import { type DateOrder, parseStamp, type Stamp, weighDateOrder } from './dates.ts';
import type { FieldName } from './fields.ts';
import type { Cell, Grid } from './grid.ts';
import { type Columns, filled, type Header, type Row } from './headings.ts';
import { type DecimalMark, isMissing, parseNumber, weighDecimalMark } from './numbers.ts';

/** Thrown while reading a row, to leave it out and go on. A fault shows the cell; a routine gap has none. */
export class BadRow extends Error {
  readonly cell: Cell | undefined;

  constructor(reason: string, cell?: Cell) {
    super(reason);
    this.cell = cell;
  }
}

interface Skip {
  count: number;
  readonly rows: number[];
  readonly cell: Cell | undefined;
}

export const askDateOrder = (file: string, where: string, cell: string): Ambiguity =>
  new Ambiguity(file, {
    option: 'dateOrder',
    text: `${quoted(cell)} in ${where} could have the day or the month first.`,
    choices: [
      { value: 'day-first', label: 'Day first (31/12)' },
      { value: 'month-first', label: 'Month first (12/31)' },
    ],
  });

const isFilled = (cell: Cell): boolean => cell !== '';

/** So many faulty rows, when they outnumber the good ones, end the reading at once. */
const HOPELESS = 2000;

/** A grid whose header is known. It settles the decimal mark and the order of dates once, for every reader. */
export class Table<Kind extends TableKind = TableKind> {
  readonly warnings: string[] = [];
  rowsRead = 0;
  hasIntraday = false;
  private faults = 0;
  private readonly skips = new Map<string, Skip>();

  private readonly dates = new Map<number, (cell: Cell) => Stamp | undefined>();
  private readonly marks = new Map<number | undefined, DecimalMark>();

  constructor(
    readonly file: string,
    readonly grid: Grid,
    readonly header: Header,
    readonly columns: Columns<FieldName<Kind>>,
    readonly options: ReadOptions,
  ) {}

  /** The underlying that the sheet's name suggests, or else the file's. */
  namedSymbol(): string | undefined {
    return symbolMentioned(this.grid.sheet ?? '') ?? symbolIn(baseName(this.file));
  }

  has(...fields: FieldName<Kind>[]): boolean {
    return fields.every((field) => this.columns[field] !== undefined);
  }

  heading(column: number | undefined): string {
    return (column !== undefined && this.header.headings[column]) || `column ${(column ?? 0) + 1}`;
  }

  *cells(columns: readonly (number | undefined)[]): Generator<Cell> {
    const present = columns.filter((column) => column !== undefined);
    for (let at = this.header.start; at < this.grid.rows.length; at++) {
      for (const column of present) yield this.grid.rows[at][column] ?? '';
    }
  }

  /** Empty where the column is absent or the value is missing. */
  text(row: Row, column: number | undefined): string {
    const cell = column === undefined ? '' : (row[column] ?? '');
    return isMissing(cell) ? '' : String(cell);
  }

  number(row: Row, column: number | undefined): number | null {
    if (column === undefined) return null;
    const value = parseNumber(row[column] ?? '', this.decimalMark(column));
    if (Number.isNaN(value)) throw new BadRow(`${this.heading(column)} is not a number`, row[column]);
    return value;
  }

  stampOrNothing(row: Row, column: number | undefined): Stamp | undefined {
    if (column === undefined) return undefined;
    const cell = row[column] ?? '';
    let known = this.dates.get(column);
    if (!known) {
      const order = this.dateOrder(column);
      known = remembering((written: Cell) => parseStamp(written, order));
      this.dates.set(column, known);
    }
    return known(cell);
  }

  stamp(row: Row, column: number | undefined): Stamp | undefined {
    const stamp = this.stampOrNothing(row, column);
    const cell = row[column ?? -1] ?? '';
    if (!stamp && !isMissing(cell)) throw new BadRow(`${this.heading(column)} is not a date`, cell);
    return stamp;
  }

  date(row: Row, column: number | undefined): IsoDate {
    return this.stamp(row, column)?.date ?? this.missing(column);
  }

  missing(column: number | undefined): never {
    throw new BadRow(`${this.heading(column)} is empty`, '');
  }

  /** Dates with dots are always day first. Others follow their own column, the user's word, or the table's other dates. */
  private dateOrder(column: number): DateOrder {
    const own = weighDateOrder(this.cells([column]));
    const where = `the column ${quoted(this.heading(column))}`;
    const isSettled = own.dayFirst.length + own.monthFirst.length > 0;
    if (!isSettled && this.options.dateOrder) return this.options.dateOrder;
    if (!isSettled && (own.open === undefined || /^\d+\. ?\d+\./.test(own.open))) return 'day-first';
    const { dayFirst, monthFirst } = isSettled
      ? own
      : weighDateOrder(this.cells(Object.values(this.columns)));
    if (dayFirst.length > 0 && monthFirst.length > 0) {
      throw new Refusal(
        `${this.file}: ${where} mixes day-first dates such as ${quoted(dayFirst[0])} with month-first dates ` +
          `such as ${quoted(monthFirst[0])}. Write them all as YYYY-MM-DD.`,
      );
    }
    if (dayFirst.length + monthFirst.length === 0) throw askDateOrder(this.file, where, own.open ?? '');
    return dayFirst.length > 0 ? 'day-first' : 'month-first';
  }

  /** A column follows its own first numbers where they agree, since a spreadsheet converts only some columns. */
  decimalMark(column?: number): DecimalMark {
    let mark = this.marks.get(column);
    if (mark) return mark;
    const { point, comma } = weighDecimalMark(this.header.sample.map((row) => row[column ?? -1] ?? ''));
    if (column === undefined) mark = this.findDecimalMark();
    else if (Math.min(point, comma) > 0 || point + comma < 3) mark = this.decimalMark();
    else mark = comma > 0 ? 'comma' : 'point';
    this.marks.set(column, mark);
    return mark;
  }

  private findDecimalMark(): DecimalMark {
    const { point, comma, open } = weighDecimalMark(this.cells(this.header.headings.map((_, at) => at)));
    const isMixed = 10 * Math.min(point, comma) >= Math.max(point, comma);
    if (isMixed && this.options.decimalMark) return this.options.decimalMark;
    if (open === undefined || !isMixed) return comma > point ? 'comma' : 'point';
    // Nothing but numbers like 1.234: a file that is split on commas, or is JSON, has decimal points.
    const { separator, format } = this.grid;
    if (point + comma === 0 && (separator === ',' || format === 'JSON')) return 'point';
    throw new Ambiguity(this.file, {
      option: 'decimalMark',
      text: `the mark in ${quoted(open)} could separate decimals or thousands.`,
      choices: [
        { value: 'point', label: 'Decimal point (1,234.5)' },
        { value: 'comma', label: 'Decimal comma (1.234,5)' },
      ],
    });
  }

  /** True where the values or their heading carry a percent sign. */
  saysPercent(column: number | undefined): boolean {
    if (column === undefined) return false;
    const written = [this.heading(column), ...this.header.sample.map((row) => row[column])];
    return written.some((cell) => /%|percent|pct/i.test(String(cell)));
  }

  skip(rowNumber: number, reason: string, cell?: Cell): void {
    const skip = this.skips.get(reason) ?? { count: 0, rows: [], cell };
    this.skips.set(reason, skip);
    if (skip.count++ < 5) skip.rows.push(rowNumber);
    if (cell !== undefined) this.faults++;
  }

  /** Leaves out a row that was read well but is not wanted. */
  drop(rowNumber: number, reason: string): void {
    this.rowsRead--;
    this.skip(rowNumber, reason);
  }

  private checkShape(row: Row, at: number): void {
    const { headings } = this.header;
    const first = row.findIndex(isFilled);
    if (first === row.findLastIndex(isFilled) || /^#(\s|$)/.test(String(row[0]))) {
      // A row that was never split on the separator is data. Any other lone cell is a remark.
      const isData = row.length === 1 && /^[^\s,;|]*\d[,;\t|]\S/.test(String(row[0]));
      throw new BadRow('not a row of the table', isData ? row[0] : undefined);
    }
    if (at === this.header.start && !row.some((cell) => /\d/.test(String(cell))))
      throw new BadRow('a row of units');
    if (row.every((cell, column) => cell === headings[column])) throw new BadRow('the header again');
    if (row.length > headings.length && filled(row.slice(headings.length)).length > 0) {
      throw new BadRow('more cells than the header has', row.join(this.grid.separator));
    }
    const isLast = at === this.grid.rows.length - 1 && at > this.header.start;
    if (isLast && row.length < headings.length && this.header.sample[0].length >= headings.length) {
      throw new BadRow('the file ends in the middle of this row', row.join(this.grid.separator));
    }
  }

  /** Calls `read` on each row of data. Faulty rows are left out with a warning, unless they are the majority. */
  eachRow(
    read: (row: Row, rowNumber: number) => void,
    keepFaulty?: (row: Row, rowNumber: number, reason: string) => void,
  ): void {
    const { rows } = this.grid;
    for (let at = this.header.start; at < rows.length; at++) {
      if (rows[at].every((cell) => cell === '')) continue;
      try {
        this.checkShape(rows[at], at);
        read(rows[at], at + 1);
        this.rowsRead++;
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        if (keepFaulty && error.cell !== undefined) keepFaulty(rows[at], at + 1, error.message);
        else this.skip(at + 1, error.message, error.cell);
        if (this.faults > HOPELESS + this.rowsRead) break;
      }
    }
    if (this.rowsRead === 0 || this.faults > this.rowsRead) throw this.unreadable();
  }

  private describe([reason, { count, rows, cell }]: [string, Skip]): string {
    const others = count > 1 ? ` and ${count - 1} more` : '';
    return `row ${rows[0]}${others}: ${reason}${cell ? ` (${quoted(cell)})` : ''}`;
  }

  private unreadable(): Refusal {
    const [commonest] = [...this.skips].sort((a, b) => b[1].count - a[1].count);
    if (!commonest)
      return new Refusal(`${this.file} has a header but no rows below it. Export it again with its data.`);
    return new Refusal(
      `${this.file}, ${this.describe(commonest)}. Correct these rows, or the choice of columns.`,
    );
  }

  skipped(): SkippedRows[] {
    return [...this.skips].map(([reason, { count, rows }]) => ({ reason, count, rows }));
  }

  faultWarnings(): string[] {
    const faulty = [...this.skips].filter(([, { cell }]) => cell !== undefined);
    return faulty.map((skip) => `Left out ${this.describe(skip)}.`);
  }
}
