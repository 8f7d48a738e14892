import type { Calendar } from './calendar.ts';
import { addDays, addMonths, isoDate, type IsoDate } from './date.ts';
import { monthlyExpiry } from './expiries.ts';

export const MONTH_NAMES = [
  'Jan',
  'Feb',
  'Mar',
  'Apr',
  'May',
  'Jun',
  'Jul',
  'Aug',
  'Sep',
  'Oct',
  'Nov',
  'Dec',
];

const TENOR = /^(-?\d{1,3}) ?([dwmy])$/;
const CONTRACT_MONTH = /^([a-z]{3})[ -]?(?:20)?(\d\d)$/;

function afterTenor(from: IsoDate, count: number, unit: string): IsoDate {
  if (unit === 'd' || unit === 'w') return addDays(from, unit === 'w' ? 7 * count : count);
  return addMonths(from, unit === 'y' ? 12 * count : count);
}

/**
 * The date that a trader means: `2026-06-18` as written, `6m` from `from` and rolled to the next open
 * day, or `Dec26` as that month's listed expiry. Undefined for anything else.
 */
export function resolveTenor(
  typed: string,
  from: IsoDate,
  calendar: Calendar,
  listedExpiry: (year: number, month: number) => IsoDate = monthlyExpiry,
): IsoDate | undefined {
  const text = typed.trim().toLowerCase();
  if (isoDate.safeParse(text).success) return text;
  const tenor = TENOR.exec(text);
  if (tenor) return calendar.following(afterTenor(from, Number(tenor[1]), tenor[2]));
  const contract = CONTRACT_MONTH.exec(text);
  const month = MONTH_NAMES.findIndex((name) => name.toLowerCase() === contract?.[1]) + 1;
  return contract && month > 0 ? listedExpiry(2000 + Number(contract[2]), month) : undefined;
}
