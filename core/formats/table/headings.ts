import { plainName } from '../text.ts';
import { parseStamp } from './dates.ts';
import type { Field } from './fields.ts';
import type { Cell } from './grid.ts';
import { parseNumber } from './numbers.ts';

export type Row = readonly Cell[];

/** From field to column index. */
export type Columns<Name extends string = string> = Partial<Record<Name, number>>;

/** A row taken as the header, with what lies around it. */
export interface Header {
  readonly headings: readonly string[];
  /** The plain names under which each column can be matched. */
  readonly names: readonly (readonly string[])[];
  readonly title: readonly Row[];
  /** The index of the first row below. */
  readonly start: number;
  readonly isHeaded: boolean;
  /** The first rows below as they stand, and those of them that hold data. */
  readonly below: readonly Row[];
  readonly sample: readonly Row[];
}

export const isDate = (cell: Cell): boolean =>
  !!(parseStamp(cell, 'day-first') ?? parseStamp(cell, 'month-first'));
export const isNumber = (cell: Cell): boolean =>
  Number.isFinite(parseNumber(cell, 'point')) || Number.isFinite(parseNumber(cell, 'comma'));
export const filled = (row: Row): Cell[] => row.filter((cell) => cell !== '');

/** With and without a unit in brackets, or the `.1` by which pandas tells equal headings apart. */
function namesOf(heading: string): string[] {
  const short = heading.slice(0, 100);
  const bare = short.replace(/(?<=\w\s?)[([].*[)\]]$|\.\d$/, '');
  return [...new Set([plainName(short), plainName(bare)])];
}

/** Where calls and puts stand side by side under the same headings, each column also gets its side's name. */
function nameSides(names: string[][], marks: readonly Row[]): string[][] {
  const words = marks.flatMap((row) => row.map((cell) => plainName(String(cell))));
  const sides =
    words.find((word) => /^(call|put)s?$/.test(word))?.[0] === 'p' ? ['put', 'call'] : ['call', 'put'];
  const bare = names.map((forms) => forms[forms.length - 1]);
  return names.map((forms, at) => {
    const [first, last] = [bare.indexOf(bare[at]), bare.lastIndexOf(bare[at])];
    const isPaired = first !== last && bare[at] !== '' && !forms.some((form) => /call|put/.test(form));
    return isPaired ? [...forms, sides[at === first ? 0 : 1] + bare[at]] : forms;
  });
}

function makeHeader(rows: readonly Row[], at: number, headings: string[], start: number): Header {
  const title = rows.slice(0, at).filter((row) => filled(row).length > 0);
  const below = rows.slice(start, start + 60);
  const sample = below.filter((row) => filled(row).length > 1);
  return {
    headings,
    names: nameSides(headings.map(namesOf), [...title.slice(-1), headings]),
    title,
    start,
    isHeaded: start > at,
    below,
    sample,
  };
}

/** yfinance stacks a row of prices and a row of tickers over a row that says only "Date". */
function stackedHeader(rows: readonly Row[], at: number): Header | undefined {
  const stack = rows.slice(at, at + 2);
  const [prices, tickers] = ['price', 'ticker'].map((word) =>
    stack.find((row) => plainName(String(row[0])) === word),
  );
  if (!prices || !tickers) return undefined;
  const headings = prices.map((price, column) => (column === 0 ? 'Date' : `${tickers[column]} ${price}`));
  return makeHeader(rows, at, headings, at + (filled(rows[at + 2] ?? []).length === 1 ? 3 : 2));
}

export const HEADER_WITHIN = 100;

/** Every early row that is mostly words, and so could be the header. */
export function possibleHeaders(rows: readonly Row[]): Header[] {
  return rows.slice(0, HEADER_WITHIN).flatMap((row, at) => {
    const cells = filled(row);
    if (4 * cells.filter((cell) => /^-?[\d.]+$/.test(String(cell))).length > cells.length) return [];
    if (
      cells.length === 0 ||
      4 * cells.filter((cell) => isNumber(cell) || isDate(cell)).length > cells.length
    )
      return [];
    if (at > 0 && stackedHeader(rows, at - 1)) return [];
    return [stackedHeader(rows, at) ?? makeHeader(rows, at, row.map(String), at + 1)];
  });
}

/** For cells pasted without their header. */
export function missingHeader(rows: readonly Row[]): Header {
  const first = rows.findIndex((row) => filled(row).length > 1);
  const at = Math.max(first, 0);
  return makeHeader(
    rows,
    at,
    (rows[at] ?? []).map((_, column) => `Column ${column + 1}`),
    at,
  );
}

export function matchColumns<Name extends string>(
  header: Header,
  fields: Record<Name, Field>,
): Columns<Name> {
  const firstNamed = new Map<string, number>();
  header.names.forEach((names, at) =>
    names.forEach((name) => firstNamed.set(name, firstNamed.get(name) ?? at)),
  );
  const columns: Columns<Name> = {};
  for (const name in fields) {
    const heading = fields[name].headings.find((candidate) => firstNamed.has(candidate));
    if (heading !== undefined) columns[name] = firstNamed.get(heading);
  }
  return columns;
}

/** Whether most of a column's first values pass a test. */
export function mostly(header: Header, column: number | undefined, test: (cell: Cell) => boolean): boolean {
  if (column === undefined) return false;
  const cells = filled(header.sample.map((row) => row[column] ?? ''));
  return 2 * cells.filter(test).length > cells.length;
}
