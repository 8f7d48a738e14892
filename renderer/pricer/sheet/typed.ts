import { parseNumber } from '#core/formats/table/numbers.ts';

// Readers for what traders type. Each gives undefined for text that it cannot be sure of.

type Powers = Readonly<Record<string, number>>;

function read(text: string, powers: Powers): number | undefined {
  const [, digits = '', suffix] = /^(.*?)\s*(k|mm?|bn?|%|x|×)?$/.exec(text.trim().toLowerCase()) ?? [];
  const power = suffix === undefined ? 0 : powers[suffix];
  const number = digits.includes('%') ? null : parseNumber(digits, 'point');
  if (number === null || Number.isNaN(number) || power === undefined) return undefined;
  // Rounding keeps 1.1m exactly 1,100,000.
  return power === 0 ? number : Number((number * 10 ** power).toPrecision(15));
}

export const readNumber = (text: string): number | undefined => read(text, {});

/** `100k`, `1.5m`, `2,500`. */
export const readAmount = (text: string): number | undefined =>
  read(text, { k: 3, m: 6, mm: 6, b: 9, bn: 9 });

/** `20` and `20%` are both twenty volatility points. */
export const readVol = (text: string): number | undefined => read(text, { '%': 0 });

/** `2.5`, `2.5x` or `250%`. */
export const readMultiple = (text: string): number | undefined => read(text, { x: 0, '×': 0, '%': -2 });

/** `0.2` or `20%`. */
export const readFraction = (text: string): number | undefined => read(text, { '%': -2 });

export const isPercent = (text: string): boolean => text.trim().endsWith('%');

/** `0.5`, `6m` or `2y`, in years. */
export function readYears(text: string): number | undefined {
  const [, count = '', unit = 'y'] = /^(.*?)\s*([dwmy])?$/.exec(text.trim().toLowerCase()) ?? [];
  const number = readNumber(count);
  const perYear = { d: 365, w: 365 / 7, m: 12 }[unit] ?? 1;
  return number === undefined ? undefined : number / perYear;
}

/** The shortest text that `readAmount` reads back as exactly this number. */
export function writeAmount(amount: number): string {
  const short = Math.abs(amount) >= 1e6 ? `${amount / 1e6}m` : `${amount / 1e3}k`;
  const isShorter = Math.abs(amount) >= 1e3 && short.length < `${amount}`.length;
  return isShorter && readAmount(short) === amount ? short : `${amount}`;
}

/** The items of a list, parted by semicolons, new lines, or commas that do not group thousands. */
export const splitList = (text: string): string[] =>
  text
    .split(/[;\n]|(?<!\d),|,(?!\d{3}(?![\d-]))/)
    .map((item) => item.trim())
    .filter((item) => item !== '');

/** Steps the last digit of a typed number, keeping its unit: 6m becomes 7m and 20.5 becomes 20.6. */
export function nudge(text: string, steps: number): string {
  const [, digits, decimals = '', unit] =
    /^(-?\d{1,12}(?:\.(\d{1,8}))?)(\s?[a-z%]{0,2})$/i.exec(text.trim()) ?? [];
  if (digits === undefined) return text;
  return `${(Number(digits) + steps * 10 ** -decimals.length).toFixed(decimals.length)}${unit}`;
}
