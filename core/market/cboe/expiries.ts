import { calendars } from '../../time/calendar.ts';
import { addDays, type IsoDate, Weekday, weekday } from '../../time/date.ts';
import { isMonthlyExpiry, VIX_DAYS } from '../../time/expiries.ts';
import { MINUTES_PER_DAY, MINUTES_PER_YEAR } from '../../time/moment.ts';
import type { Expiry } from '../underlying.ts';

/** The days of Cboe's VIX9D, VIX, VIX3M, VIX6M and VIX1Y. */
export const INDEX_TENORS = { '9d': 9, '30d': VIX_DAYS, '3m': 93, '6m': 184, '1y': 366 } as const;

/** The VIX takes expiries less than this many days either side of its thirty. */
const WINDOW_DAYS = 7;

export interface Choice {
  /** Two, or one where the chain has no more. */
  readonly expiries: readonly Expiry[];
  readonly brackets: boolean;
  /** Whether Cboe's own rule would take them. */
  readonly standard: boolean;
}

const daysTo = ({ listing }: Expiry): number =>
  Math.round(listing.years * MINUTES_PER_YEAR) / MINUTES_PER_DAY;

const endsWeek = (date: IsoDate): boolean =>
  weekday(date) === Weekday.friday ||
  (weekday(date) === Weekday.thursday && !calendars.XNYS.isOpen(addDays(date, 1)));

function bracket(expiries: readonly Expiry[], days: number): Expiry[] | undefined {
  const next = expiries.findIndex((expiry) => daysTo(expiry) > days);
  if (next > 0) return expiries.slice(next - 1, next + 1);
  const last = expiries.at(-1);
  return last && daysTo(last) === days ? expiries.slice(-2) : undefined;
}

/** The expiries either side of the tenor. `live` rises in time, with the AM expiry of a date before the PM. */
export function chooseExpiries(live: readonly Expiry[], days: number): Choice {
  const dated = live.filter(({ listing }, i) => listing.expiry !== live[i - 1]?.listing.expiry);
  const only = (rule: (date: IsoDate) => boolean): Expiry[] | undefined =>
    bracket(
      dated.filter(({ listing }) => rule(listing.expiry)),
      days,
    );
  const byRule = only(days >= INDEX_TENORS['3m'] ? isMonthlyExpiry : endsWeek);
  if (byRule) {
    const gaps = byRule.map((expiry) => Math.abs(daysTo(expiry) - days));
    const inWindow = gaps.includes(0) || gaps.every((gap) => gap <= WINDOW_DAYS);
    return { expiries: byRule, brackets: true, standard: days !== VIX_DAYS || inWindow };
  }
  const nearest = only(endsWeek) ?? bracket(dated, days);
  if (nearest) return { expiries: nearest, brackets: true, standard: false };
  const allLater = dated.every((expiry) => daysTo(expiry) > days);
  return { expiries: allLater ? dated.slice(0, 2) : dated.slice(-2), brackets: false, standard: false };
}
