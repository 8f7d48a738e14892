import type { QuotedMarket } from '../market/build.ts';
import type { MarketBounds } from '../market/views.ts';
import { futurePoints, termDates } from '../market/views/overview.ts';
import { unlessRefused } from '../refusal.ts';
import { volatilitySwapRate } from './variance/volatility.ts';
import { vixBounds } from './vix/bounds.ts';

const finite = (find: () => number): number | null => {
  const value = unlessRefused(find);
  return value !== undefined && Number.isFinite(value) ? value : null;
};

/** The volatility swap curve and the futures' lower bounds, on the dates of the market's overview. */
export function marketBounds(market: QuotedMarket): MarketBounds {
  const volatilitySwaps = termDates(market).map(({ date, years }) => ({
    date,
    years,
    volatilitySwap: finite(() => volatilitySwapRate(market, years)),
  }));
  const futures = futurePoints(market).map(({ expiry, years, future, forwardVol }) => ({
    expiry,
    future,
    lower: forwardVol === null ? null : finite(() => vixBounds(market, years).lower),
  }));
  const below = futures.filter(({ future, lower }) => future < (lower ?? 0)).map(({ expiry }) => expiry);
  return {
    volatilitySwaps,
    futures: futures.map(({ expiry, lower }) => ({ expiry, lower })),
    warnings:
      below.length > 0
        ? [
            `The VIX future stands below its lower bound on ${below.join(', ')}. The bound assumes that variances before and after the expiry are independent, so this is no arbitrage.`,
          ]
        : [],
  };
}
