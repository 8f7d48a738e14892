import type { Market } from '../../market/market.ts';
import { jumpContribution, jumpVariance } from '../../models/cont-kokholm/dynamics.ts';
import { factorsOf } from '../../models/cont-kokholm/factors.ts';
import type { ContKokholmFile, Interval } from '../../models/cont-kokholm/file.ts';
import { ratioMean } from '../../models/cont-kokholm/ratio-law.ts';
import { clamp, interpolate } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import { addDays, daysBetween, type IsoDate } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { yearsUntil, type Moment, type Settlement } from '../../time/moment.ts';
import type { SelectedQuotes } from '../quotes.ts';
import type { CalibrationSettings } from '../settings.ts';

/** A date on which the weights look at a path. */
export interface TenorDate {
  readonly date: IsoDate;
  readonly settlement: Settlement;
  readonly years: number;
}

/** The most of the prior's variance that jumps carry, and how far they grow beyond their largest usual size. */
const MOST_JUMP_SHARE = 0.7;
const JUMP_GROWTH = 1.25;
const MAX_DATES = 64;
/** No stretch is longer: within one, a path's variance stands still and its weight cannot see it. */
const LONGEST_GAP_DAYS = 45;
/** Beyond the fit, the prior follows the surface in steps of this many days, this many times at most. */
const BEYOND = { days: 30, steps: 48 };
/** Two expiries can have all but the same log contract; the paths still need some variance between them. */
const LEAST_SHARE_OF_AVERAGE = 0.1;

/** Every expiry, the end of each VIX window whether or not options expire there, and dates in long gaps. */
export function tenorDates(market: Market, quotes: SelectedQuotes): TenorDate[] {
  const settlements = new Map<IsoDate, Settlement>();
  for (const { expiry } of quotes.vix) settlements.set(addDays(expiry, VIX_DAYS), 'AM');
  for (const { expiry, settlement } of [...quotes.vix, ...quotes.index]) settlements.set(expiry, settlement);
  let previous = market.date;
  for (const date of [...settlements.keys()].sort()) {
    const gap = daysBetween(previous, date);
    const pieces = Math.ceil(gap / LONGEST_GAP_DAYS);
    for (let i = 1; i < pieces; i++) settlements.set(addDays(previous, Math.round((i * gap) / pieces)), 'PM');
    previous = date;
  }
  if (settlements.size > MAX_DATES)
    throw new Refusal(
      `The chosen expiries need ${settlements.size} dates, and the joint model takes ${MAX_DATES}. Choose the monthly expiries, or fewer days.`,
      'index.expiries',
    );
  return [...settlements]
    .map(([date, settlement]) => ({ date, settlement, years: yearsUntil(market, date, settlement) }))
    .sort((a, b) => a.years - b.years);
}

function datesBeyond(market: Market, last: TenorDate): TenorDate[] {
  const horizon = market.surface().nodes.at(-1) ?? 0;
  return Array.from({ length: BEYOND.steps }, (_, i) => addDays(last.date, BEYOND.days * (i + 1)))
    .map((date) => ({ date, settlement: 'PM' as const, years: yearsUntil(market, date) }))
    .filter(({ years }) => years <= horizon);
}

/**
 * Cont–Kokholm needs large jumps for its skew. The weights can make skew themselves, and fit as well on
 * milder jumps, whose few worst paths then no longer decide a swap. Much milder, and the weights make
 * the skew from a drift between dates instead. A `b` that the user has set stands.
 */
export function temperPrior(
  fitted: ContKokholmFile,
  { bounds, locks }: CalibrationSettings,
): ContKokholmFile {
  const isUsers = [...Object.keys(bounds), ...Object.keys(locks)].some((name) => name.split('.')[0] === 'b');
  const unit = jumpVariance(factorsOf(fitted), 1);
  const intervals = fitted.intervals.map((interval) => {
    const largest = Math.sqrt((MOST_JUMP_SHARE * interval.forwardVariance) / unit);
    return isUsers ? interval : { ...interval, b: clamp(interval.b, -largest, largest) };
  });
  const level =
    Math.max(...intervals.map(({ b }) => Math.abs(b))) * Math.sqrt(factorsOf(fitted).law.secondMoment);
  return { ...fitted, largestIndexJump: level > 0 ? JUMP_GROWTH * level : undefined, intervals };
}

/**
 * The calibrated model on the joint model's dates. Jumps keep their share of the variance, and each
 * interval gets the forward variance at which the model's log contract is the surface's (eq. 44).
 */
export function refinePrior(
  fitted: ContKokholmFile,
  dates: readonly TenorDate[],
  market: Market,
): ContKokholmFile {
  const factors = factorsOf(fitted);
  const surface = market.surface();
  let start = 0;
  const intervals = [...dates, ...datesBeyond(market, dates[dates.length - 1])].map(
    ({ date, settlement, years }): Interval => {
      const source =
        fitted.intervals.find(({ end }) => end >= date) ?? fitted.intervals[fitted.intervals.length - 1];
      const forward = (surface.strip(years) - (start > 0 ? surface.strip(start) : 0)) / (years - start);
      const logContract = Math.max(forward, (LEAST_SHARE_OF_AVERAGE * surface.strip(years)) / years);
      const share = Math.min(jumpVariance(factors, source.b) / source.forwardVariance, 1);
      const sizeAt = (variance: number): number =>
        share > 0 ? Math.sign(source.b) * Math.sqrt((share * variance) / jumpVariance(factors, 1)) : 0;
      const mean = ratioMean(factors, start);
      let forwardVariance = logContract;
      for (let pass = 0; pass < 3; pass++) {
        const b = sizeAt(forwardVariance);
        forwardVariance =
          logContract / (1 - mean((ratio) => jumpContribution(factors, b, ratio)) / forwardVariance);
      }
      start = years;
      return { end: date, settlement, forwardVariance, b: sizeAt(forwardVariance) };
    },
  );
  return { ...fitted, intervals };
}

/**
 * Scales the volatility of each interval by its value on the VIX expiries around it. The fit uses this to
 * put the prior's futures on the market's: the bulk of the VIX's law is narrow, so weights can add a
 * tail at little cost, but cannot move the bulk.
 */
export function scalePrior(
  prior: ContKokholmFile,
  scales: readonly { years: number; scale: number }[],
  now: Moment,
): ContKokholmFile {
  const times = [0, ...scales.map(({ years }) => years)];
  const values = [1, ...scales.map(({ scale }) => scale)];
  let start = 0;
  const intervals = prior.intervals.map((interval) => {
    const scale = interpolate(times, values, start);
    start = yearsUntil(now, interval.end, interval.settlement);
    return { ...interval, forwardVariance: interval.forwardVariance * scale * scale, b: interval.b * scale };
  });
  return { ...prior, intervals };
}
