import type { Cell } from './grid.ts';

export type DecimalMark = 'point' | 'comma';

const MISSING = /^(|[-–—.?]+|#?n\/?a|#n\/a n\/a|n\.a\.|nan|nat|null|none|nil|nd|<na>|\\n|#[a-z/0]+[!?])$/i;

/** The many ways in which vendors and spreadsheets write "no value". */
export const isMissing = (cell: Cell): boolean => typeof cell === 'string' && MISSING.test(cell);

const PLAIN = /^-?\d{1,20}(\.\d+)?$/;
const LONGEST = 60;
const GRAMMAR = {
  point: /^[+-]?(\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})?(\.\d*)?(e[+-]?\d+)?$/i,
  comma: /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)?(,\d*)?(e[+-]?\d+)?$/i,
};

/** Drops what only decorates a number: currency and percent signs, and spaces or apostrophes between thousands. */
function undecorated(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[$€£¥%]|\b(USD|EUR|GBP|CHF|JPY)\b/g, '')
    .trim()
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, '')
    .replace(/^[−–-]\s?/, '-')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');
}

/** Null for a missing value, NaN for anything that is not a number. A percent sign is left to the caller. */
export function parseNumber(cell: Cell, mark: DecimalMark): number | null {
  if (typeof cell === 'number') return Number.isFinite(cell) ? cell : NaN;
  if (mark === 'point' && PLAIN.test(cell)) return Number(cell);
  if (isMissing(cell)) return null;
  if (cell.length > LONGEST) return NaN;
  const text = undecorated(cell);
  if (text === '-') return null;
  if (!/\d/.test(text) || !GRAMMAR[mark].test(text)) return NaN;
  const value = Number(
    mark === 'point' ? text.replaceAll(',', '') : text.replaceAll('.', '').replace(',', '.'),
  );
  return Number.isFinite(value) ? value : NaN;
}

const MULTIPLES: Record<string, number> = { k: 1e3, m: 1e6, mm: 1e6, mn: 1e6, mio: 1e6, b: 1e9, bn: 1e9 };

/** Parts `1.5m` into its digits and a million. */
export function splitMultiple(text: string): { digits: string; multiple?: number } {
  const suffix = /(?<=\d ?)(k|m[mn]?|mio|bn?)$/i.exec(text);
  return suffix
    ? { digits: text.slice(0, suffix.index).trim(), multiple: MULTIPLES[suffix[0].toLowerCase()] }
    : { digits: text };
}

export interface MarkEvidence {
  /** Counts of the cells that are numbers under one mark only. */
  readonly point: number;
  readonly comma: number;
  /** A cell, such as 1,234, whose value depends on the mark. */
  readonly open?: string;
}

/** So many cells settle the matter, and spare a long file a second pass. */
const ENOUGH = 200;

export function weighDecimalMark(cells: Iterable<Cell>): MarkEvidence {
  let [point, comma] = [0, 0];
  let open: string | undefined;
  for (const cell of cells) {
    if (typeof cell === 'number' || !/[.,]/.test(cell)) continue;
    const { digits } = splitMultiple(cell);
    const [asPoint, asComma] = [parseNumber(digits, 'point'), parseNumber(digits, 'comma')].map(
      Number.isFinite,
    );
    if (asPoint && asComma) open ??= cell;
    else if (asPoint) point++;
    else if (asComma) comma++;
    if (point + comma >= ENOUGH) break;
  }
  return { point, comma, open };
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}
