import { addDays, type IsoDate, weekday, Weekday } from '../../time/date.ts';
import { isMonthlyExpiry, isThirdFriday } from '../../time/expiries.ts';
import { calendars } from '../../time/calendar.ts';
import { DAYS_PER_YEAR, type Moment, type Settlement } from '../../time/moment.ts';
import { remembering } from '../collections.ts';
import { inNewYork, splitClock, type Stamp } from '../table/dates.ts';
import type { Row } from '../table/headings.ts';
import { BadRow, type Table } from '../table/table.ts';
import { type OptionType, parseOptionType, type QuoteColumns, type QuoteShape } from './chain-columns.ts';
import {
  bareTicker,
  canonicalSymbol,
  hasAmMonthlies,
  type OptionSymbol,
  parseOptionSymbol,
} from './symbols.ts';
import { expiryBlocks } from './expiry-blocks.ts';

/** One quote as its row gives it. */
export interface QuoteRow {
  readonly rowNumber: number;
  readonly symbol: string | undefined;
  readonly root: string | undefined;
  readonly seen: Moment | undefined;
  readonly lastTrade: Moment | undefined;
  /** As written. Absent where the row gives only a time to expiry. */
  readonly expiry: IsoDate | undefined;
  readonly settlement: Settlement | undefined;
  readonly years: number | null;
  readonly days: number | null;
  readonly strike: number;
  readonly type: OptionType | undefined;
  readonly bid: number | null;
  readonly ask: number | null;
  readonly forward: number | null;
  readonly spot: number | null;
}

type ChainTable = Table<'options'>;

function settlementIn(table: ChainTable, row: Row): Settlement | undefined {
  const written = table.text(row, table.columns.settlement);
  if (/^(a\.?m|open|morning)/i.test(written)) return 'AM';
  if (/^(p\.?m|close|afternoon)/i.test(written)) return 'PM';
  if (!/^[01]$/.test(written) || !/^am/i.test(table.heading(table.columns.settlement))) return undefined;
  return written === '1' ? 'AM' : 'PM';
}

function contractOf(table: ChainTable, row: Row, type: OptionType | undefined): OptionSymbol | undefined {
  const { contract, callContract, putContract } = table.columns;
  const column = (type && { call: callContract, put: putContract }[type]) ?? contract;
  if (column === undefined) return undefined;
  const parsed = parseOptionSymbol(table.text(row, column));
  if (parsed || table.has('strike', 'expiry')) return parsed;
  throw new BadRow(`${table.heading(column)} is not an option symbol`, row[column] ?? '');
}

export function readQuoteRows(table: ChainTable, shape: QuoteShape, strikesPerPoint = 1): QuoteRow[] {
  const { columns } = table;
  const [toNewYork, toSymbol, toType] = [
    remembering(inNewYork),
    remembering(canonicalSymbol),
    remembering(parseOptionType),
  ] as const;
  const toTicker = remembering(bareTicker);
  const clockIn = remembering((written: string) => splitClock(written.toLowerCase()));
  const blocks = expiryBlocks(table);
  const quotes: QuoteRow[] = [];

  function seenAt(row: Row): Moment | undefined {
    if (columns.date === undefined) return undefined;
    const stamp: Stamp = table.stamp(row, columns.date) ?? table.missing(columns.date);
    const { minute, offset } = clockIn(table.text(row, columns.time));
    return stamp.minute || !minute ? toNewYork(stamp) : inNewYork({ date: stamp.date, minute, offset });
  }

  function lastTradeAt(row: Row): Moment | undefined {
    // Only an undated chain needs these, and "Last trade" may as well head a price.
    const written = columns.date === undefined ? table.text(row, columns.lastTrade) : '';
    if (written.length < 6 || /^\d{0,7}([.,]\d*)?$|^\d+:\d+/.test(written)) return undefined;
    const stamp = table.stamp(row, columns.lastTrade);
    return stamp && toNewYork(stamp);
  }

  function readQuote(row: Row, rowNumber: number, side: QuoteColumns): QuoteRow {
    const contract = contractOf(table, row, side.type);
    const strike = table.number(row, columns.strike) ?? contract?.strike ?? table.missing(columns.strike);
    if (strike <= 0) throw new BadRow('the strike is not above zero', strike);
    // A symbol is never ambiguous, and some vendors write the strike column in thousandths.
    const isScaled = contract !== undefined && Math.abs(strike - 1000 * contract.strike) < 1;
    const type = side.type ?? toType(table.text(row, columns.type)) ?? contract?.type;
    if (!type && shape.quotedAs === 'prices')
      throw new BadRow('neither a call nor a put', table.text(row, columns.type));
    const [years, days] = [table.number(row, columns.years), table.number(row, columns.days)];
    const expiry =
      contract?.expiry ??
      blocks.expiryAt(rowNumber) ??
      (table.has('expiry') ? table.date(row, columns.expiry) : undefined);
    if (!expiry && (years ?? days) === null) throw new BadRow('there is no expiry', '');
    const root = contract?.root ?? (toTicker(table.text(row, columns.root)) || undefined);
    const symbol = toTicker(table.text(row, columns.symbol));
    return {
      rowNumber,
      symbol: symbol ? toSymbol(symbol) : undefined,
      root: root ?? (/^(SPX|RUT|NDX|VIX)(W|P|Q|PM)$/.test(symbol) ? symbol : undefined),
      seen: seenAt(row),
      lastTrade: lastTradeAt(row),
      expiry,
      settlement: settlementIn(table, row),
      years,
      days,
      strike: isScaled ? contract.strike : strike / strikesPerPoint,
      type,
      bid: table.number(row, columns[side.bid]),
      ask: table.number(row, columns[side.ask]),
      forward: table.number(row, columns.forward),
      spot: table.number(row, columns.spot),
    };
  }

  table.eachRow((row, rowNumber) => {
    if (blocks.opensAt(rowNumber)) throw new BadRow('not a row of the table');
    quotes.push(...shape.sides.map((side) => readQuote(row, rowNumber, side)));
  });
  return quotes;
}

export interface Listing {
  readonly expiry: IsoDate;
  readonly settlement: Settlement;
}

/** The expiry of a row that gives only a time to it. */
export const expiryAfter = (date: IsoDate, { days, years }: QuoteRow): IsoDate =>
  addDays(date, Math.round(Math.min(Math.max(days ?? (years ?? 0) * DAYS_PER_YEAR, -36_500), 36_500)));

/**
 * Until 2015 the monthly options expired on the Saturday after they settled. Where nothing says
 * how an option settles, it follows its root, or with no root the index's standard contract.
 */
export function listingOf(
  written: IsoDate,
  stated: Settlement | undefined,
  root: string,
  symbol: string,
): Listing {
  const friday = addDays(written, -1);
  if (weekday(written) === Weekday.saturday && isThirdFriday(friday)) {
    return { expiry: calendars.XNYS.preceding(friday), settlement: stated ?? 'AM' };
  }
  const isAm = symbol === 'VIX' || (hasAmMonthlies(root) && isMonthlyExpiry(written));
  return { expiry: written, settlement: stated ?? (isAm ? 'AM' : 'PM') };
}
