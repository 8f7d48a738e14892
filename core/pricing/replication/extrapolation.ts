import { byTime } from '../../market/lazy.ts';
import type { Market, Smile, Surface } from '../../market/market.ts';
import { clamp, countAtOrBelow } from '../../numerics/search.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import { perObject } from '../cache.ts';
import { percent, type Working } from '../pricer.ts';
import { LOG_WEIGHT, replicateBelow, type Weight } from './static.ts';

const LARGE_SHARE = 0.05;

/** The share of a strip's cost, between two log-strikes, that lies beyond the quoted strikes. */
export function shareBeyondQuotes(smile: Smile, weight: Weight, from = -Infinity, to = Infinity): number {
  const below = (k: number): number => replicateBelow(smile, weight, clamp(k, from, to));
  const whole = below(to) - below(from);
  const quoted = below(smile.quotedRange[1]) - below(smile.quotedRange[0]);
  return whole > 0 ? clamp(1 - quoted / whole, 0, 1) : 0;
}

const listedShares = perObject((surface: Surface) =>
  byTime((years) => shareBeyondQuotes(surface.smile(years), LOG_WEIGHT)),
);

/** Interpolated between the listed expiries, so that a swap needs no smile of its own. */
function strikeShare(surface: Surface, years: number): number {
  const { nodes } = surface;
  const shareAt = listedShares(surface);
  const next = countAtOrBelow(nodes, years);
  if (next === 0) return shareAt(nodes[0]);
  const early = nodes[next - 1];
  if (next === nodes.length || early === years) return shareAt(early);
  return shareAt(early) + ((shareAt(nodes[next]) - shareAt(early)) * (years - early)) / (nodes[next] - early);
}

/** Within a day of a listed expiry, a date counts as listed. */
const SLACK = 1 / DAYS_PER_YEAR;

/** Warns of a date outside the listed expiries. Returns the share of the variance that accrues after them. */
export function noteDates(working: Working, market: Market, from: number, to: number): number {
  const surface = market.surface();
  const { nodes } = surface;
  if (nodes.length === 0) return 0;
  if (to < nodes[0] - SLACK) {
    working.warn('The trade ends before the first listed expiry, whose smile is extrapolated back to it.');
  }
  const last = nodes[nodes.length - 1];
  if (to <= last + SLACK) return 0;
  const late = surface.strip(to) - surface.strip(Math.max(last, from));
  const share = late > 0 ? late / (surface.strip(to) - surface.strip(from)) : 0;
  working.warn(
    `The trade runs ${Math.round((to - last) * DAYS_PER_YEAR)} days past the last listed expiry: ` +
      `${percent(share)} of its variance is extrapolated in time. Load longer expiries.`,
  );
  return share;
}

/** Records how much of the variance between two times the quotes do not support, and warns if it is much. */
export function noteExtrapolation(
  working: Working,
  market: Market,
  [from, to]: readonly [number, number],
  ownStrikeShare?: number,
): void {
  const surface = market.surface();
  if (surface.nodes.length === 0) return;
  const late = noteDates(working, market, from, to);
  const wings = (1 - late) * (ownStrikeShare ?? strikeShare(surface, to));
  working.step(
    'extrapolatedShare',
    'Share of the variance to come beyond the quotes',
    100 * (late + wings),
    '%',
  );
  if (wings > LARGE_SHARE) {
    working.warn(
      `${percent(wings)} of the variance to come is extrapolated beyond the quoted strikes. ` +
        'A chain with more strikes would firm it up.',
    );
  }
}

export function noteStrike(working: Working, smile: Smile, k: number): void {
  if (Number.isFinite(k) && (k < smile.quotedRange[0] - 1e-9 || k > smile.quotedRange[1] + 1e-9)) {
    working.warn('The strike lies beyond the quoted strikes, so its volatility is extrapolated.');
  }
}
