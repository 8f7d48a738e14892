// A smile between expiries, and any variance in a shifted market, takes work. So whatever needs the whole term
// structure reads it at these times, which all trades share.
import type { Market } from '../../market/market.ts';
import { countAtOrBelow } from '../../numerics/search.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { totalVariance } from './static.ts';

const LONGEST_YEARS = 100;

/** Quarters of the first day, then whole days that grow a tenth apart. */
const TIMES = [0];
for (let day = 0.25; day < LONGEST_YEARS * DAYS_PER_YEAR; day += day < 1 ? day : Math.ceil(day / 10)) {
  TIMES.push(day / DAYS_PER_YEAR);
}

/** Both ends are included. */
export const timesBetween = (from: number, to: number): number[] => [
  from,
  ...TIMES.filter((time) => time > from && time < to),
  to,
];

/** The log contract, taken as linear between the shared times. */
export function varianceOnCurve(market: Market, years: number): number {
  const next = Math.min(countAtOrBelow(TIMES, years), TIMES.length - 1);
  const [early, late] = [totalVariance(market, TIMES[next - 1]), totalVariance(market, TIMES[next])];
  return early + ((late - early) * (years - TIMES[next - 1])) / (TIMES[next] - TIMES[next - 1]);
}

/** Its inverse, up to `latest`. It looks no farther ahead than about twice the answer. */
export function yearsToAccrue(market: Market, variance: number, latest = LONGEST_YEARS): number {
  const at = (index: number): number => totalVariance(market, TIMES[index]);
  let [early, late] = [0, 20];
  while (at(late) < variance) {
    if (TIMES[late] >= latest || late === TIMES.length - 1) return latest;
    [early, late] = [late, Math.min(late + 7, TIMES.length - 1)];
  }
  while (late - early > 1) {
    const middle = (early + late) >>> 1;
    if (at(middle) < variance) early = middle;
    else late = middle;
  }
  const share = (variance - at(early)) / (at(late) - at(early));
  return Math.min(TIMES[early] + share * (TIMES[late] - TIMES[early]), latest);
}
