import { useDebouncedValue } from '@mantine/hooks';
import { useState, type ReactElement } from 'react';
import { pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { spreadSeries } from '../shared/chart/spreads.ts';
import { Panel } from '../shared/Panel.tsx';
import { ByExpiry, type Expiry } from './ByExpiry.tsx';
import { QuoteGrid, type Cursor } from './QuoteGrid.tsx';
import { smilePlot } from './smile-plot.ts';
import { NoSmile, SmilePanel } from './SmilePanel.tsx';
import { expiryId, useMarketView, type TabProps } from './state.ts';

/** The charts' marker waits until the cursor rests, so that any edit is refitted first. */
const REST_MS = 300;
const AROUND_FIT = pointsAxis('Quote less fit (points)');

function Quotes({ marketId, expiry }: { marketId: string; expiry: Expiry }): ReactElement {
  const { view, stale } = expiry;
  const plot = smilePlot(
    expiry,
    useMarketView((state) => state.across),
  );
  const [pointed, setPointed] = useState<Cursor>();
  const cursor = pointed?.expiry === expiryId(view.summary) ? pointed : undefined;
  const [rested] = useDebouncedValue(cursor, REST_MS);
  const marked = cursor?.from === 'grid' ? rested : cursor;
  const references = [
    ...plot.references,
    ...(marked ? [{ x: plot.place(marked.strike), colour: 'green' } as const] : []),
  ];
  const pick = (x: number): void =>
    setPointed({ expiry: expiryId(view.summary), strike: plot.strikeAt(x), from: 'chart' });
  return (
    <div className="tiles quotes-layout">
      <SmilePanel expiry={expiry} plot={plot} references={references} onPick={pick} />
      <Panel title="Spreads around the fit" note="Click a quote to find it in the grid" stale={stale}>
        {view.quotes.length === 0 ? (
          <NoSmile />
        ) : (
          <Chart
            name="Spreads around the fit"
            x={plot.x}
            y={AROUND_FIT}
            series={spreadSeries(
              view.quotes,
              ({ strike }) => plot.place(strike),
              ({ fitVol }) => fitVol,
            )}
            references={[...references, { y: 0, colour: 'blue' }]}
            onPick={pick}
          />
        )}
      </Panel>
      <QuoteGrid marketId={marketId} view={view} cursor={cursor} onCursor={setPointed} />
    </div>
  );
}

export function QuotesTab(props: TabProps): ReactElement {
  return <ByExpiry {...props}>{(expiry) => <Quotes marketId={props.market.id} expiry={expiry} />}</ByExpiry>;
}
