/** Today's variance swaps, by the number of daily returns that they fix. */
import { percent } from '../../figures.ts';
import type { Market } from '../../market/market.ts';
import { shareBeyondQuotes } from '../../pricing/replication/extrapolation.ts';
import { LOG_WEIGHT, smileAt, totalVariance } from '../../pricing/replication/static.ts';
import { unlessRefused } from '../../refusal.ts';
import { calendars } from '../../time/calendar.ts';
import { DAYS_PER_YEAR, yearsUntil, TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';

/** A swap that ends this far outside the listed expiries still counts as quoted. */
const SLACK_YEARS = 3 / DAYS_PER_YEAR;
export const LARGE_EXTRAPOLATION = 0.05;

export interface SwapQuote {
  /** In points, annualised as the windows are. */
  readonly rate: number;
  /** The share of its variance from beyond the quoted strikes. */
  readonly extrapolated: number;
}

/** Undefined where the market's options do not reach that length. */
export function swapOver(market: Market, window: number): SwapQuote | undefined {
  const nodes = unlessRefused(() => market.surface().nodes);
  const years = yearsUntil(market, calendars.XNYS.advance(market.date, window));
  if (!nodes) return undefined;
  const isFlat = nodes.length === 0;
  if (!isFlat && (years < nodes[0] - SLACK_YEARS || years > nodes[nodes.length - 1] + SLACK_YEARS))
    return undefined;
  const variance = totalVariance(market, years) - totalVariance(market, yearsUntil(market, market.date));
  return {
    rate: toPoints(Math.sqrt((variance * TRADING_DAYS_PER_YEAR) / window)),
    extrapolated: isFlat ? 0 : shareBeyondQuotes(smileAt(market, years), LOG_WEIGHT),
  };
}

export function swapWarnings(swaps: readonly (SwapQuote | undefined)[]): string[] {
  const most = Math.max(0, ...swaps.map((swap) => swap?.extrapolated ?? 0));
  return most > LARGE_EXTRAPOLATION
    ? [
        `Up to ${percent(most)} of a variance swap's rate comes from beyond the quoted strikes, and is extrapolated.`,
      ]
    : [];
}
