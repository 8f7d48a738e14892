import type { ReactElement } from 'react';
import type { MarketOverview, QuoteArbitrage } from '#core/market/views.ts';
import { Figure, Figures } from '../shared/Figures.tsx';
import { fixed, level, percent, shortDate, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid, opening } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { selectMarket, useMarkets, type MarketSummary } from '../shared/selection.ts';
import { Warnings } from '../shared/Warnings.tsx';
import { changeView, chooseExpiry, expiryId, type TabProps } from './state.ts';

type SetAside = MarketOverview['setAside'][number];
const KINDS = { vertical: 'Vertical spread', butterfly: 'Butterfly', calendar: 'Calendar spread' };

const SET_ASIDE = [
  textColumn<SetAside>('Reason', ({ reason }) => reason, { flex: 5 }),
  numberColumn<SetAside>('Quotes', ({ count }) => count, 0),
];

const ARBITRAGE = [
  textColumn<QuoteArbitrage>('Options', ({ underlying }) => underlying, { minWidth: 64 }),
  textColumn<QuoteArbitrage>('Expiry', expiryId, { minWidth: 120 }),
  textColumn<QuoteArbitrage>('Kind', ({ kind }) => KINDS[kind], { minWidth: 110 }),
  textColumn<QuoteArbitrage>('Strikes', ({ strikes }) => strikes.map(level).join(' / '), {
    flex: 2,
    minWidth: 150,
  }),
  numberColumn<QuoteArbitrage>('Profit (points)', ({ profit }) => profit, 3, { minWidth: 96 }),
  textColumn<QuoteArbitrage>('Trade', ({ message }) => message, { flex: 9 }),
];

const SNAPSHOTS = [
  textColumn<MarketSummary>('Name', ({ name }) => name, { flex: 2 }),
  textColumn<MarketSummary>('Date', ({ date }) => date),
  textColumn<MarketSummary>('Underlyings', ({ underlyings }) => underlyings.join(', ')),
  textColumn<MarketSummary>(
    'Source',
    ({ synthetic, files }) => [...(synthetic ? ['Synthetic'] : []), ...files].join(', '),
    { flex: 3 },
  ),
];

function FitFigure({
  symbol,
  expiries,
}: {
  symbol: string;
  expiries: MarketOverview['expiries'];
}): ReactElement | false {
  const total = (field: 'listed' | 'used' | 'inside'): number =>
    expiries.reduce((sum, one) => sum + one[field], 0);
  return (
    expiries.length > 0 && (
      <>
        <Figure label={`${symbol} expiries`} value={whole(expiries.length)} />
        <Figure
          label={`${symbol} quotes fitted`}
          value={whole(total('used'))}
          unit={`of ${whole(total('listed'))}`}
        />
        <Figure label={`${symbol} inside the spread`} value={percent(total('inside') / total('used'))} />
      </>
    )
  );
}

function showQuotes(found: QuoteArbitrage): void {
  chooseExpiry(found);
  changeView({ tab: 'quotes' });
}

/** What the snapshot holds, what is wrong with it, and the others in the workspace. */
export function DataTab({ overview }: TabProps): ReactElement {
  const { data: markets = [] } = useMarkets();
  return (
    <>
      <div className="strip">
        <Figures>
          <Figure
            label="Valuation date"
            value={shortDate(overview.date)}
            unit={overview.time ? `${overview.time} New York` : undefined}
          />
          <Figure label={`${overview.underlying} spot`} value={fixed(overview.spot)} />
          <FitFigure symbol={overview.underlying} expiries={overview.expiries} />
          <FitFigure symbol="VIX" expiries={overview.vixExpiries} />
        </Figures>
      </div>
      <Warnings warnings={overview.warnings} shown={6} />
      <Tiles columns="3fr 2fr" rows="1fr 1fr">
        <Panel title="Markets in the workspace" note="Double-click one to show it" flush>
          <DataGrid
            name="Markets"
            rows={markets}
            columns={SNAPSHOTS}
            {...opening<MarketSummary>(({ id }) => selectMarket(id))}
          />
        </Panel>
        <Panel title="Quotes set aside" flush>
          <DataGrid
            name="Quotes set aside"
            rows={overview.setAside}
            columns={SET_ASIDE}
            empty="No quote was set aside"
          />
        </Panel>
        <Panel
          title="Arbitrage in the quotes"
          note="At bid and ask; the fit holds none. Double-click to see the quotes."
          flush
          style={{ gridColumn: '1 / -1' }}
        >
          <DataGrid
            name="Arbitrage"
            rows={overview.arbitrage}
            columns={ARBITRAGE}
            empty="The quotes hold no arbitrage"
            {...opening(showQuotes)}
          />
        </Panel>
      </Tiles>
    </>
  );
}
