import { clamp } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import { addDays, daysBetween, type IsoDate } from '../../time/date.ts';
import { yearsUntil, type Moment } from '../../time/moment.ts';
import { factorsOf, type Factors } from './factors.ts';
import type { ContKokholmFile, Interval } from './file.ts';

/** An interval in years from the valuation moment. */
export interface Tenor {
  readonly start: number;
  readonly end: number;
  readonly endDate: IsoDate;
  /** Its place in the file. It names the interval's random numbers, which so stay its own as days pass. */
  readonly ordinal: number;
  readonly forwardVariance: number;
  readonly b: number;
}

/** A model file, placed at a valuation moment. */
export interface Dynamics {
  readonly factors: Factors;
  readonly rho: number;
  /** The intervals that have started by a time. One that starts at that very time is the last. */
  tenorsUntil(years: number): Tenor[];
}

/** Times closer than this, about a thirtieth of a second, are the same. */
export const INSTANT = 1e-9;
/** Beyond the file's last interval, its values go on in intervals of this many days. */
const EXTENSION_DAYS = 30;

/** The variance that index jumps carry: the left side of eq. 28 and 30. */
export const jumpVariance = ({ lambda, law }: Factors, b: number): number =>
  lambda * law.secondMoment * b * b;

/** The c of an index jump cY, where variance stands at `root`² times its forward (eq. 27). */
export const jumpScale = ({ law }: Factors, b: number, root: number): number =>
  clamp(b * root, law.scales[0], law.scales[1]);

/** By how much the swap rate exceeds the log contract's rate, where variance is `ratio` times its forward (eq. 44). */
export function jumpContribution(factors: Factors, b: number, ratio: number): number {
  const { lambda, law } = factors;
  const scale = jumpScale(factors, b, Math.sqrt(ratio));
  return -2 * lambda * (law.moment(scale) - 1 - scale * law.mean - (scale * scale * law.secondMoment) / 2);
}

function checkJumpVariance(factors: Factors, intervals: readonly Interval[]): void {
  intervals.forEach(({ end, forwardVariance, b }, i) => {
    const carried = jumpVariance(factors, b);
    if (carried <= forwardVariance * (1 + 1e-12)) return;
    const largest = Math.sqrt(forwardVariance / jumpVariance(factors, 1));
    throw new Refusal(
      `In the interval to ${end}, jumps carry a variance of ${carried.toPrecision(3)}, more than its forward variance of ${forwardVariance.toPrecision(3)}. Raise the forward variance, or keep the size of b below ${largest.toPrecision(3)}.`,
      `intervals.${i}.b`,
    );
  });
}

/** Intervals that have ended are dropped, and the first that has not starts now. */
export function dynamicsOf(file: ContKokholmFile, now: Moment): Dynamics {
  const factors = factorsOf(file);
  checkJumpVariance(factors, file.intervals);
  const lastOrdinal = file.intervals.length - 1;
  const last = file.intervals[lastOrdinal];
  const tenors: Tenor[] = [];
  const stale = Math.floor(daysBetween(last.end, now.date) / EXTENSION_DAYS);
  let ordinal = stale > 0 ? lastOrdinal + stale : 0;
  let reached = 0;

  function tenorsUntil(years: number): Tenor[] {
    for (; reached <= years + INSTANT; ordinal++) {
      const interval = file.intervals[ordinal] ?? {
        ...last,
        end: addDays(last.end, EXTENSION_DAYS * (ordinal - lastOrdinal)),
      };
      const end = yearsUntil(now, interval.end, interval.settlement);
      if (end <= reached + INSTANT) continue;
      tenors.push({
        start: reached,
        end,
        endDate: interval.end,
        ordinal,
        forwardVariance: interval.forwardVariance,
        b: interval.b,
      });
      reached = end;
    }
    return tenors.filter(({ start }) => start <= years + INSTANT);
  }
  return { factors, rho: file.rho, tenorsUntil };
}

/** The intervals that a window spans, each with its share of the window's time. */
export function spannedTenors(
  dynamics: Dynamics,
  start: number,
  end: number,
): { tenor: Tenor; share: number }[] {
  const tenors = dynamics.tenorsUntil(end);
  const overlap = (tenor: Tenor): number => Math.min(end, tenor.end) - Math.max(start, tenor.start);
  const spanned = tenors.filter((tenor) => overlap(tenor) > INSTANT);
  if (spanned.length === 0) return [{ tenor: tenors[tenors.length - 1], share: 1 }];
  return spanned.map((tenor) => ({ tenor, share: overlap(tenor) / (end - start) }));
}
