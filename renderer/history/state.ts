import { DEFAULT_SIMULATION, type RollSettings, type Simulation } from '#core/risk/history/settings.ts';
import type { CalendarName } from '#core/time/calendar.ts';
import { rememberedStore } from '../shared/memory.ts';
import type { MarketSummary } from '../shared/selection.ts';

export const TABS = {
  realised: 'Realised',
  cone: 'Cone',
  correlation: 'Correlation',
  rolls: 'Rolled term sheet',
  strip: 'Strip hedge',
  simulated: 'Simulated hedges',
};
export type Tab = keyof typeof TABS;

export interface TabProps {
  market: MarketSummary;
}

export const MARKETS = { topics: ['markets'] };

interface HistoryView {
  tab: Tab;
  /** What is typed, by the name of its setting. A blank stands for the default. */
  texts: Readonly<Record<string, string>>;
  underlying: string;
  volIndex: string;
  sheet: string;
  every: NonNullable<RollSettings['every']>;
  strike: NonNullable<RollSettings['strike']>;
  futures: 'close' | 'parity';
  calendar: CalendarName;
  product: Simulation['product'];
  rebalancing: number;
}

export const useHistoryView = rememberedStore<HistoryView>('history', {
  tab: 'realised',
  texts: {},
  underlying: '',
  volIndex: '',
  sheet: '',
  every: 'expiry',
  strike: 'vix',
  futures: 'close',
  calendar: 'XNYS',
  product: DEFAULT_SIMULATION.product,
  rebalancing: 1,
});

export const changeView = (change: Partial<HistoryView>): void => useHistoryView.setState(change);

export const changeTexts = (change: HistoryView['texts']): void =>
  useHistoryView.setState(({ texts }) => ({ texts: { ...texts, ...change } }));
