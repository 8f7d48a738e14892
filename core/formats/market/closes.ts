import type { Closes } from '../../market/data.ts';
import { Refusal } from '../../refusal.ts';
import { daysBetween, type IsoDate } from '../../time/date.ts';
import { byDate, groupBy } from '../collections.ts';
import type { Content } from '../reading.ts';
import { type FieldName, FIELDS } from '../table/fields.ts';
import { type Columns, type Header, isDate, isNumber, matchColumns, mostly } from '../table/headings.ts';
import { isMissing } from '../table/numbers.ts';
import { BadRow, type Table } from '../table/table.ts';
import { canonicalSymbol, ofSymbol, symbolIn, symbolMentioned } from './symbols.ts';
import { titleSymbol } from './title.ts';

type ClosesColumns = Columns<FieldName<'closes'>>;

export function closesColumns(header: Header): ClosesColumns {
  const columns = matchColumns(header, FIELDS.closes);
  // pandas leaves the heading of its index empty, and pasted cells may have no headings at all.
  if (
    columns.date === undefined &&
    mostly(header, 0, (cell) => !/^\d{5}([.,]\d+)?$/.test(String(cell)) && isDate(cell))
  ) {
    columns.date = 0;
  }
  return columns;
}

const NOT_A_CLOSE = /open|high|low|vol(ume|\.|$)|change|return|ret$|dividend|split|%|bid|ask/i;

/** The column of closes, or one for each underlying where the headings are symbols. */
export function seriesColumns(header: Header, columns: ClosesColumns): { column: number; symbol?: string }[] {
  if (columns.close !== undefined) return [{ column: columns.close }];
  const numeric = header.headings
    .map((heading, column) => ({ heading, column }))
    .filter(
      ({ column }) =>
        column !== columns.date && mostly(header, column, (cell) => isNumber(cell) || isMissing(cell)),
    );
  const closing = numeric.filter(({ heading }) => /close/i.test(heading) && !/adj|prev/i.test(heading));
  const levels =
    closing.length > 0
      ? closing
      : numeric.filter(({ heading }) => heading !== '' && !NOT_A_CLOSE.test(heading));
  // FRED heads a series with its code, and one that is unknown must not pass as the main index.
  const isFred = /^(observation_date|DATE)$/.test(header.headings[0]) && header.headings.length === 2;
  const named = levels.map(({ heading, column }) => ({
    column,
    symbol: symbolIn(heading) ?? (isFred ? heading.toUpperCase() : undefined),
  }));
  return numeric.length === 1 || closing.length === 1 ? named : named.filter(({ symbol }) => symbol);
}

interface Close {
  readonly rowNumber: number;
  readonly symbol: string | undefined;
  date: IsoDate;
  readonly level: number;
}

/** Two-digit years put 1959 after 1960 by a century. A jump that long between neighbours can only be that. */
function mendCenturies(closes: Close[]): void {
  const gap = (at: number): number => daysBetween(closes[at - 1].date, closes[at].date);
  const at = closes.findIndex(
    ({ date }, index) =>
      index > 0 && date[1] !== closes[index - 1].date[1] && Math.abs(Math.abs(gap(index)) - 36_525) < 40,
  );
  if (at < 0) return;
  for (const close of gap(at) < 0 ? closes.slice(0, at) : closes.slice(at)) {
    close.date = `${Number(close.date.slice(0, 4)) - 100}${close.date.slice(4)}`;
  }
}

function inOrder(table: Table<'closes'>, rows: Close[]): Closes {
  mendCenturies(rows);
  rows.sort(byDate);
  const distinct = rows.filter((row, at) => {
    const before = rows[at - 1];
    if (before?.date !== row.date) return true;
    if (before.level !== row.level) {
      throw new Refusal(
        `${table.file}, rows ${before.rowNumber} and ${row.rowNumber}: ${row.date} has two closes, ` +
          `${before.level} and ${row.level}. Keep one row a day.`,
      );
    }
    table.drop(row.rowNumber, 'the same close again');
    return false;
  });
  // No index moves fivefold in a day, but a misplaced decimal mark does.
  const jump = distinct.find(
    (row, at) => at > 0 && Math.abs(Math.log(row.level / distinct[at - 1].level)) > Math.log(5),
  );
  if (jump) {
    table.warnings.push(
      `The close of ${jump.date} in row ${jump.rowNumber}, ${jump.level}, is out of all proportion to the one before. Check it.`,
    );
  }
  return { dates: distinct.map(({ date }) => date), levels: distinct.map(({ level }) => level) };
}

export function readCloses(table: Table<'closes'>): Content {
  const { columns, header } = table;
  const sources = seriesColumns(header, columns);
  const closes: Close[] = [];
  table.eachRow((row, rowNumber) => {
    const date = table.date(row, columns.date);
    const written = table.text(row, columns.symbol);
    const found = sources.flatMap(({ column, symbol }) => {
      const level = table.number(row, column);
      if (level !== null && level <= 0) throw new BadRow('the close is not above zero', row[column]);
      return level === null
        ? []
        : [{ rowNumber, symbol: written ? canonicalSymbol(written) : symbol, date, level }];
    });
    if (found.length === 0) throw new BadRow('no close on this day');
    closes.push(...found);
  });
  if (/^adj/i.test(table.heading(sources[0].column))) {
    table.warnings.push(
      'The only closes are adjusted ones, which differ from the fixings of an underlying that pays dividends.',
    );
  }
  const groups = groupBy(closes, ({ symbol }) => symbol);
  const hinted =
    symbolMentioned(header.headings.join(' ')) ?? titleSymbol(header.title) ?? table.namedSymbol();
  const series = [...groups].map(([symbol, rows]) => ({
    symbol: groups.size === 1 ? (table.options.symbol ?? symbol ?? hinted) : symbol,
    closes: inOrder(table, rows),
  }));
  return { kind: 'closes', series: ofSymbol(table.file, table.options.symbol, series) };
}

/** One history out of two. On a date that both have, the newer stands. */
export function mergeCloses(older: Closes | undefined, newer: Closes): Closes {
  if (!older) return newer;
  const levels = new Map(
    [older, newer].flatMap(({ dates, levels: own }) => dates.map((date, at) => [date, own[at]] as const)),
  );
  const sorted = [...levels].sort(([a], [b]) => (a < b ? -1 : 1));
  return { dates: sorted.map(([date]) => date), levels: sorted.map(([, level]) => level) };
}
