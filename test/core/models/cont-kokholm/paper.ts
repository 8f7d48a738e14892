import type { ContKokholmFile } from '#core/models/cont-kokholm/file.ts';
import { addMonths } from '#core/time/date.ts';
import { yearsUntil } from '#core/time/moment.ts';

/** The day of Cont and Kokholm's Tables 2, 3 and 6 to 8. */
export const paperDay = { date: '2008-08-20' };
export const monthEnd = (months: number) => addMonths(paperDay.date, months);
export const afterMonths = (months: number) => yearsUntil(paperDay, monthEnd(months));

/** The paper's last two columns each cover three months. */
const COLUMN_OF_MONTH = [0, 1, 2, 3, 4, 4, 4, 5, 5, 5];
const CURVE = [0.041, 0.052, 0.056, 0.059, 0.062, 0.061];

const intervals = (b: number[]) =>
  COLUMN_OF_MONTH.map((column, month) => ({
    end: monthEnd(month + 1),
    forwardVariance: CURVE[column],
    b: b[column],
  }));

export const gaussian: ContKokholmFile = {
  model: 'cont-kokholm',
  lambda: 3.52,
  omega: 2.04,
  k1: 21.9,
  k2: 2.07,
  rho: -0.45,
  jumps: { kind: 'gaussian', mean: 0.54, stdDev: 0.25 },
  intervals: intervals([-0.14, -0.161, -0.162, -0.187, -0.198, -0.199]),
};

export const doubleExponential: ContKokholmFile = {
  model: 'cont-kokholm',
  lambda: 13.6,
  omega: 1.98,
  k1: 22.3,
  k2: 2.2,
  rho: -0.45,
  jumps: { kind: 'double-exponential', p: 0.86, alphaUp: 4.25, alphaDown: 19.9 },
  intervals: intervals([-0.141, -0.159, -0.158, -0.187, -0.195, -0.192]),
};

export const bothLaws = [
  ['Gaussian', gaussian],
  ['double-exponential', doubleExponential],
] as const;
