import type { Blotter, SubBookTotal } from '#core/risk/blotter.ts';
import type { SubBook } from '#core/risk/positions.ts';
import type { Basis } from '#electron/desk/routes/pricing.ts';
import { rememberedStore } from '../shared/memory.ts';
import type { MarketSummary } from '../shared/selection.ts';

export const TABS = {
  blotter: 'Blotter',
  risk: 'Risk',
  scenarios: 'Scenarios',
  change: 'Change explained',
} as const;
export type Tab = keyof typeof TABS;

export const GROUPINGS = {
  product: 'Product',
  book: 'Book',
  counterparty: 'Counterparty',
  underlying: 'Underlying',
  maturity: 'Month of maturity',
  side: 'Side',
} as const;
export type Grouping = keyof typeof GROUPINGS;

interface BookView {
  tab: Tab;
  sticky: 'strike' | 'delta';
  grouping: Grouping;
  /** By its label. */
  subBook: string | null;
  /** The market from which the change is explained; by default the latest before the one in the top bar. */
  previousId: string | null;
}

export const useBookView = rememberedStore<BookView>('book', {
  tab: 'blotter',
  sticky: 'strike',
  grouping: 'product',
  subBook: null,
  previousId: null,
});

export const changeView = (change: Partial<BookView>): void => useBookView.setState(change);

/** What the book's figures depend on. */
export const BOOK = { topics: ['markets', 'sessions', 'trades'] } as const;

export const labelOf = ({ currency, underlying }: SubBook): string => `${underlying} in ${currency}`;

export const partOf = <Part extends SubBook>(parts: readonly Part[], subBook: SubBook): Part | undefined =>
  parts.find((part) => labelOf(part) === labelOf(subBook));

export interface TabProps {
  market: MarketSummary;
  basis: Basis;
  blotter: Blotter;
  stale: boolean;
  /** The one on show where figures cannot be added across currencies or underlyings. */
  subBook: SubBookTotal;
  /** The market from which the change is explained, where there is one. */
  previousId: string | undefined;
}
