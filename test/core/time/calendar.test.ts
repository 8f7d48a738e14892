import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { calendars } from '#core/time/calendar.ts';
import { addMonths } from '#core/time/date.ts';
import { monthlyExpiry, vixExpiry } from '#core/time/expiries.ts';
import { minutesUntil, yearsUntil } from '#core/time/moment.ts';
import { resolveTenor } from '#core/time/tenor.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

const { XNYS, TARGET, none } = calendars;

it.skipIf(!hasShared)('opens on exactly the days that have an S&P 500 close since 1990', () => {
  const dates = readFileSync(sharedPath('data/closes/spx.csv'), 'utf8').match(/^(199|20\d)\d-\d\d-\d\d/gm)!;
  expect(XNYS.openDays('1990-01-01', dates.at(-1)!)).toEqual([...dates]);
});

it('counts the published trading days of a year', () => {
  const count = (year: number) => XNYS.openDays(`${year}-01-01`, `${year}-12-31`).length;
  expect([2001, 2008, 2012, 2021, 2022, 2023, 2024].map(count)).toEqual([248, 253, 250, 252, 251, 250, 252]);
});

it('closes TARGET on its six holidays and no American one', () => {
  const closed = ['2025-01-01', '2025-04-18', '2025-04-21', '2025-05-01', '2025-12-25', '2025-12-26'];
  expect(closed.filter((date) => TARGET.isOpen(date))).toEqual([]);
  expect(TARGET.openDays('2025-01-01', '2025-12-31')).toHaveLength(261 - 6);
});

it('rolls and advances over weekends and holidays', () => {
  expect(XNYS.following('2025-07-04')).toBe('2025-07-07');
  expect(XNYS.advance('2025-07-02', 2)).toBe('2025-07-07');
  expect(XNYS.advance('2025-01-02', -1)).toBe('2024-12-31');
  expect(none.following('2025-07-05')).toBe('2025-07-05');
});

it('knows which closures were a surprise at the start of a trade', () => {
  expect(XNYS.surpriseClosures('2012-09-28', '2012-12-31')).toEqual(['2012-10-29', '2012-10-30']);
  expect(XNYS.surpriseClosures('2025-01-02', '2025-03-31')).toEqual([]);
});

it('settles the VIX thirty days before the index expiry, holidays included', () => {
  expect(vixExpiry(2025, 4)).toBe('2025-04-16');
  expect(vixExpiry(2024, 6)).toBe('2024-06-18');
  expect(vixExpiry(2027, 5)).toBe('2027-05-18');
  expect(vixExpiry(2025, 12)).toBe('2025-12-17');
  expect(monthlyExpiry(2025, 4)).toBe('2025-04-17');
});

it("gives the minutes of Cboe's 2014 white paper, and whole days without a time", () => {
  const seen = { date: '2014-09-22', time: '10:46' };
  expect([minutesUntil(seen, '2014-10-17', 'AM'), minutesUntil(seen, '2014-10-24')]).toEqual([
    35_924, 46_394,
  ]);
  expect(yearsUntil({ date: '2025-03-03' }, '2026-03-03', 'AM')).toBe(1);
});

it('reads tenors and contract months', () => {
  const read = (text: string) => resolveTenor(text, '2025-01-03', XNYS);
  expect(['6m', '1Y', 'Dec26', '2025-07-04'].map(read)).toEqual([
    '2025-07-03',
    '2026-01-05',
    '2026-12-18',
    '2025-07-04',
  ]);
  expect(['soon', '2025-02-30', 'Foo26'].map(read)).toEqual([undefined, undefined, undefined]);
  expect(addMonths('2024-01-31', 1)).toBe('2024-02-29');
});
