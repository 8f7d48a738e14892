import type { Closes } from '#core/market/data.ts';
import { countAtOrBelow } from '#core/numerics/search.ts';
import { Refusal } from '#core/refusal.ts';
import { calendars, type Calendar, type CalendarName } from '#core/time/calendar.ts';
import { dateParts, weekday, type IsoDate } from '#core/time/date.ts';
import { vixExpiry } from '#core/time/expiries.ts';
import { resolveTenor } from '#core/time/tenor.ts';
import { level, percent, shortDate } from '../../shared/format.ts';
import { isPercent, readFraction, readNumber } from './typed.ts';

/** What tenors and percentages are measured from. */
export interface Levels {
  readonly date: IsoDate;
  readonly underlying: string;
  readonly spot?: number;
  readonly closes?: Closes;
}

/** The market, and the terms that other fields are measured from, as far as they have been read. */
export interface Context {
  readonly market: Levels;
  readonly terms: { calendar?: CalendarName; start?: IsoDate; initialLevel?: number; observation?: string };
}

export interface Reading {
  readonly value: unknown;
  /** Shown beside the field: what the text was taken to mean. */
  readonly hint?: string;
}

/** One line of a term sheet, between what is typed and a term of the trade. */
export interface Field {
  readonly name: string;
  readonly label: string;
  /** Shown on hover. */
  readonly help?: string;
  /** What a new sheet holds. */
  readonly initial?: string;
  readonly required?: boolean;
  /** What a blank means. */
  readonly placeholder?: string;
  /** Shown beside the field where its reading has no hint. */
  readonly unit?: string;
  /** Labels by value, for a choice. The value '' leaves the term out. */
  readonly options?: Readonly<Record<string, string>>;
  /** Takes the width of the hint too. */
  readonly wide?: boolean;
  /** The text that a blank stands for, where the trade must not depend on the market that later prices it. */
  readonly pinned?: (market: Levels) => string;
  /** Throws a Refusal for text that it cannot read. */
  readonly read: (text: string, context: Context) => Reading;
  /** The text that reads back as this value; by default the value itself. */
  readonly write?: (value: never) => string;
}

export function refuse(message: string): never {
  throw new Refusal(message);
}

export const asText: Field['read'] = (text) => ({ value: text });

export const asNumber =
  (
    reader: (text: string) => number | undefined,
    examples: string,
    hint?: (value: number) => string,
  ): Field['read'] =>
  (text) => {
    const value = reader(text) ?? refuse(`Type a number such as ${examples}.`);
    return { value, hint: hint?.(value) };
  };

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const NOT_A_DATE = 'Type a tenor such as 6m, a month such as Dec26, or a date as YYYY-MM-DD.';

const calendarIn = ({ terms }: Context): Calendar => calendars[terms.calendar ?? 'XNYS'];
const dayLabel = (date: IsoDate): string => `${WEEKDAYS[weekday(date)]} ${shortDate(date)}`;

function dated(date: IsoDate, context: Context): Reading {
  const open = context.terms.observation === 'continuous' ? date : calendarIn(context).following(date);
  return { value: date, hint: open === date ? dayLabel(date) : `rolls to ${shortDate(open)}` };
}

/** A tenor runs from the start, or from the market's date while there is none. */
export function dateFrom(text: string, context: Context): IsoDate {
  return (
    resolveTenor(text, context.terms.start ?? context.market.date, calendarIn(context)) ?? refuse(NOT_A_DATE)
  );
}

export const asDate: Field['read'] = (text, context) => dated(dateFrom(text, context), context);

/** A tenor goes on to the next monthly VIX expiry; a date stands as written. */
export const asVixExpiry: Field['read'] = (text, context) => {
  const date = resolveTenor(text, context.market.date, calendars.none, vixExpiry) ?? refuse(NOT_A_DATE);
  if (date === text) return dated(date, context);
  const [year, month] = dateParts(date);
  return dated(vixExpiry(year, month) >= date ? vixExpiry(year, month) : vixExpiry(year, month + 1), context);
};

/** What 100% is: the first level of the trade where that is known, and otherwise spot. */
function referenceOf(context: Context): { name: string; value: number | undefined } {
  const { market, terms } = context;
  if (terms.initialLevel !== undefined) return { name: 'initial', value: terms.initialLevel };
  const first = terms.start && calendarIn(context).following(terms.start);
  if (!first || first >= market.date) return { name: 'spot', value: market.spot };
  const { dates = [], levels = [] } = market.closes ?? {};
  const at = countAtOrBelow(dates, first) - 1;
  return { name: 'initial', value: dates[at] === first ? levels[at] : undefined };
}

/** A level of the index, typed as such or as a percentage. */
export const asLevel: Field['read'] = (text, context) => {
  const { name, value: reference } = referenceOf(context);
  const typed =
    (isPercent(text) ? readFraction(text) : readNumber(text)) ?? refuse('Type a level such as 4500, or 80%.');
  if (!isPercent(text)) {
    return {
      value: typed,
      hint: reference === undefined ? undefined : `${percent(typed / reference)} of ${name}`,
    };
  }
  if (reference === undefined)
    refuse(`The market has no ${name} level to take a percentage of. Type a level.`);
  const value = Number((typed * reference).toFixed(reference < 10 ? 4 : 2));
  return { value, hint: level(value) };
};
