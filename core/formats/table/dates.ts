import { addDays, dateParts, type IsoDate, makeDate, nthWeekday, Weekday } from '../../time/date.ts';
import type { Moment } from '../../time/moment.ts';
import type { Cell } from './grid.ts';

export type DateOrder = 'day-first' | 'month-first';

/** English, German, French, Spanish, Italian, Portuguese and Dutch, whole or abbreviated, without accents. */
const MONTHS = [
  'january januar janvier enero gennaio janeiro januari janner',
  'february februar fevrier febrero febbraio fevereiro februari',
  'march marz maerz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maggio maio mei',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

export function monthNamed(word: string): number | undefined {
  if (word.length < 3) return undefined;
  const fits = MONTHS.filter((names) => names.some((name) => name.startsWith(word)));
  return fits.length === 1 ? MONTHS.indexOf(fits[0]) + 1 : undefined;
}

export function validDate(written: number, month: number, day: number): IsoDate | undefined {
  const year = written >= 100 ? written : written + (written < 60 ? 2000 : 1900);
  if (year < 1800 || year > 2200 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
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
const ZONES: Record<string, number | undefined> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, oez: 2, eest: 3, oesz: 3 },
  ...{ cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7, hkt: 8, sgt: 8, jst: 9, aest: 10, aedt: 11 },
};
const CLOCK = /t?(?<!\d)(\d{1,2})(?::| ?h ?)(\d{2})(?::\d{2}(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\b\.?)?/;
const LONGEST = 80;

function offsetIn(zone: string): number | undefined {
  const signed = /([+−-])(\d{1,2}):?(\d{2})?/.exec(zone);
  if (signed) return (signed[1] === '+' ? 1 : -1) * (60 * Number(signed[2]) + Number(signed[3] ?? 0));
  const name = zone.match(/[a-z]+/g)?.find((word) => Object.hasOwn(ZONES, word));
  return name === undefined ? undefined : 60 * (ZONES[name] ?? 0);
}

/** The time of day in a lower-case text, and the text without it. */
export function splitClock(text: string): { rest: string; minute?: number; offset?: number } {
  const clock = CLOCK.exec(text);
  if (!clock || Number(clock[1]) > 23 || Number(clock[2]) > 59) return { rest: text };
  const [before, after] = [text.slice(0, clock.index), text.slice(clock.index + clock[0].length)];
  const half = clock[3] ?? (/下午|午後|오후/.test(before) ? 'p' : undefined);
  const hour = half ? (Number(clock[1]) % 12) + (half === 'p' ? 12 : 0) : Number(clock[1]);
  // The C library and Java write the year after the time.
  const year = /\s\d{4}$/.exec(after)?.[0] ?? '';
  return { rest: before + year, minute: 60 * hour + Number(clock[2]), offset: offsetIn(after) };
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
  const text = written.normalize('NFKD').replace(/\p{M}/gu, '').normalize('NFC').toLowerCase();
  const { rest, minute, offset } = splitClock(text.replace(/(?<=^\d{8})\.0+$/, ''));
  const numbers = rest.match(/\d+/g) ?? [];
  // The last such word, since a weekday comes first and the French and Spanish Tuesday is "mar".
  const month = (rest.match(/[a-z]+/g) ?? []).map(monthNamed).findLast((found) => found !== undefined);
  const date = (month && namedMonthDate(month, numbers)) || numericDate(rest.trim(), numbers, order);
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
  for (const cell of new Set(cells)) {
    if (typeof cell === 'number' || /^\d{4}/.test(cell)) continue;
    const [asDay, asMonth] = [parseStamp(cell, 'day-first')?.date, parseStamp(cell, 'month-first')?.date];
    if (asDay === asMonth) continue;
    if (asDay && asMonth) open ??= cell;
    else (asDay ? dayFirst : monthFirst).push(cell);
  }
  return { dayFirst, monthFirst, open };
}
