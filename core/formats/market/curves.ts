import { Refusal } from '../../refusal.ts';
import { addDays, addMonths, type IsoDate } from '../../time/date.ts';
import { byDate, groupBy } from '../collections.ts';
import type { Curve, Pillar } from '../reading.ts';
import { monthNamed } from '../table/months.ts';
import type { Row } from '../table/headings.ts';
import type { Table } from '../table/table.ts';

/** `3M`, `1.5 Month`, `10 Yr`, `ON`. */
export function parseTenor(written: string): Exclude<Pillar, IsoDate> | undefined {
  if (/^(o\/?n|overnight)$/i.test(written)) return { months: 0, days: 1 };
  const tenor =
    /^(\d{1,4}(?:[.,]\d+)?)[ _-]?(d|days?|w|wks?|weeks?|m|mos?|mths?|months?|y|yrs?|years?)$/i.exec(written);
  if (!tenor) return undefined;
  const [count, unit] = [Number(tenor[1].replace(',', '.')), tenor[2][0].toLowerCase()];
  if (unit === 'd' || unit === 'w') return { months: 0, days: Math.round(unit === 'w' ? 7 * count : count) };
  const months = unit === 'y' ? 12 * count : count;
  return months > 1200 ? undefined : { months: Math.floor(months), days: Math.round(30 * (months % 1)) };
}

export const pillarDate = (from: IsoDate, at: Pillar): IsoDate =>
  typeof at === 'string' ? at : addDays(addMonths(from, at.months), at.days);

const MONTH_CODES = 'FGHJKMNQUVXZ';

/** `K (May 2025)`, `May25`, `2025-05` or `VXK25`. */
export function parseContractMonth(written: string): [year: number, month: number] | undefined {
  const fullYear = (digits: string): number => Number(digits) + (digits.length === 2 ? 2000 : 0);
  const named = /^(?:[A-Z] ?\()?([a-z]{3,9})[ '-]?(20\d\d|\d\d)\)?$/i.exec(written);
  const month = named && monthNamed(named[1].toLowerCase());
  if (month) return [fullYear(named[2]), month];
  const coded = /^(?:\/?VX|UX|VI)?\/?([FGHJKMNQUVXZ])(20\d\d|\d\d)(?: INDEX)?$/.exec(written.toUpperCase());
  if (coded) return [fullYear(coded[2]), MONTH_CODES.indexOf(coded[1]) + 1];
  const numbered = /^(20\d\d)-?(0[1-9]|1[0-2])$/.exec(written);
  return numbered ? [Number(numbered[1]), Number(numbered[2])] : undefined;
}

export interface CurvePoint {
  readonly rowNumber: number;
  readonly symbol?: string;
  readonly date: IsoDate | undefined;
  readonly at: Pillar;
  readonly value: number;
}

/** The middle of a bid and an ask, where both are quoted. */
export function midIn(
  table: Pick<Table, 'number'>,
  row: Row,
  { bid, ask }: { bid?: number; ask?: number },
): number | null {
  const sides = [table.number(row, bid), table.number(row, ask)];
  return sides[0] && sides[1] ? (sides[0] + sides[1]) / 2 : null;
}

/** A curve for each underlying and day, oldest first. */
export function toCurves(file: string, points: readonly CurvePoint[]): Curve[] {
  const curves = [...groupBy(points, ({ symbol, date }) => `${symbol} ${date}`).values()].map((day) => {
    const maturities = [...groupBy(day, ({ at }) => JSON.stringify(at)).values()];
    for (const [first, ...others] of maturities) {
      const other = others.find(({ value }) => value !== first.value);
      if (!other) continue;
      throw new Refusal(
        `${file}, rows ${first.rowNumber} and ${other.rowNumber}: one maturity has two values. Keep one of them.`,
      );
    }
    return {
      symbol: day[0].symbol,
      date: day[0].date,
      points: maturities.map(([{ at, value }]) => ({ at, value })),
    };
  });
  return curves.sort(byDate);
}
