import { addDays, type IsoDate, makeDate, nthWeekday, weekday, Weekday } from './date.ts';

/** Gregorian Easter Sunday, from the age of the moon on 1 January (the epact). */
function easter(year: number): IsoDate {
  const golden = (year % 19) + 1;
  const century = Math.floor(year / 100) + 1;
  const droppedLeapDays = Math.floor((3 * century) / 4) - 12;
  const lunarCorrection = Math.floor((8 * century + 5) / 25) - 5;
  let epact = (((11 * golden + 20 + lunarCorrection - droppedLeapDays) % 30) + 30) % 30;
  if (epact === 24 || (epact === 25 && golden > 11)) epact += 1;
  const fullMoon = makeDate(year, 3, epact > 23 ? 74 - epact : 44 - epact);
  return addDays(fullMoon, 7 - weekday(fullMoon));
}

function observed(date: IsoDate): IsoDate {
  if (weekday(date) === Weekday.saturday) return addDays(date, -1);
  return weekday(date) === Weekday.sunday ? addDays(date, 1) : date;
}

export function nyseHolidays(year: number): IsoDate[] {
  const newYear = makeDate(year, 1, 1);
  return [
    // The exchange stays open on a Friday that ends the year.
    weekday(newYear) === Weekday.saturday ? newYear : observed(newYear),
    ...(year >= 1998 ? [nthWeekday(year, 1, Weekday.monday, 3)] : []),
    nthWeekday(year, 2, Weekday.monday, 3),
    addDays(easter(year), -2),
    nthWeekday(year, 6, Weekday.monday, 0),
    ...(year >= 2022 ? [observed(makeDate(year, 6, 19))] : []),
    observed(makeDate(year, 7, 4)),
    nthWeekday(year, 9, Weekday.monday, 1),
    nthWeekday(year, 11, Weekday.thursday, 4),
    observed(makeDate(year, 12, 25)),
  ];
}

/** Days on which the NYSE was due to open and did not, each with the day that this became known. */
export const NYSE_CLOSURES: Readonly<Record<IsoDate, IsoDate>> = {
  '1994-04-27': '1994-04-25', // mourning for President Nixon
  '2001-09-11': '2001-09-11', // the attacks on the World Trade Center
  '2001-09-12': '2001-09-11',
  '2001-09-13': '2001-09-11',
  '2001-09-14': '2001-09-11',
  '2004-06-11': '2004-06-07', // mourning for President Reagan
  '2007-01-02': '2006-12-29', // mourning for President Ford
  '2012-10-29': '2012-10-28', // Hurricane Sandy
  '2012-10-30': '2012-10-29',
  '2018-12-05': '2018-12-01', // mourning for President George H. W. Bush
  '2025-01-09': '2024-12-30', // mourning for President Carter
};

export function targetHolidays(year: number): IsoDate[] {
  const sunday = easter(year);
  return [
    makeDate(year, 1, 1),
    makeDate(year, 12, 25),
    ...(year >= 2000
      ? [addDays(sunday, -2), addDays(sunday, 1), makeDate(year, 5, 1), makeDate(year, 12, 26)]
      : []),
    ...([1998, 1999, 2001].includes(year) ? [makeDate(year, 12, 31)] : []),
  ];
}
