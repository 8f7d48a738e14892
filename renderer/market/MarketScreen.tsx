import type { ComponentType, ReactElement, ReactNode } from 'react';
import { Picker } from '../shared/controls.tsx';
import { NeedsMarket } from '../shared/NeedsMarket.tsx';
import { useDesk } from '../shared/queries.ts';
import { marketLabel, newestFirst, useMarkets, type MarketSummary } from '../shared/selection.ts';
import { Answered } from '../shared/states.tsx';
import { TabBar } from '../shared/TabBar.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { DataTab } from './DataTab.tsx';
import { FuturesTab } from './FuturesTab.tsx';
import { IndexTab } from './IndexTab.tsx';
import './market.css';
import { QuotesTab } from './QuotesTab.tsx';
import { SmileTab } from './SmileTab.tsx';
import { SnapshotTools } from './SnapshotTools.tsx';
import { changeView, MARKETS, TABS, useMarketView, type Tab, type TabProps } from './state.ts';
import { SurfaceTab } from './SurfaceTab.tsx';
import { TermTab } from './TermTab.tsx';

const VIEWS: Record<Tab, ComponentType<TabProps>> = {
  quotes: QuotesTab,
  smile: SmileTab,
  surface: SurfaceTab,
  term: TermTab,
  index: IndexTab,
  futures: FuturesTab,
  data: DataTab,
};

interface Other {
  market: MarketSummary;
  underlying: string;
  label: string;
}

/** Every other underlying of every snapshot, newest first. */
function useOthers(shownId: string, shownUnderlying: string): Other[] {
  const { data: markets = [] } = useMarkets();
  return newestFirst(markets).flatMap((market) =>
    market.underlyings
      .filter((underlying) => market.id !== shownId || underlying !== shownUnderlying)
      .map((underlying) => {
        const name =
          market.underlyings.length > 1 ? `${underlying} in ${marketLabel(market)}` : marketLabel(market);
        const unlabelled = market.synthetic && !/synthetic/i.test(name);
        return { market, underlying, label: unlabelled ? `${name} (synthetic)` : name };
      }),
  );
}

function Snapshot({ market }: { market: MarketSummary }): ReactElement {
  const view = useMarketView();
  const underlying = market.underlyings.find((one) => one === view.underlying) ?? market.underlying;
  const overview = useDesk('markets.overview', { id: market.id, underlying }, { ...MARKETS, keep: false });
  const others = useOthers(market.id, underlying);
  const other = others.find(
    (one) => one.market.id === view.overlay?.id && one.underlying === view.overlay.underlying,
  );
  const overlaid = useDesk('markets.overview', other ? view.overlay : null, { ...MARKETS, keep: false });
  const overlay = other && overlaid.data && { ...other, overview: overlaid.data };

  const tab = view.tab in TABS ? view.tab : 'quotes';
  const View = VIEWS[tab];

  return (
    <>
      <TabBar name="Market" tabs={TABS} value={tab} onChange={(chosen) => changeView({ tab: chosen })}>
        {market.underlyings.length > 1 && (
          <Picker
            name="Underlying"
            width={170}
            options={market.underlyings.map((value) => ({ value, label: value }))}
            value={underlying}
            onChange={(chosen) => changeView({ underlying: chosen })}
          />
        )}
        {others.length > 0 && (
          <Picker
            name="Overlay"
            width={260}
            options={[
              { value: '', label: 'None' },
              ...others.map(({ label }, at) => ({ value: `${at}`, label })),
            ]}
            value={other ? `${others.indexOf(other)}` : ''}
            onChange={(at) => {
              const chosen = at ? others[Number(at)] : null;
              changeView({ overlay: chosen && { id: chosen.market.id, underlying: chosen.underlying } });
            }}
          />
        )}
        <SnapshotTools key={market.id} market={market} edited={overview.data?.edited ?? 0} />
      </TabBar>
      {overlaid.error && <Warnings warnings={[`The overlay cannot be drawn. ${overlaid.error.message}`]} />}
      <Answered query={overview} loading="Fitting the surface">
        {(data) => (
          <>
            {tab !== 'data' && <Warnings warnings={data.warnings} shown={1} />}
            <View key={`${market.id} ${underlying}`} market={market} overview={data} overlay={overlay} />
          </>
        )}
      </Answered>
    </>
  );
}

export function MarketScreen(): ReactNode {
  return <NeedsMarket>{(market) => <Snapshot market={market} />}</NeedsMarket>;
}
