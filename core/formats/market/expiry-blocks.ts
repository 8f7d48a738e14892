import type { IsoDate } from '../../time/date.ts';
import { filled, isDate, type Row } from '../table/headings.ts';
import type { Table } from '../table/table.ts';
import { stampIn, titleExpiry } from './title.ts';

/** `Expiry: 21 Mar 2025`, or a date on a line of its own. */
function blockExpiry(row: Row): string | undefined {
  const cells = filled(row);
  if (cells.length === 0 || cells.length > 2) return undefined;
  const alone = String(cells[0]).split('(')[0].trim();
  return titleExpiry([row]) ?? (cells.length === 1 && /\D/.test(alone) && isDate(alone) ? alone : undefined);
}

export interface ExpiryBlocks {
  /** Whether a row opens a block, and so holds no quote. */
  readonly opensAt: (rowNumber: number) => boolean;
  readonly expiryAt: (rowNumber: number) => IsoDate | undefined;
}

/** Whether a table without a column of expiries has them above its blocks of rows. */
export const hasExpiryBlocks = (title: readonly Row[], firstRows: readonly Row[]): boolean =>
  titleExpiry(title) !== undefined || firstRows.some(blockExpiry);

/**
 * The expiries of a table that writes each once: above its block of rows, or in the first of them,
 * as merged cells leave it. Before the first block stands the user's expiry, or the title's.
 */
export function expiryBlocks(table: Table<'options'>): ExpiryBlocks {
  const { file, grid, header, options, columns } = table;
  const dateOf = (written: string | undefined): IsoDate | undefined =>
    written ? stampIn(file, written, options)?.date : undefined;
  const [expiries, openers] = [new Map<number, IsoDate | undefined>(), new Set<number>()];
  const blocks: ExpiryBlocks = {
    opensAt: (rowNumber) => openers.has(rowNumber),
    expiryAt: (rowNumber) => expiries.get(rowNumber),
  };
  const written = header.sample.filter((row) => table.text(row, columns.expiry)).length;
  if (2 * written > header.sample.length || table.has('contract') || table.has('callContract')) return blocks;
  const opening = header.title.map(blockExpiry).findLast(Boolean);
  const hasLater = grid.rows.slice(header.start).some(blockExpiry);
  let current = options.expiry ?? dateOf(titleExpiry(header.title) ?? (hasLater ? opening : undefined));
  for (let at = header.start; at < grid.rows.length; at++) {
    const row = grid.rows[at];
    const above = blockExpiry(row);
    if (above) openers.add(at + 1);
    if (above) current = dateOf(above);
    else if (table.text(row, columns.expiry)) current = table.stampOrNothing(row, columns.expiry)?.date;
    expiries.set(at + 1, current);
  }
  return blocks;
}
