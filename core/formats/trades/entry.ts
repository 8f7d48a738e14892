import { checkTrade } from '../../products/parse.ts';
import type { Trade } from '../../products/trade.ts';

export type Terms = Readonly<Record<string, unknown>>;

/** One trade of a file. One that cannot be used keeps its terms as read, and the rest are unaffected. */
export type TradeEntry =
  | { readonly id: string; readonly trade: Trade }
  | { readonly id: string; readonly error: string; readonly terms: Terms };

const FAULTS_LISTED = 4;

/** A trade without an id is named after its `place`, such as `row 3`. Faults found in reading come first. */
export function toEntry(written: Terms, place: string, faults: readonly string[] = []): TradeEntry {
  const isNamed = typeof written.id === 'number' || (typeof written.id === 'string' && written.id !== '');
  const id = isNamed ? String(written.id) : place;
  const isEmpty = (field: string, value: unknown): boolean =>
    value === undefined || (field === 'warnings' && Array.isArray(value) && value.length === 0);
  const terms = { ...Object.fromEntries(Object.entries(written).filter((term) => !isEmpty(...term))), id };
  const refused = (sentences: readonly string[]): TradeEntry => {
    const error = sentences.slice(0, FAULTS_LISTED).join(' ');
    return { id, error: isNamed && place.startsWith('row') ? `In ${place}: ${error}` : error, terms };
  };
  if (faults.length > 0) return refused(faults);
  const checked = checkTrade(terms);
  return 'trade' in checked
    ? { id, trade: checked.trade }
    : refused(checked.faults.map(({ message }) => message));
}
