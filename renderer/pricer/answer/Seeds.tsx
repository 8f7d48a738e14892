import { Button } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { money, strikeUnit } from '#core/formats/documents/valuation-text.ts';
import type { SeedSpread } from '#core/pricing/joint/results.ts';
import { currencyOf } from '#core/products/trade.ts';
import { Figure, Figures } from '../../shared/Figures.tsx';
import { fixed, percent } from '../../shared/format.ts';
import { numberColumn } from '../../shared/grid/columns.ts';
import { DataGrid } from '../../shared/grid/DataGrid.tsx';
import { useDesk } from '../../shared/queries.ts';
import { Empty, Failure } from '../../shared/states.tsx';
import { Warnings } from '../../shared/Warnings.tsx';
import { PRICE_SOURCES } from '../asking.ts';
import type { Quote } from '../quote.ts';

type Seed = SeedSpread['seeds'][number];

const COLUMNS = [
  numberColumn<Seed>('Seed', ({ seed }) => seed, String),
  numberColumn<Seed>('Fair strike', ({ fairStrike }) => fairStrike, 3),
  numberColumn<Seed>('Value', ({ presentValue }) => presentValue, 0),
];

/** The price on the same fit solved with other seeds. It takes a while, so it runs only on request. */
export function Seeds({ quote: { trade, basis } }: { quote: Quote }): ReactElement {
  const [requested, setRequested] = useState<string>();
  const request = JSON.stringify([trade, basis]);
  const ask = trade && requested === request ? { basis, trade } : null;
  const { data, error, stale, progress } = useDesk('pricing.seedSpread', ask, PRICE_SOURCES);
  if (!ask) {
    const start = (
      <Button disabled={!trade} onClick={() => setRequested(request)}>
        Price across seeds
      </Button>
    );
    return (
      <Empty title="How much of this price is chance?" action={start}>
        The joint model’s weights belong to its paths. Solving the fit again on other paths gives the honest
        error of an exotic.
      </Empty>
    );
  }
  if (error) return <Failure error={error} />;
  if (!data || stale) {
    const cancel = (
      <Button variant="default" onClick={() => setRequested(undefined)}>
        Cancel
      </Button>
    );
    return (
      <Empty title={`Solving again: ${percent(progress?.fraction ?? 0, 0)}`} action={cancel}>
        {progress?.stage}
      </Empty>
    );
  }
  return (
    <>
      <div className="view-head">
        <Figures>
          {data.strikeRange !== undefined && (
            <Figure
              label="Range of the fair strike"
              value={fixed(data.strikeRange, 3)}
              unit={strikeUnit(ask.trade)}
            />
          )}
          <Figure label="Range of the value" value={money(data.valueRange)} unit={currencyOf(ask.trade)} />
        </Figures>
      </div>
      <Warnings warnings={data.warnings} />
      <DataGrid name="Prices by seed" rows={data.seeds} columns={COLUMNS} />
    </>
  );
}
