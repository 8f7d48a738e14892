import { addDays, dateParts, type IsoDate, makeDate, nthWeekday, Weekday } from '../../time/date.ts';
import type { Moment } from '../../time/moment.ts';
import type { Cell } from './grid.ts';
import { folded, monthNamed, monthNamedAbroad } from './months.ts';

export type DateOrder = 'day-first' | 'month-first';

export function validDate(written: number, month: number, day: number): IsoDate | undefined {
  const year = written >= 100 ? written : written + (written < 60 ? 2000 : 1900);
  if (year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  if (day <= 28) return `${year}-${month < 10 ? '0' : ''}${month}-${day < 10 ? '0' : ''}${day}`;
  const date = makeDate(year, month, day);
  return dateParts(date)[2] === day ? date : undefined;
}

/** Minutes from UTC. Daylight time follows the United States' rules of 1987 and 2007. */
function newYorkOffset(date: IsoDate): number {
  const [year] = dateParts(date);
  const sunday = (month: number, n: number): IsoDate => nthWeekday(year, month, Weekday.sunday, n);
  const [from, to] = year >= 2007 ? [sunday(3, 2), sunday(11, 1)] : [sunday(4, 1), sunday(11, 0)];
  return date >= from && date < to ? -240 : -300;
}

/** A date and time as written. Without an offset from UTC, the time is New York's. */
export interface Stamp {
  readonly date: IsoDate;
  readonly minute?: number;
  readonly offset?: number;
}

/** Midnight is how many exports write a plain date, so it counts as no time at all. */
export function inNewYork({ date, minute, offset }: Stamp): Moment {
  if (!minute) return { date };
  const local = offset === undefined ? minute : minute - offset + newYorkOffset(date);
  const days = Math.floor(local / 1440);
  const within = local - 1440 * days;
  const time = [Math.floor(within / 60), within % 60].map((part) => String(part).padStart(2, '0')).join(':');
  return { date: addDays(date, days), time };
}

/** Hours from UTC. */
const ZONES = new Map(
  Object.entries({
    'z utc gmt': 0,
    'bst cet mez': 1,
    'cest mesz eet oez': 2,
    'eest oesz': 3,
    'hkt sgt': 8,
    jst: 9,
    aest: 10,
    aedt: 11,
    cdt: -5,
    'cst mdt': -6,
    'mst pdt': -7,
    pst: -8,
  }).flatMap(([names, hours]) => names.split(' ').map((name) => [name, hours])),
);
const CLOCK = /t?(?<!\d)(\d{1,2})(?::| ?h ?)(\d{2})(?::\d{2}(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\b\.?)?/;
/** Danish, Finnish, Korean and others, before a named zone. */
const DOTTED_CLOCK = /(?<![\d.])(\d{1,2})(?:\.|시 )(\d{2})분?(?= (?:gmt|utc|e[sd]t))/;
const NAMED_OFFSET = /(?:gmt|utc) ?[+−-]\d{1,2}(?::\d\d)?/;
const AFTERNOON = /下午|午後|오후|μ\.μ\.|\bpm \d/;
const LONGEST = 80;

function offsetIn(zone: string): number | undefined {
  const signed = /([+−-])(\d{1,2}):?(\d{2})?/.exec(zone);
  if (signed) return (signed[1] === '+' ? 1 : -1) * (60 * Number(signed[2]) + Number(signed[3] ?? 0));
  const name = zone.match(/[a-z]+/g)?.find((word) => ZONES.has(word));
  return name === undefined ? undefined : 60 * (ZONES.get(name) ?? 0);
}

/** The time of day in a lower-case text, and the text without it. */
export function splitClock(text: string): { rest: string; minute?: number; offset?: number } {
  const clock = CLOCK.exec(text) ?? DOTTED_CLOCK.exec(text);
  if (!clock || Number(clock[1]) > 23 || Number(clock[2]) > 59) return { rest: text };
  const [before, after] = [text.slice(0, clock.index), text.slice(clock.index + clock[0].length)];
  const half = clock[3] ?? (AFTERNOON.test(text) ? 'p' : undefined);
  const hour = half ? (Number(clock[1]) % 12) + (half === 'p' ? 12 : 0) : Number(clock[1]);
  // The C library and Java write the year after the time.
  const year = /\s\d{4}$/.exec(after)?.[0] ?? '';
  // Chinese puts the zone before the time.
  const zone = NAMED_OFFSET.exec(before)?.[0];
  return {
    rest: before.replace(NAMED_OFFSET, '') + year,
    minute: 60 * hour + Number(clock[2]),
    offset: offsetIn(zone ?? after),
  };
}

function namedMonthDate(month: number, numbers: string[]): IsoDate | undefined {
  if (numbers.length !== 2) return undefined;
  const [first, second] = numbers.map(Number);
  return numbers[0].length === 4 ? validDate(first, month, second) : validDate(second, month, first);
}

function numericDate(text: string, numbers: string[], order: DateOrder): IsoDate | undefined {
  if (/^\d{8}$/.test(text)) {
    return validDate(Number(text.slice(0, 4)), Number(text.slice(4, 6)), Number(text.slice(6)));
  }
  if (numbers.length !== 3 || /\d,\d|[a-z]\d/.test(text)) return undefined;
  const [a, b, c] = numbers.map(Number);
  if (numbers[0].length === 4) return validDate(a, b, c);
  if (numbers[0].length > 2 || ![2, 4].includes(numbers[2].length)) return undefined;
  return order === 'day-first' ? validDate(c, b, a) : validDate(c, a, b);
}

/** A spreadsheet's serial day, or seconds or milliseconds since 1970. */
function countedStamp(count: number): Stamp | undefined {
  const fromMinutes = (epoch: IsoDate, minutes: number): Stamp => ({
    date: addDays(epoch, Math.floor(minutes / 1440)),
    minute: minutes % 1440,
  });
  if (count >= 10_000 && count < 80_000) return fromMinutes('1899-12-30', Math.round(count * 1440));
  const seconds = count >= 1e11 ? count / 1000 : count;
  if (seconds < 1e8 || seconds > 5e9) return undefined;
  return { ...fromMinutes('1970-01-01', Math.floor(seconds / 60)), offset: 0 };
}

/** Any common spelling of a date, with or without a weekday, a time and a zone. */
export function parseStamp(cell: Cell, order: DateOrder): Stamp | undefined {
  const written = String(cell);
  if (/^\d{4}-\d\d-\d\d$/.test(written)) {
    const date = validDate(...dateParts(written));
    return date === written ? { date } : undefined;
  }
  if (/^(\d{5}|\d{9,13})([.,]\d+)?$/.test(written)) return countedStamp(Number(written.replace(',', '.')));
  if (written.length > LONGEST) return undefined;
  // A spreadsheet may have put marks of thousands into 20250321.
  const text = folded(written).replace(/^((?:19|20))[,.' ](\d{3})[,.' ](\d{3})$/, '$1$2$3');
  const { rest, minute, offset } = splitClock(text.replace(/(?<=^\d{8})\.0+$/, ''));
  const numbers = rest.match(/\d+/g) ?? [];
  // The last such word, since a weekday comes first and the French and Spanish Tuesday is "mar".
  const month = (rest.match(/[a-z]+/g) ?? []).map(monthNamed).findLast((found) => found !== undefined);
  const isSpelledOut = minute !== undefined && numbers.length === 2;
  const named =
    month ?? (isSpelledOut ? (rest.match(/\p{L}+/gu) ?? []).map(monthNamedAbroad).find(Boolean) : undefined);
  const date = (named && namedMonthDate(named, numbers)) || numericDate(rest.trim(), numbers, order);
  return date ? { date, minute, offset } : undefined;
}

export interface OrderEvidence {
  /** Cells that are dates in one order only. */
  readonly dayFirst: string[];
  readonly monthFirst: string[];
  /** A cell, such as 01/02/2024, whose date depends on the order. */
  readonly open?: string;
}

export function weighDateOrder(cells: Iterable<Cell>): OrderEvidence {
  const [dayFirst, monthFirst]: string[][] = [[], []];
  let open: string | undefined;
  const seen = new Set<string>();
  for (const cell of cells) {
    if (typeof cell === 'number' || /^\d{4}/.test(cell) || seen.has(cell)) continue;
    seen.add(cell);
    const [asDay, asMonth] = [parseStamp(cell, 'day-first')?.date, parseStamp(cell, 'month-first')?.date];
    if (asDay === asMonth) continue;
    if (asDay && asMonth) open ??= cell;
    else (asDay ? dayFirst : monthFirst).push(cell);
  }
  return { dayFirst, monthFirst, open };
}
