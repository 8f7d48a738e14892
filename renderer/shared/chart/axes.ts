import { fixed, level, shortDate } from '../format.ts';
import type { Axis } from './series.ts';

// Not imported from core/time, whose schemas would lengthen the launch.
const DAYS_PER_YEAR = 365;
export const daysOf = (years: number): number => years * DAYS_PER_YEAR;

const TENORS = new Map([
  [1 / DAYS_PER_YEAR, '1d'],
  [7 / DAYS_PER_YEAR, '1w'],
  ...[1, 2, 3, 6, 9, 18].map((months) => [months / 12, `${months}m`] as const),
  ...[1, 2, 3, 5, 10, 20, 30].map((years) => [years, `${years}y`] as const),
]);

/** Years, on a scale that spreads out the short end, marked as a desk names them. */
export const MATURITY: Axis = {
  label: 'Time to expiry',
  scale: 'sqrt',
  domain: [0, undefined],
  ticks: [...TENORS.keys()].sort((a, b) => a - b),
  tick: (years) => TENORS.get(years) ?? `${fixed(daysOf(years), 1)}d`,
  format: (years) => `${fixed(daysOf(years), 0)} days`,
};

/** Years, marked with the dates that the rows fall on. */
export function dateAxis(label: string, rows: readonly { years: number; expiry: string }[]): Axis {
  const dates = new Map(rows.map(({ years, expiry }) => [years, shortDate(expiry)]));
  return {
    label,
    ticks: [...dates.keys()],
    format: (years) => dates.get(years) ?? `${fixed(daysOf(years), 0)} days`,
  };
}

/** Figures with two decimals in the tooltip, and only those that a tick needs on the axis. */
export const pointsAxis = (label: string): Axis => ({ label, reading: (value) => fixed(value, 2) });

export const VOLATILITY = pointsAxis('Volatility (%)');
export const STRIKE: Axis = { label: 'Strike', reading: (strike) => level(Number(strike.toFixed(2))) };
export const MONEYNESS = pointsAxis('Strike (% of forward)');
