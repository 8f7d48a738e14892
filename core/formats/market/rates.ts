import { daysBetween, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { Refusal } from '../../refusal.ts';
import { Ambiguity } from '../options.ts';
import type { Content, Pillar } from '../reading.ts';
import type { Header, Row } from '../table/headings.ts';
import { median } from '../table/numbers.ts';
import { BadRow, type Table } from '../table/table.ts';
import { type CurvePoint, parseTenor, pillarDate, toCurves } from './curves.ts';

type RatesTable = Table<'rates'>;

/** FRED's Treasury bills, by their days to maturity. They are quoted as a discount, ACT/360. */
const BILL_DAYS: Partial<Record<string, number>> = { DTB4WK: 28, DTB3: 91, DTB6: 182, DTB1YR: 364 };
const billDays = (heading: string): number | undefined => BILL_DAYS[heading.toUpperCase()];

const fromBillRate = (rate: number, days: number): number =>
  (-Math.log(1 - (rate * days) / 360) * DAYS_PER_YEAR) / days;

/** Columns headed by a tenor, as the Treasury (`3 Mo`) and FRED (`DGS3MO`, `DGS10`) write them. */
export function tenorColumns(header: Header): { column: number; at: Pillar }[] {
  return header.headings.flatMap((heading, column) => {
    const days = billDays(heading);
    if (days) return [{ column, at: { months: 0, days } }];
    const at = parseTenor(
      heading
        .replace(/^DGS(\d+)$/i, '$1Y')
        .replace(/^DGS/i, '')
        .replace(/^(SOFR|DFF|EFFR)$/i, 'ON'),
    );
    return at ? [{ column, at }] : [];
  });
}

/** The Treasury's own spelling, and FRED's copy of its series, mean par yields in percent. */
const isTreasury = (header: Header): boolean =>
  header.headings.some((heading) => /^([\d.]+[ _](mo|yr)|dgs\d+(mo)?)$/i.test(heading));

/** Rates above a quarter are percentages. Below it, 0.05 is 5% in most years but was 0.05% in some. */
function ratesArePercent(table: RatesTable, column: number | undefined, points: CurvePoint[]): boolean {
  if (
    table.saysPercent(column) ||
    isTreasury(table.header) ||
    /^(SOFR|DFF|EFFR|DTB\w+)$/i.test(table.heading(column))
  )
    return true;
  const largest = points.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
  if (largest > 1) return true;
  if (table.options.unit) return table.options.unit === 'percent';
  if (largest > 0.25) return true;
  if (largest <= 0.1) {
    table.warnings.push(
      `The rates are read as decimals, so that the highest is ${(100 * largest).toFixed(2)}%. If they are percentages, give --unit percent.`,
    );
    return false;
  }
  throw new Ambiguity(table.file, {
    option: 'unit',
    text: `rates up to ${largest} could be percentages or decimals.`,
    choices: [
      { value: 'percent', label: 'Percent (4 is 4%)' },
      { value: 'decimal', label: 'Decimals (0.04 is 4%)' },
    ],
  });
}

/** What the written rates are divided by. */
function scaleOf(table: RatesTable, column: number | undefined, points: CurvePoint[]): number {
  if (/\b(bps?|basis points?)\b/i.test(table.heading(column))) return 10_000;
  return ratesArePercent(table, column, points) ? 100 : 1;
}

/** Whole numbers could be days or months, but only years come as fractions. */
function maturitiesAreYears(table: RatesTable): boolean {
  const { maturity } = table.columns;
  if (maturity === undefined) return false;
  const cells = table.header.sample.map((row) => table.text(row, maturity));
  return /\((y|years?)\)/i.test(table.heading(maturity)) || cells.some((cell) => /^0[.,]\d+$/.test(cell));
}

function pillarIn(table: RatesTable, row: Row, isYears: boolean): Pillar {
  const { maturity, years, days } = table.columns;
  const written = table.text(row, maturity);
  if (maturity !== undefined && !isYears) return parseTenor(written) ?? table.date(row, maturity);
  const span =
    table.number(row, days) ??
    DAYS_PER_YEAR * (table.number(row, years ?? maturity) ?? table.missing(years ?? days));
  if (span <= 0 || span > 100 * DAYS_PER_YEAR) throw new BadRow('the maturity is not within a century', span);
  return { months: 0, days: Math.max(1, Math.round(span)) };
}

function longPoints(table: RatesTable): CurvePoint[] {
  const { columns } = table;
  const hasMaturity = table.has('maturity') || table.has('years') || table.has('days');
  const isYears = maturitiesAreYears(table);
  const points: CurvePoint[] = [];
  table.eachRow((row, rowNumber) => {
    const date = table.has('date') ? table.date(row, columns.date) : undefined;
    const value = table.number(row, columns.rate ?? columns.discount);
    if (value === null) throw new BadRow('no rate');
    points.push({
      rowNumber,
      date,
      at: hasMaturity ? pillarIn(table, row, isYears) : { months: 12, days: 0 },
      value,
    });
  });
  if (hasMaturity) return points;
  // With only dates and rates, daily rows are the history of one flat rate; sparser ones are a curve's maturities.
  const dates = points.map(({ date = '' }) => date).sort();
  const gaps = dates.slice(1).map((date, at) => daysBetween(dates[at], date));
  if (gaps.length > 2 && median(gaps) <= 3) return points;
  table.warnings.push('The dates are read as the maturities of one curve.');
  return points.map(({ date = '', ...point }) => ({ ...point, date: undefined, at: date }));
}

function widePoints(table: RatesTable): CurvePoint[] {
  const tenors = tenorColumns(table.header);
  const points: CurvePoint[] = [];
  table.eachRow((row, rowNumber) => {
    const date = table.has('date') ? table.date(row, table.columns.date) : undefined;
    const found = tenors.flatMap(({ column, at }) => {
      const value = table.number(row, column);
      if (value === null) return [];
      const days = billDays(table.heading(column));
      return [{ rowNumber, date, at, value: days ? 100 * fromBillRate(value / 100, days) : value }];
    });
    if (found.length === 0) throw new BadRow('no rate on this day');
    points.push(...found);
  });
  return points;
}

function fromDiscountFactor(table: RatesTable, point: CurvePoint): CurvePoint[] {
  const from: IsoDate | undefined = point.date ?? table.options.date;
  if (!from)
    throw new Refusal(`${table.file} has discount factors but no date. Give their date with --date.`, 'date');
  const days = daysBetween(from, pillarDate(from, point.at));
  return days > 0 ? [{ ...point, date: from, value: (-Math.log(point.value) * DAYS_PER_YEAR) / days }] : [];
}

export function readRates(table: RatesTable): Content {
  const [firstTenor] = table.has('rate') ? [] : tenorColumns(table.header);
  const written = firstTenor ? widePoints(table) : longPoints(table);
  const areFactors = !firstTenor && !table.has('rate');
  const scale = areFactors ? 1 : scaleOf(table, firstTenor?.column ?? table.columns.rate, written);
  const points = written.flatMap((point) =>
    areFactors ? fromDiscountFactor(table, point) : [{ ...point, value: point.value / scale }],
  );
  const wild = points.find(({ value }) => !(Math.abs(value) < 1));
  if (wild)
    throw new Refusal(
      `${table.file}, row ${wild.rowNumber}: the rate is beyond 100% a year. Write it as a percentage or a decimal.`,
    );
  return { kind: 'rates', curves: toCurves(table.file, points), par: isTreasury(table.header) };
}
