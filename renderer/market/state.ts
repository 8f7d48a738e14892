import type { ExpiryKey, ExpirySummary, MarketOverview } from '#core/market/views.ts';
import { daysOf } from '../shared/chart/axes.ts';
import { shortDate } from '../shared/format.ts';
import { rememberedStore } from '../shared/memory.ts';
import type { MarketSummary } from '../shared/selection.ts';

export const TABS = {
  quotes: 'Quotes',
  smile: 'Smile',
  surface: 'Surface',
  term: 'Term structure',
  index: 'VIX index',
  futures: 'VIX futures',
  data: 'Data',
};
export type Tab = keyof typeof TABS;

interface MarketView {
  tab: Tab;
  /** Null is the snapshot's main index. */
  underlying: string | null;
  /** Whether the Quotes and Smile tabs show VIX options. */
  vixOptions: boolean;
  /** The chosen expiry of the index options, and of the VIX options, as `expiryId` writes it. */
  expiry: string | null;
  vixExpiry: string | null;
  allExpiries: boolean;
  across: 'strike' | 'moneyness';
  /** The market drawn over this one. */
  overlay: { id: string; underlying: string } | null;
  indexDays: number;
}

export const useMarketView = rememberedStore<MarketView>('market', {
  tab: 'quotes',
  underlying: null,
  vixOptions: false,
  expiry: null,
  vixExpiry: null,
  allExpiries: false,
  across: 'strike',
  overlay: null,
  indexDays: 30,
});
export const changeView = (change: Partial<MarketView>): void => useMarketView.setState(change);

/** One underlying of one snapshot, as the tabs receive it. */
export interface Shown {
  market: MarketSummary;
  overview: MarketOverview;
}

export interface TabProps extends Shown {
  overlay?: Shown & { label: string };
}

/** How the routes name it. */
export const addressOf = ({ market, overview }: Shown): { id: string; underlying: string } => ({
  id: market.id,
  underlying: overview.underlying,
});

/** Only the Smile tab shows an expiry in full. */
export const expiryQuestion = (
  id: string,
  { underlying, expiry, settlement }: ExpiryKey,
  tab: Tab,
): ExpiryKey & { id: string; brief: boolean } => ({
  id,
  underlying,
  expiry,
  settlement,
  brief: tab !== 'smile',
});

export const MARKETS = { topics: ['markets'] };

export const expiryId = ({ expiry, settlement }: ExpiryKey): string => `${expiry} ${settlement}`;

export const expiryLabel = ({ expiry, settlement }: ExpiryKey): string =>
  `${shortDate(expiry)} ${settlement}`;

export function chooseExpiry(key: ExpiryKey): void {
  const vixOptions = key.underlying === 'VIX';
  changeView({ vixOptions, allExpiries: false, [vixOptions ? 'vixExpiry' : 'expiry']: expiryId(key) });
}

/** The fitted expiry closest to a time. */
export function nearestExpiry(expiries: readonly ExpirySummary[], years: number): ExpirySummary | undefined {
  const distance = (one: ExpirySummary): number => Math.abs(one.years - years);
  return expiries.filter(({ used }) => used > 0).sort((a, b) => distance(a) - distance(b))[0];
}

/** The best quoted of the expiries about a month away. */
function usualExpiry(expiries: readonly ExpirySummary[]): ExpirySummary | undefined {
  const near = expiries.filter(({ years, used }) => used > 0 && Math.abs(daysOf(years) - 30) < 16);
  return near.sort((a, b) => b.listed - a.listed)[0] ?? nearestExpiry(expiries, 1 / 12);
}

/** The expiries on offer, and the chosen one. */
export function expiriesOf(
  overview: MarketOverview,
  view: MarketView,
): { expiries: ExpirySummary[]; chosen?: ExpirySummary } {
  const isVix = overview.vixExpiries.length > 0 && (view.vixOptions || overview.expiries.length === 0);
  const expiries = isVix ? overview.vixExpiries : overview.expiries;
  const id = isVix ? view.vixExpiry : view.expiry;
  const chosen = expiries.find((one) => expiryId(one) === id) ?? usualExpiry(expiries) ?? expiries[0];
  return { expiries, chosen };
}
