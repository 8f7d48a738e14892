import Papa from 'papaparse';
import { Refusal } from '../../refusal.ts';
import { checkCount, LIMITS, withCommas } from '../limits.ts';
import { isRecord } from '../text.ts';

/** Trimmed text, or a number where the format has numbers of its own. An empty cell is ''. */
export type Cell = string | number;

/** The cells of a file, before anything is known of their meaning. */
export interface Grid {
  readonly rows: readonly (readonly Cell[])[];
  readonly format: 'text' | 'workbook' | 'JSON';
  readonly separator?: string;
  readonly sheet?: string;
}

export function checkSize(file: string, rows: number, columns: number): void {
  checkCount(file, 'rows', rows);
  checkCount(file, 'columns', columns);
  checkCount(file, 'cells', rows * columns);
}

export function checkCells(file: string, { rows }: Grid): void {
  const at = rows.findIndex((row) =>
    row.some((cell) => typeof cell === 'string' && cell.length > LIMITS.cellLength),
  );
  if (at < 0) return;
  throw new Refusal(
    `${file}, row ${at + 1}: a cell has more than ${withCommas(LIMITS.cellLength)} characters. Shorten it.`,
  );
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/**
 * The first candidate that most lines hold. The comma comes last because it also
 * appears inside numbers and dates, which the others never do.
 */
function findSeparator(text: string): string {
  const lines = text
    .slice(0, 50_000)
    .replace(/"[^"]*"/g, 'x')
    .split('\n')
    .filter((line) => line.trim() !== '' && !line.startsWith('#'))
    .slice(0, 200);
  const share = (separator: string): number => lines.filter((line) => line.includes(separator)).length;
  const candidates = ['\t', ';', '|', ','];
  const best = Math.max(...candidates.map(share));
  if (best < lines.length / 4) return ' ';
  return candidates.find((separator) => share(separator) >= 0.6 * best) ?? ',';
}

/** Spreadsheets keep a code as text by writing it ="…", or behind an apostrophe. */
function cleanCell(raw: string): string {
  const cell = raw.trim();
  if (cell.startsWith('="') && cell.endsWith('"')) return cell.slice(2, -1);
  return cell[0] === "'" && /^'[=+\-@\d]/.test(cell) ? cell.slice(1) : cell;
}

function splitOnSpaces(text: string): string[][] {
  const gap = /\S {2,}\S/.test(text.slice(0, 2000)) ? / {2,}/ : / +/;
  return text.split('\n').map((line) => line.trim().split(gap, LIMITS.columns + 1));
}

function splitOn(file: string, text: string, separator: string): string[][] {
  // A quoted cell may follow padding, which the CSV grammar does not allow.
  const unpadded = text.includes(' "') ? text.replace(new RegExp(`([\n${separator}]) +"`, 'g'), '$1"') : text;
  const { data, errors } = Papa.parse<string[]>(unpadded, { delimiter: separator, newline: '\n' });
  const broken = errors.find((error) => error.type === 'Quotes');
  if (!broken) return data;
  throw new Refusal(
    `${file}, row ${(broken.row ?? 0) + 1}: a quotation mark is not closed where the cell ends. Remove or double it.`,
  );
}

/** CSV, TSV and their relatives, which is also what a spreadsheet puts on the clipboard. */
export function delimitedGrid(file: string, whole: string): Grid {
  const hint = /^"?sep=([,;\t|])"?\n/i.exec(whole);
  const text = hint ? whole.slice(hint[0].length - 1) : whole;
  const separator = hint?.[1] ?? findSeparator(text);
  const lines = occurrences(text, '\n');
  checkSize(file, lines, Math.floor(occurrences(text, separator) / (lines + 1)));
  const rows = separator === ' ' ? splitOnSpaces(text) : splitOn(file, text, separator);
  for (const row of rows) {
    checkCount(file, 'columns', row.length);
    for (let at = 0; at < row.length; at++) row[at] = cleanCell(row[at]);
  }
  return { rows, format: 'text', separator };
}

function jsonCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  if (typeof value === 'string') return value.trim();
  return value === null || value === undefined ? '' : JSON.stringify(value);
}

/** A list of objects as a table whose header is their keys. */
export function recordsGrid(file: string, list: readonly unknown[]): Grid {
  const records = list.filter(isRecord);
  const keys = new Set<string>();
  for (const record of records) for (const key in record) keys.add(key);
  checkSize(file, records.length, keys.size);
  const header = [...keys];
  const rows = records.map((record) => header.map((key) => jsonCell(record[key])));
  return { rows: [header, ...rows], format: 'JSON' };
}

export function arraysGrid(file: string, list: readonly unknown[][]): Grid {
  for (const row of list) checkSize(file, list.length, row.length);
  return { rows: list.map((row) => row.map(jsonCell)), format: 'JSON' };
}
