import { useMemo } from 'react';
import type { Trade } from '#core/products/trade.ts';
import { DEFAULT_VEGA } from '#core/risk/history/settings.ts';
import { addDays, type IsoDate } from '#core/time/date.ts';
import { VIX_DAYS } from '#core/time/expiries.ts';
import { useDraft } from '../pricer/draft.ts';
import { readSheet, symbolOf } from '../pricer/sheet/read.ts';
import type { Sheet } from '../pricer/sheet/sheet.ts';
import { TEMPLATES } from '../pricer/sheet/templates.ts';
import { useDesk } from '../shared/queries.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { MARKETS } from './state.ts';

interface Offer {
  readonly value: string;
  readonly label: string;
  readonly terms: Sheet | Trade;
}

/** The one trade whose strike the VIX is. */
const monthSwap = (start: IsoDate): Trade => ({
  id: 'One-month variance swap',
  product: 'variance-swap',
  start,
  maturity: addDays(start, VIX_DAYS),
  strike: 20,
  vegaNotional: DEFAULT_VEGA,
});

export interface ChosenSheet {
  readonly offers: readonly Offer[];
  readonly value: string;
  /** Neither is given until the market's levels have come. */
  readonly trade?: Trade;
  readonly fault?: string;
}

/** The templates, the Pricer's open sheet and the newest saved trades, and the trade that one of them is. */
export function useSheet(market: MarketSummary, wanted: string): ChosenSheet {
  const draft = useDraft((state) => state.sheet);
  const saved = useDesk('trades.search', { text: '' }, { topics: ['trades'] });
  const levels = useDesk('pricing.levels', { marketId: market.id }, { ...MARKETS, keep: false });
  return useMemo(() => {
    const offers: Offer[] = [
      { value: 'month', label: 'One-month variance swap', terms: monthSwap(market.date) },
      ...TEMPLATES.map(({ name, sheet }) => ({ value: `template ${name}`, label: name, terms: sheet })),
      { value: 'pricer', label: 'The Pricer’s term sheet', terms: draft },
      ...(saved.data?.trades ?? []).map((terms) => ({
        value: `saved ${terms.id}`,
        label: `Saved: ${terms.id}`,
        terms,
      })),
    ];
    const { value, terms } = offers.find((offer) => offer.value === wanted) ?? offers[0];
    if (!(saved.data ?? saved.error)) return { offers, value };
    if (!('texts' in terms)) return { offers, value, trade: terms };
    if (!levels.data) return { offers, value, fault: levels.error?.message };
    const found = levels.data.find(({ symbol }) => symbol.toUpperCase() === symbolOf(terms, market));
    const { trade, errors } = readSheet(terms, {
      ...found,
      date: market.date,
      underlying: market.underlying,
    });
    const fault = trade
      ? undefined
      : `The term sheet is not complete. ${Object.values(errors).find(Boolean) ?? ''}`;
    return { offers, value, trade, fault };
  }, [draft, saved.data, saved.error, levels.data, levels.error, market, wanted]);
}
