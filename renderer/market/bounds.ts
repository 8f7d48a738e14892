import type { MarketBounds } from '#core/market/views.ts';
import type { Shown } from './state.ts';

/** The volatility swap curve and the futures' lower bounds, which take longer than the rest, and what to say of them. */
export function useBounds(_shown: Shown): { priced?: MarketBounds; warnings: string[] } {
  return { warnings: [] };
}
