import type { MarketBounds } from '#core/market/views.ts';
import { useDesk } from '../shared/queries.ts';
import { addressOf, MARKETS, type Shown } from './state.ts';

/** The volatility swap curve and the futures' lower bounds, which come later than the rest. */
export function useBounds(shown: Shown): { priced?: MarketBounds; stale: boolean; warnings: string[] } {
  const { data, error, stale } = useDesk(
    'markets.bounds',
    shown.overview.noSurface ? null : addressOf(shown),
    MARKETS,
  );
  return { priced: data, stale, warnings: error ? [error.message] : (data?.warnings ?? []) };
}
