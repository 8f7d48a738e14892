import type { ComponentType, ReactElement, ReactNode } from 'react';
import { NeedsMarket } from '../shared/NeedsMarket.tsx';
import { TabBar } from '../shared/TabBar.tsx';
import { ConeTab } from './ConeTab.tsx';
import { CorrelationTab } from './CorrelationTab.tsx';
import './history.css';
import { RealisedTab } from './RealisedTab.tsx';
import { RollsTab } from './RollsTab.tsx';
import { SimulatedTab } from './SimulatedTab.tsx';
import { changeView, type Tab, type TabProps, TABS, useHistoryView } from './state.ts';
import { StripTab } from './StripTab.tsx';

const VIEWS: Record<Tab, ComponentType<TabProps>> = {
  realised: RealisedTab,
  cone: ConeTab,
  correlation: CorrelationTab,
  rolls: RollsTab,
  strip: StripTab,
  simulated: SimulatedTab,
};

function History({ market }: TabProps): ReactElement {
  const tab = useHistoryView((view) => (view.tab in TABS ? view.tab : 'realised'));
  const View = VIEWS[tab];
  return (
    <>
      <TabBar name="History" tabs={TABS} value={tab} onChange={(chosen) => changeView({ tab: chosen })} />
      <View key={market.id} market={market} />
    </>
  );
}

export function HistoryScreen(): ReactNode {
  return <NeedsMarket>{(market) => <History market={market} />}</NeedsMarket>;
}
