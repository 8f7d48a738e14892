import { Refusal } from '../../refusal.ts';
import { type IsoDate, weekday, Weekday } from '../../time/date.ts';
import { monthlyExpiry, vixExpiry } from '../../time/expiries.ts';
import { toPoints } from '../../units.ts';
import type { Content } from '../reading.ts';
import { parseStamp } from '../table/dates.ts';
import type { Row } from '../table/headings.ts';
import { median } from '../table/numbers.ts';
import { BadRow, type Table } from '../table/table.ts';
import { type CurvePoint, midIn, parseContractMonth, parseTenor, toCurves } from './curves.ts';
import { baseName, canonicalSymbol, symbolMentioned } from './symbols.ts';

/** The VIX has never reached half of this. */
const HIGHEST_POINTS = 200;

/** Before this day the futures were quoted at ten times the index. */
const RESCALED = '2007-03-26';

/** Cboe names the history of one contract after its expiry. The rows of a weekly give only its month. */
function withNamedExpiry(file: string, points: CurvePoint[]): CurvePoint[] {
  const named = parseStamp(/^VX_(\d{4}-\d\d-\d\d)/.exec(baseName(file))?.[1] ?? '', 'day-first')?.date;
  const isOneContract = points.every(
    ({ at, date }) =>
      named && date && date <= named && typeof at === 'string' && at.startsWith(named.slice(0, 7)),
  );
  return named && isOneContract && points.length > 1
    ? points.map((point) => ({ ...point, at: named }))
    : points;
}

function futureExpiry(table: Table<'futures'>, row: Row): IsoDate {
  const column = table.columns.expiry ?? table.columns.contract;
  const month = parseContractMonth(table.text(row, column));
  if (month) return vixExpiry(...month);
  const expiry = table.date(row, column);
  if (weekday(expiry) === Weekday.tuesday || weekday(expiry) === Weekday.wednesday) return expiry;
  throw new BadRow('VIX futures settle on a Wednesday or a Tuesday, and this date is neither', expiry);
}

export function readFutures(table: Table<'futures'>): Content {
  const { columns } = table;
  const points: CurvePoint[] = [];
  table.eachRow((row, rowNumber) => {
    if (/^\^?VIX$/i.test(table.text(row, columns.contract)) && !table.text(row, columns.expiry)) {
      throw new BadRow('the index, not a future');
    }
    if (!/^(|VX|VIX.*)$/i.test(table.text(row, columns.product))) throw new BadRow('another product');
    const at = futureExpiry(table, row);
    // Cboe writes zero for a price that it does not have.
    const price =
      table.number(row, columns.settle) || midIn(table, row, columns) || table.number(row, columns.price);
    if (!price) throw new BadRow('no price');
    const date = table.has('date') ? table.date(row, columns.date) : undefined;
    const value = date && date < RESCALED && price > 80 ? price / 10 : price;
    if (value < 1 || value > HIGHEST_POINTS) throw new BadRow('the price is not that of a VIX future', value);
    points.push({ rowNumber, date, at, value });
  });
  return { kind: 'futures', curves: toCurves(table.file, withNamedExpiry(table.file, points)) };
}

export function readVarianceSwaps(table: Table<'variance-swaps'>): Content {
  const { columns, options } = table;
  const hinted = symbolMentioned([baseName(table.file), ...table.header.title.flat()].join(' '));
  const points: CurvePoint[] = [];
  table.eachRow((row, rowNumber) => {
    const [maturity, symbol] = [table.text(row, columns.maturity), table.text(row, columns.symbol)];
    const month = parseContractMonth(maturity);
    const value = table.number(row, columns.strike) ?? midIn(table, row, columns);
    if (value === null) throw new BadRow('no quote');
    if (value <= 0) throw new BadRow('the strike is not above zero', value);
    points.push({
      rowNumber,
      symbol: symbol ? canonicalSymbol(symbol) : (options.symbol ?? hinted),
      date: table.has('date') ? table.date(row, columns.date) : undefined,
      at: parseTenor(maturity) ?? (month ? monthlyExpiry(...month) : table.date(row, columns.maturity)),
      value,
    });
  });
  const typical = median(points.map(({ value }) => value));
  if (typical > HIGHEST_POINTS) {
    throw new Refusal(
      `${table.file}: strikes near ${typical} look like variances. Give them in volatility points, such as 20.5.`,
    );
  }
  const isDecimal = typical < 1.5;
  if (isDecimal) table.warnings.push('The strikes are read as decimal volatilities: 0.2 is 20 points.');
  const scaled = points.map((point) => (isDecimal ? { ...point, value: toPoints(point.value) } : point));
  return { kind: 'variance-swaps', curves: toCurves(table.file, scaled) };
}
