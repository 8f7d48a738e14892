import { interpolate } from '../numerics/search.ts';
import { Refusal } from '../refusal.ts';
import type { IsoDate } from '../time/date.ts';
import { type Moment, yearsUntil } from '../time/moment.ts';
import { fromPoints } from '../units.ts';
import type { Surface } from './market.ts';

/**
 * Lays quoted variance swap strikes over the strip. Between marks variance accrues in step with the
 * strip's, so forward variance stays positive; outside them the nearest mark's ratio to the strip holds.
 */
export function markSurface(surface: Surface, marks: Record<IsoDate, number>, now: Moment): Surface {
  const dates = Object.keys(marks)
    .filter((date) => yearsUntil(now, date) > 0)
    .sort();
  if (dates.length === 0) return surface;
  const strips = [0, ...dates.map((date) => surface.strip(yearsUntil(now, date)))];
  const marked = [0, ...dates.map((date) => fromPoints(marks[date]) ** 2 * yearsUntil(now, date))];
  const falling = dates.findIndex((_, i) => marked[i + 1] < marked[i]);
  if (falling >= 0) {
    throw new Refusal(
      `The variance swap marks for ${dates[falling - 1]} and ${dates[falling]} imply a negative forward variance. Correct one of them.`,
      'varianceSwaps',
    );
  }
  const last = dates.length;
  return {
    ...surface,
    logContract(years, settlement) {
      const strip = surface.strip(years, settlement);
      return strip > strips[last]
        ? (strip * marked[last]) / strips[last]
        : interpolate(strips, marked, strip);
    },
  };
}
