import { Button, Group } from '@mantine/core';
import { type ComponentType, type ReactElement, type ReactNode } from 'react';
import type { Blotter } from '#core/risk/blotter.ts';
import { useCommands } from '../shared/commands.ts';
import { Picker, Segments } from '../shared/controls.tsx';
import { openFiles } from '../shared/files.ts';
import { navigate } from '../shared/navigation.ts';
import { NeedsMarket } from '../shared/NeedsMarket.tsx';
import { marketLabel, newestFirst, useMarkets, useModel, type MarketSummary } from '../shared/selection.ts';
import { Empty } from '../shared/states.tsx';
import { TabBar } from '../shared/TabBar.tsx';
import { undoDeletion, useDeleted } from './actions.ts';
import { BlotterTab } from './BlotterTab.tsx';
import './book.css';
import { ChangeTab } from './ChangeTab.tsx';
import { Computed } from './Computed.tsx';
import { RiskTab } from './RiskTab.tsx';
import { ScenariosTab } from './ScenariosTab.tsx';
import { changeView, labelOf, TABS, useBookView, type Tab, type TabProps } from './state.ts';

const VIEWS: Record<Tab, ComponentType<TabProps>> = {
  blotter: BlotterTab,
  risk: RiskTab,
  scenarios: ScenariosTab,
  change: ChangeTab,
};

const STICKY = { strike: 'Sticky strike', delta: 'Sticky delta' } as const;

function NoTrades(): ReactElement {
  const canUndo = useDeleted((deleted) => deleted.length > 0);
  return (
    <Empty
      title="The book is empty"
      action={
        <Group gap="xs">
          <Button onClick={() => navigate('pricer')}>Go to the Pricer</Button>
          {canUndo && (
            <Button variant="default" onClick={undoDeletion}>
              Undo the deletion
            </Button>
          )}
        </Group>
      }
    >
      Save a trade from the Pricer, or import CSV, a workbook, JSON or FpML.
    </Empty>
  );
}

/** Other markets of the same underlying and of no later date, newest first. */
function useEarlier(market: MarketSummary): MarketSummary[] {
  return newestFirst(useMarkets().data ?? []).filter(
    (one) => one.id !== market.id && one.underlying === market.underlying && one.date <= market.date,
  );
}

function Book({ market }: { market: MarketSummary }): ReactElement {
  const view = useBookView();
  const canUndo = useDeleted((deleted) => deleted.length > 0);
  const basis = { marketId: market.id, sessionId: useModel()?.id, sticky: view.sticky };
  const earlier = useEarlier(market);
  const previous =
    earlier.find(({ id }) => id === view.previousId) ??
    earlier.find(({ date }) => date < market.date) ??
    earlier.at(0);
  const tab = view.tab in TABS ? view.tab : 'blotter';
  const View = VIEWS[tab];
  useCommands([
    { label: 'Import trades…', run: openFiles },
    { label: 'Undo the deletion', keys: 'mod+Z', disabled: !canUndo, run: undoDeletion },
    {
      label: 'Hold volatility by strike (sticky strike)',
      disabled: view.sticky === 'strike',
      run: () => changeView({ sticky: 'strike' }),
    },
    {
      label: 'Hold volatility by delta (sticky delta)',
      disabled: view.sticky === 'delta',
      run: () => changeView({ sticky: 'delta' }),
    },
  ]);

  const shown = (blotter: Blotter, stale: boolean): ReactNode => {
    const subBook =
      blotter.subBooks.find((one) => labelOf(one) === view.subBook) ??
      blotter.subBooks.toSorted((a, b) => b.priced - a.priced).at(0);
    if (!subBook) return <NoTrades />;
    const choices = blotter.subBooks.map((one) => ({
      value: labelOf(one),
      label: tab === 'change' ? one.currency : labelOf(one),
    }));
    const distinct = choices.filter(
      ({ label }, at) => choices.findIndex((one) => one.label === label) === at,
    );
    const chosen = distinct.find(
      ({ label }) => label === (tab === 'change' ? subBook.currency : labelOf(subBook)),
    );
    return (
      <>
        {tab !== 'blotter' && distinct.length > 1 && chosen && (
          <Segments
            name="Part of the book"
            options={Object.fromEntries(distinct.map(({ value, label }) => [value, label]))}
            value={chosen.value}
            onChange={(label) => changeView({ subBook: label })}
          />
        )}
        {subBook.priced === 0 && (tab === 'risk' || tab === 'scenarios') ? (
          <Empty title={`No trade on ${labelOf(subBook)} can be priced`}>The blotter says why.</Empty>
        ) : (
          <View
            market={market}
            basis={basis}
            blotter={blotter}
            stale={stale}
            subBook={subBook}
            previousId={previous?.id}
          />
        )}
      </>
    );
  };

  return (
    <div className="stack book">
      <TabBar name="Book" tabs={TABS} value={tab} onChange={(chosen) => changeView({ tab: chosen })}>
        {tab === 'change' && previous && (
          <Picker
            name="Since"
            width={260}
            options={earlier.map((one) => ({ value: one.id, label: marketLabel(one) }))}
            value={previous.id}
            onChange={(previousId) => changeView({ previousId })}
          />
        )}
        <Segments
          name="What keeps its volatility when spot moves"
          options={STICKY}
          value={view.sticky}
          onChange={(sticky) => changeView({ sticky })}
        />
        <Button variant="default" onClick={openFiles}>
          Import trades…
        </Button>
      </TabBar>
      <Computed route="book.value" input={basis} doing="Valuing the book">
        {shown}
      </Computed>
    </div>
  );
}

export function BookScreen(): ReactNode {
  return <NeedsMarket>{(market) => <Book market={market} />}</NeedsMarket>;
}
