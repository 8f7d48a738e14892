import type { ReadOptions } from '../options.ts';
import { parseStamp, type Stamp } from '../table/dates.ts';
import { filled, isDate, type Row } from '../table/headings.ts';
import { type DecimalMark, parseNumber } from '../table/numbers.ts';
import { askDateOrder } from '../table/table.ts';
import { canonicalSymbol, symbolMentioned } from './symbols.ts';

/** The value after a label, in the same cell (`Spot: 5000`) or the next. */
function labelled(title: readonly Row[], label: RegExp): string | undefined {
  for (const cells of title.map((row) => filled(row).map(String))) {
    for (const [at, cell] of cells.entries()) {
      const [name, ...rest] = cell.split(/[:=]/);
      if (label.test(name.trim())) return rest.join(':').trim() || cells[at + 1];
    }
  }
  return undefined;
}

export function titleExpiry(title: readonly Row[]): string | undefined {
  const written = labelled(title, /^(expiry|expiration|maturity)( date)?$/i);
  return written !== undefined && isDate(written) ? written : undefined;
}

/** Cboe's older tables open with `^SPX (name), level, change`. */
const NAMED_TICKER = /^\^?([A-Z]{1,6}) \(.+\)$/;
const quoteLine = (title: readonly Row[]): Row | undefined =>
  title.find((row) => NAMED_TICKER.test(String(row[0])));

export function titleSymbol(title: readonly Row[]): string | undefined {
  const written =
    labelled(title, /^(underlying|symbol|ticker)$/i) ?? NAMED_TICKER.exec(String(quoteLine(title)?.[0]))?.[1];
  return written ? canonicalSymbol(written) : symbolMentioned(title.flat().join(' '));
}

export function titleSpot(title: readonly Row[], mark: DecimalMark): number | undefined {
  const written =
    labelled(title, /^(last|spot|spot price|underlying price)$/i) ?? quoteLine(title)?.[1] ?? '';
  // A spreadsheet that rewrites the table's numbers leaves those inside a title as they were.
  return [parseNumber(written, mark), parseNumber(written, 'point')].find(
    (spot): spot is number => (spot ?? 0) > 0,
  );
}

export function stampIn(file: string, written: string, options: ReadOptions): Stamp | undefined {
  const asked = options.dateOrder && parseStamp(written, options.dateOrder);
  if (asked) return asked;
  const [asDay, asMonth] = [parseStamp(written, 'day-first'), parseStamp(written, 'month-first')];
  if (asDay && asMonth && asDay.date !== asMonth.date && !/\d\. ?\d+\./.test(written)) {
    throw askDateOrder(file, 'the title', written);
  }
  return asDay ?? asMonth;
}

const DATE_LABEL = /^(date|as of|(quote|valuation|trade) date|datum|fecha|data)\s*[:=]?\s*/i;

/** A date that the title gives as the date of the quotes. Any other date there may be that of an export. */
export function titleStamp(title: readonly Row[]): string | undefined {
  for (const cells of title.map((row) => filled(row).map(String))) {
    const at = cells.findIndex((cell) => DATE_LABEL.test(cell) || cell.includes(' @ '));
    if (at < 0) continue;
    // The commas of an unquoted date spread it over several cells.
    const spans = [3, 2, 1].map((count) =>
      cells.slice(at, at + count).filter((cell) => !/^bid|^ask/i.test(cell)),
    );
    const found = spans
      .map((span) => span.join(', ').replace(DATE_LABEL, '').replace(/^, /, ''))
      .find(isDate);
    if (found) return found;
  }
  return undefined;
}
