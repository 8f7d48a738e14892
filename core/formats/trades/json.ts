import { isRecord } from '../text.ts';
import { checkCount } from '../limits.ts';
import { canonicalSymbol } from '../market/symbols.ts';
import { type Terms, toEntry, type TradeEntry } from './entry.ts';

const withCanonicalUnderlying = (terms: Terms): Terms =>
  typeof terms.underlying === 'string' ? { ...terms, underlying: canonicalSymbol(terms.underlying) } : terms;

/** The trades of a list, of a single object or of `{trades: [...]}`; undefined for any other JSON. */
export function jsonTrades(file: string, value: unknown): TradeEntry[] | undefined {
  const inner = isRecord(value) && Array.isArray(value.trades) ? value.trades : value;
  const list: unknown[] = Array.isArray(inner) ? inner : [inner];
  const isTrade = (item: unknown): boolean =>
    isRecord(item) && ('product' in item || ('id' in item && 'maturity' in item && !('bid' in item)));
  if (list.length > 0 && !list.some(isTrade)) return undefined;
  checkCount(file, 'trades', list.length);
  return list.map((item, at) =>
    isRecord(item)
      ? toEntry(withCanonicalUnderlying(item), `trade ${at + 1}`)
      : toEntry({}, `trade ${at + 1}`, ['A trade must be an object with an id and a product.']),
  );
}
