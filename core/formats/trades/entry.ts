import { checkTrade } from '../../products/parse.ts';
import type { Trade } from '../../products/trade.ts';

export type Terms = Readonly<Record<string, unknown>>;

/** One trade of a file. One that cannot be used keeps its terms as read, and the rest are unaffected. */
export type TradeEntry =
  | { readonly id: string; readonly trade: Trade }
  | { readonly id: string; readonly error: string; readonly terms: Terms };

const FAULTS_LISTED = 4;

/** `where` locates a fault, such as `row 3`. A trade without an id is named after its place. */
export function toEntry(written: Terms, where: string, faults: readonly string[] = []): TradeEntry {
  const isNamed = typeof written.id === 'number' || (typeof written.id === 'string' && written.id !== '');
  const id = isNamed ? String(written.id) : where;
  const terms = { id, ...written, ...(!isNamed && { id }) };
  const checked = checkTrade(terms);
  if ('trade' in checked && faults.length === 0) return { id, trade: checked.trade };
  const all = faults.length > 0 || 'trade' in checked ? faults : checked.faults.map(({ message }) => message);
  return { id, error: all.slice(0, FAULTS_LISTED).join(' '), terms };
}
