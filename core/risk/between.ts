// The markets and contracts that lie between two dated markets, each with one more thing moved.
import type { Closes } from '../market/data.ts';
import { byTime } from '../market/lazy.ts';
import type { Market } from '../market/market.ts';
import { shiftMarket } from '../market/shift.ts';
import type { Setting } from '../pricing/pricer.ts';
import { settlingOnFuture } from '../pricing/vix/future.ts';
import type { Contract } from '../products/contract.ts';
import { resolveTrade } from '../products/resolve.ts';
import type { Trade } from '../products/trade.ts';
import { unlessRefused } from '../refusal.ts';
import { addDays } from '../time/date.ts';
import { MINUTES_PER_DAY, minutesUntil, type Moment } from '../time/moment.ts';
import type { SmileOptions } from './positions.ts';

export const minutesBetween = (from: Moment, to: Moment): number =>
  minutesUntil(from, to.date) - minutesUntil(to, to.date);

/** All at the later moment. */
export interface Between {
  /** The earlier market, with nothing moved but time. */
  readonly rolled: Market;
  /** That at the later spot. */
  readonly moved: Market;
  /** `moved` with the later smiles and VIX futures. */
  readonly newVols: Market;
  /** `moved` with the later discounting and forwards. */
  readonly newRates: Market;
  /** `rolled`, had every close since the earlier moment been at one level. */
  closingAt(level: number): Market;
}

function closesThen(before: Market, until: Moment, level: number): Closes {
  const known = before.closes() ?? { dates: [], levels: [] };
  const count = known.dates.findLastIndex((date) => date < before.date) + 1;
  const [dates, levels] = [known.dates.slice(0, count), known.levels.slice(0, count)];
  for (let date = before.date; date <= until.date; date = addDays(date, 1)) {
    dates.push(date);
    levels.push(level);
  }
  if (minutesUntil(before, before.date) <= 0) levels[count] = known.levels[count] ?? before.spot();
  return { dates, levels };
}

export function between(before: Market, after: Market, sticky: SmileOptions['sticky']): Between {
  const days = minutesBetween(before, after) / MINUTES_PER_DAY;
  const spot = unlessRefused(() => after.spot() / before.spot() - 1) ?? 0;
  const rolled = shiftMarket(before, { days, sticky }, after);
  const moved = shiftMarket(before, { days, spot, sticky }, after);
  return {
    rolled,
    moved,
    newVols: { ...moved, surface: () => after.surface(), vix: () => after.vix() },
    newRates: { ...after, surface: () => moved.surface(), vix: () => moved.vix() },
    closingAt: byTime((level) => {
      const closes = closesThen(before, after, level);
      return { ...rolled, spot: () => level, closes: () => closes };
    }, 64),
  };
}

/**
 * The contract at the later moment, had spot gone to `level` at once and stayed. The gap accrues no variance:
 * it is taken off the last close, as a dividend is.
 */
export function withoutVariance(
  trade: Trade,
  { contract, market: before }: Setting,
  way: Between,
  level: number,
): Contract {
  const { leg } = contract;
  const dividends = Object.fromEntries(
    Object.entries(('dividends' in trade && trade.dividends) || {}).filter(
      ([exDate]) => exDate <= before.date,
    ),
  );
  if (leg?.accrued) {
    const exDate = addDays(leg.dates[leg.returnsSeen], 1);
    dividends[exDate] = (dividends[exDate] ?? 0) + leg.accrued.last * (1 - level / before.spot());
  }
  return resolveTrade({ ...trade, dividends, finalLevel: undefined } as Trade, way.closingAt(level));
}

/** The contract at the later moment, had nothing moved. */
export function unmoved(trade: Trade, opening: Setting, way: Between): Contract {
  const { contract, market } = opening;
  if (contract.settled) return resolveTrade(trade, market, way.rolled);
  if (trade.product !== 'vix-future' && trade.product !== 'vix-option')
    return withoutVariance(trade, opening, way, market.spot());
  return resolveTrade(settlingOnFuture(trade, opening), way.rolled);
}
