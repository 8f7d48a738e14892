import { Refusal } from '../refusal.ts';

/** Limits on one file, each well above real use: a full day of SPX options is 25,000 rows and 5 MB. */
export const LIMITS = {
  fileBytes: 100_000_000,
  rows: 1_000_000,
  columns: 500,
  cells: 30_000_000,
  cellLength: 10_000,
  unpackedBytes: 300_000_000,
  xmlBytes: 10_000_000,
  nesting: 50,
  trades: 50_000,
};

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
export const megabytes = (bytes: number): string => `${withCommas(Math.ceil(bytes / 1e6))} MB`;

export function checkCount(file: string, what: 'rows' | 'columns' | 'cells' | 'trades', count: number): void {
  if (count <= LIMITS[what]) return;
  throw new Refusal(
    `${file} has more than ${withCommas(LIMITS[what])} ${what}. Split it into smaller files.`,
  );
}
