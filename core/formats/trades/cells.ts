import { isStruckInVolatility, LARGEST_CAP, LEAST_POINTS } from '../../products/slips.ts';
import { calendars } from '../../time/calendar.ts';
import type { IsoDate } from '../../time/date.ts';
import { monthlyExpiry, vixExpiry } from '../../time/expiries.ts';
import { resolveTenor } from '../../time/tenor.ts';
import { canonicalSymbol } from '../market/symbols.ts';
import { parseStamp } from '../table/dates.ts';
import type { FieldName } from '../table/fields.ts';
import type { Row } from '../table/headings.ts';
import { parseNumber, splitMultiple } from '../table/numbers.ts';
import { BadRow, type Table } from '../table/table.ts';
import { isChoice, parseChoice } from './words.ts';

export type TradeField = FieldName<'trades'>;

/** A cell of a trade, with the terms before it that its meaning may rest on. */
export interface TermCell {
  readonly table: Table<'trades'>;
  readonly row: Row;
  readonly field: TradeField;
  readonly text: string;
  readonly terms: Readonly<Record<string, unknown>>;
}

function fail({ table, field, text }: TermCell, reason: string): never {
  throw new BadRow(`${table.heading(table.columns[field])} ${reason}`, text);
}

function number(cell: TermCell, text = cell.text): number {
  const written = cell.row[cell.table.columns[cell.field] ?? 0];
  const value = typeof written === 'number' ? written : parseNumber(text, cell.table.decimalMark());
  return value === null || Number.isNaN(value) ? fail(cell, 'is not a number') : value;
}

const isPercent = ({ table, field, text }: TermCell): boolean =>
  `${text} ${table.heading(table.columns[field])}`.includes('%');
const scaled = (value: number, factor: number): number => Number((value * factor).toPrecision(15));

/** `100k` or `1.5m`, or 100 under the heading `Vega (000s)`. */
function amount(cell: TermCell): number {
  const { digits, multiple } = splitMultiple(cell.text);
  const heading = cell.table.heading(cell.table.columns[cell.field]);
  const headed = /\b(k|000s?|thousands?)\b/i.test(heading)
    ? 1e3
    : /\b(m|mm|mn|mio|millions?)\b/i.test(heading)
      ? 1e6
      : 1;
  return cell.text.includes('%')
    ? fail(cell, 'is not an amount')
    : scaled(number(cell, digits), multiple ?? headed);
}

/** A percentage is one of the initial level, so it needs one. */
function level(cell: TermCell): number {
  const { initialLevel } = cell.terms;
  if (!isPercent(cell)) return number(cell);
  if (typeof initialLevel !== 'number')
    return fail(cell, 'is a percentage, but the trade has no initial level to take it of');
  return scaled(number(cell), initialLevel / 100);
}

function volatility(cell: TermCell): number {
  const value = number(cell, cell.text.replace(/ ?(vols?|v|pts)$/i, ''));
  return cell.table.options.unit === 'decimal' && !cell.text.includes('%') && value < LEAST_POINTS
    ? scaled(value, 100)
    : value;
}

function cap(cell: TermCell): number | undefined {
  if (/^(no|n|false|uncapped|0)$/i.test(cell.text)) return undefined;
  const value = number(cell, cell.text.replace(/ ?[x×]$/i, ''));
  const multiple = isPercent(cell) ? scaled(value, 0.01) : value;
  // A cap written as a volatility, such as 50 or 50%, would pass as a multiple that never binds.
  return multiple > 1 && multiple <= LARGEST_CAP
    ? multiple
    : fail(cell, 'is not a multiple of the strike, such as 2.5');
}

function date(cell: TermCell): IsoDate {
  const { table, row, field, text, terms } = cell;
  const isTenor = /^\d{1,3} ?[dwmy]$/i.test(text);
  if (!isTenor && !/^[a-z]{3}[ -]?(20)?\d\d$/i.test(text)) return table.date(row, table.columns[field]);
  const from = (terms.start ?? terms.tradeDate ?? table.options.date) as IsoDate | undefined;
  if (isTenor && !from)
    return fail(cell, 'is a tenor, but there is no start, trade date or --date to count it from');
  const calendar = terms.calendar === 'TARGET' || terms.calendar === 'none' ? terms.calendar : 'XNYS';
  const listed = String(terms.product).startsWith('vix') ? vixExpiry : monthlyExpiry;
  return resolveTenor(text, from ?? '', calendars[calendar], listed) ?? fail(cell, 'is not a date');
}

/** A list inside one cell, written as JSON or parted by semicolons. */
const itemsOf = ({ text }: TermCell): string[] =>
  text
    .replace(/[[\]{}"]/g, '')
    .split(/[;|\n]|,(?=\s*\d{4}-)/)
    .map((item) => item.trim())
    .filter(Boolean);

function listedDate(cell: TermCell, written: string): IsoDate {
  const day = /^\d{4}-/.test(written) ? parseStamp(written, 'day-first')?.date : undefined;
  return day ?? fail(cell, 'must list its dates as YYYY-MM-DD');
}

function dividends(cell: TermCell): Record<IsoDate, number> {
  const pairs = itemsOf(cell).map((item) => item.split(/[:=\s]+/));
  return Object.fromEntries(pairs.map(([day, paid = '']) => [listedDate(cell, day), number(cell, paid)]));
}

function horizon(cell: TermCell): number {
  const unit = /[my]$/i.exec(cell.text)?.[0].toLowerCase();
  return number(cell, unit ? cell.text.slice(0, -1) : cell.text) / (unit === 'm' ? 12 : 1);
}

const asText = ({ text }: TermCell): string => text;

const READERS: Partial<Record<TradeField, (cell: TermCell) => unknown>> = {
  id: asText,
  counterparty: asText,
  book: asText,
  note: asText,
  underlying: ({ text }) => canonicalSymbol(text),
  currency: ({ text }) => ({ $: 'USD', '€': 'EUR', '£': 'GBP' })[text] ?? text.toUpperCase(),
  tradeDate: date,
  start: date,
  maturity: date,
  strike: (cell) => (isStruckInVolatility(cell.terms.product) ? volatility(cell) : level(cell)),
  targetVol: volatility,
  budgetVol: volatility,
  vegaNotional: amount,
  varianceNotional: amount,
  notional: amount,
  quantity: amount,
  lower: level,
  upper: level,
  cap,
  coupon: (cell) => scaled(number(cell), isPercent(cell) ? 0.01 : 1),
  settlementLag: (cell) => number(cell, cell.text.replace(/^T\s*\+/i, '')),
  horizon,
  dividends,
  resets: (cell) =>
    /^[a-z]+$/i.test(cell.text)
      ? cell.text.toLowerCase()
      : itemsOf(cell).map((item) => listedDate(cell, item)),
};

/** The value of one term, in the unit of a JSON trade. */
export const readTerm = (cell: TermCell): unknown =>
  isChoice(cell.field) ? parseChoice(cell.field, cell.text) : (READERS[cell.field] ?? number)(cell);
