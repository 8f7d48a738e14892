import type { ReactElement } from 'react';
import { VOLATILITY } from '../shared/chart/axes.ts';
import { Chart, type Reference } from '../shared/chart/Chart.tsx';
import type { Series } from '../shared/chart/series.ts';
import { spreadSeries } from '../shared/chart/spreads.ts';
import { Segments } from '../shared/controls.tsx';
import { Panel } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import type { Expiry } from './ByExpiry.tsx';
import type { SmilePlot } from './smile-plot.ts';
import { changeView, useMarketView } from './state.ts';

export function NoSmile(): ReactElement {
  return (
    <Empty title="No smile at this expiry">None of its quotes is in the fit. The quote grid says why.</Empty>
  );
}

interface SmilePanelProps {
  expiry: Expiry;
  plot: SmilePlot;
  more?: readonly Series[];
  references?: readonly Reference[];
  onPick?: (x: number) => void;
}

/** The fitted smile against bid and ask. */
export function SmilePanel({
  expiry,
  plot,
  more = [],
  references = plot.references,
  onPick,
}: SmilePanelProps): ReactElement {
  const across = useMarketView((view) => view.across);
  const { quotes } = expiry.view;
  const axisChoice = (
    <Segments
      name="Horizontal axis"
      options={{ strike: 'Strike', moneyness: '% of forward' }}
      value={across}
      onChange={(chosen) => changeView({ across: chosen })}
    />
  );
  return (
    <Panel
      title="Smile"
      note="Shaded wings are extrapolated"
      actions={!plot.unlike && axisChoice}
      stale={expiry.stale}
    >
      {quotes.length === 0 ? (
        <NoSmile />
      ) : (
        <Chart
          name="Smile against bid and ask"
          x={plot.x}
          y={VOLATILITY}
          series={[
            ...spreadSeries(quotes, ({ strike }) => plot.place(strike)),
            ...more,
            ...plot.curves('Fit', ({ vol }) => vol),
          ]}
          references={references}
          regions={plot.regions}
          onPick={onPick}
        />
      )}
    </Panel>
  );
}
