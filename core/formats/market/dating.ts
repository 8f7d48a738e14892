import { calendars } from '../../time/calendar.ts';
import { addDays, dateParts, type IsoDate, nthWeekday, weekday, Weekday } from '../../time/date.ts';
import type { Moment } from '../../time/moment.ts';
import type { DatedChain } from '../reading.ts';
import type { QuoteRow } from './chain-rows.ts';
import { isListedAbroad } from './symbols.ts';

export type Dating = Pick<DatedChain, 'date' | 'time' | 'stamped' | 'note'>;

const OPENS_AT = '09:30';

/** Index options trade for a quarter of an hour after the shares, also on the three half days. */
export function closingTime(date: IsoDate): string {
  const afterThanksgiving = addDays(nthWeekday(dateParts(date)[0], 11, Weekday.thursday, 4), 1);
  return date === afterThanksgiving || /-(07-03|12-24)$/.test(date) ? '13:15' : '16:15';
}

function lastWeekday(date: IsoDate): IsoDate {
  const daysBack = { [Weekday.saturday]: 1, [Weekday.sunday]: 2 }[weekday(date)] ?? 0;
  return addDays(date, -daysBack);
}

/** Quotes stamped while the market was shut are those of its last close. */
export function dateFromStamp({ date, time }: Moment, symbol: string | undefined): Dating {
  const isAbroad = symbol !== undefined && isListedAbroad(symbol);
  const isEarly = !isAbroad && time !== undefined && time < OPENS_AT;
  const open = isAbroad ? lastWeekday(date) : calendars.XNYS.preceding(isEarly ? addDays(date, -1) : date);
  const timed = isAbroad ? undefined : time;
  if (open === date && (timed === undefined || timed <= closingTime(date))) return { date, time: timed };
  const stamp = timed ? `${date} ${timed} New York time` : date;
  return {
    date: open,
    time: timed && closingTime(open),
    stamped: date,
    note: `The quotes are stamped ${stamp}, when the market was shut, and are taken as the close of ${open}.`,
  };
}

export function latest(moments: Iterable<Moment | undefined>): Moment | undefined {
  let last: Moment | undefined;
  for (const moment of moments) {
    if (!moment) continue;
    if (
      !last ||
      moment.date > last.date ||
      (moment.date === last.date && (moment.time ?? '') > (last.time ?? ''))
    ) {
      last = moment;
    }
  }
  return last;
}

/** The day that most expiries point back to. Calendar years differ too little in length to move the near ones. */
export function dateFromTimesToExpiry(quotes: readonly QuoteRow[]): Dating | undefined {
  const spans = new Map<IsoDate, QuoteRow>();
  for (const quote of quotes)
    if (quote.expiry && (quote.days ?? quote.years) !== null) spans.set(quote.expiry, quote);
  for (const daysPerYear of [365.25, 365]) {
    const votes = new Map<IsoDate, number>();
    for (const [expiry, { days, years }] of spans) {
      const span = Math.round(days ?? (years ?? 0) * daysPerYear);
      if (Math.abs(span) > 36_500) continue;
      votes.set(addDays(expiry, -span), (votes.get(addDays(expiry, -span)) ?? 0) + 1);
    }
    const winner = [...votes].find(([, count]) => 2 * count > spans.size);
    if (winner) return { date: winner[0] };
  }
  return undefined;
}

export function dateFromLatestTrade(
  quotes: readonly QuoteRow[],
  symbol: string | undefined,
): Dating | undefined {
  const trade = latest(quotes.map(({ lastTrade }) => lastTrade));
  if (!trade) return undefined;
  const { date, time } = dateFromStamp(trade, symbol);
  return { date, time, note: `The quotes have no date, and are dated ${date} from the latest trade.` };
}
