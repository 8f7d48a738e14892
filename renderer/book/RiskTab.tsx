import { useMemo, type ReactElement } from 'react';
import { leftOutOf } from '#core/pricing/notes.ts';
import type { SubBookTotal } from '#core/risk/blotter.ts';
import type { Exposure } from '#core/risk/exposure.ts';
import type { StripLine } from '#core/risk/strip.ts';
import { grouped } from '#core/risk/totals.ts';
import { STRIKE } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import { Figure, Figures } from '../shared/Figures.tsx';
import { fixed, shortDate, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { amountAxis, namedAxis } from './axes.ts';
import { countOf } from './columns.ts';
import { Computed } from './Computed.tsx';
import { partOf, type TabProps } from './state.ts';

type Bucket = Pick<Exposure['vegaByExpiry'][number], 'tenor' | 'vega'> & { expiry?: string };

const BUCKET_COLUMNS = [
  textColumn<Bucket>('Tenor', ({ tenor }) => tenor, { sortable: false }),
  textColumn<Bucket>('Expiry', ({ expiry }) => expiry),
  numberColumn<Bucket>('Vega (a vol point)', ({ vega }) => vega, 0),
];

const STRIP_COLUMNS = [
  textColumn<StripLine>('Expiry', ({ expiry, settlement }) => `${expiry} ${settlement}`, { minWidth: 124 }),
  numberColumn<StripLine>('Strike', ({ strike }) => strike),
  textColumn<StripLine>('Type', ({ type }) => type, { minWidth: 50 }),
  numberColumn<StripLine>('Contracts', ({ contracts }) => contracts),
  numberColumn<StripLine>('Value at mid', ({ value }) => value, 0),
];

function Greeks({
  total,
  skew,
  stale,
}: {
  total: SubBookTotal;
  skew?: number;
  stale: boolean;
}): ReactElement {
  const { currency, priced, leftOut } = total;
  return (
    <div className="strip" aria-busy={stale}>
      <Figures>
        <Figure
          label="Present value"
          value={whole(total.presentValue)}
          unit={currency}
          note={countOf(priced, leftOut)}
        />
        <Figure
          label="Delta"
          value={fixed(total.delta, 1)}
          unit="a point"
          note={`${whole(total.cashDelta)} ${currency} in cash`}
        />
        <Figure
          label="Gamma"
          value={fixed(total.gamma, 3)}
          unit="a point²"
          note={`${whole(total.cashGamma)} ${currency} of delta for 1%`}
        />
        <Figure label="Vega" value={whole(total.vega)} unit="a vol point" note="In parallel" />
        <Figure label="Skew" value={whole(skew)} unit="a vol point" note="More at the 90% strike" />
        <Figure label="Theta" value={whole(total.theta)} unit="a day" note="With spot unchanged" />
        <Figure label="Rho" value={whole(total.rho)} unit="for 1%" />
      </Figures>
    </div>
  );
}

function Exposures({ exposure, stale }: { exposure: Exposure; stale: boolean }): ReactElement {
  const { currency, vega, vegaByExpiry, strip } = exposure;
  const parallel = useMemo(() => [{ tenor: 'In parallel', vega }], [vega]);
  const strips = grouped(strip.lines, ({ expiry, settlement }) => `${expiry} ${settlement}`).map(
    ([, lines]): Series => ({
      name: `${shortDate(lines[0].expiry)} ${lines[0].settlement}`,
      kind: 'dots',
      points: pointsOf(
        lines,
        ({ strike }) => strike,
        ({ contracts }) => contracts,
      ),
    }),
  );
  const warnings = [
    ...leftOutOf('these figures', exposure.leftOut),
    ...exposure.warnings,
    ...leftOutOf(
      'the strip',
      strip.leftOut.filter(({ id }) => !exposure.leftOut.some((one) => one.id === id)),
    ),
    ...strip.warnings,
  ];
  return (
    <>
      <Warnings warnings={warnings} shown={1} />
      <Tiles columns="3fr 2fr" rows="1fr 1fr">
        <Panel
          title="Vega by expiry"
          note="For a point at one tenor, which fades to nothing at its neighbours"
          stale={stale}
        >
          <Chart
            name="Vega by expiry"
            x={namedAxis(
              'Tenor',
              vegaByExpiry.map(({ tenor }) => tenor),
            )}
            y={amountAxis(`Vega (${currency})`)}
            references={[{ y: 0 }]}
            series={[
              {
                name: 'Vega',
                kind: 'bars',
                points: pointsOf(
                  vegaByExpiry,
                  (_, at) => at,
                  (bucket) => bucket.vega,
                ),
              },
            ]}
          />
        </Panel>
        <Panel title="Vega by tenor" note={currency} flush stale={stale}>
          <DataGrid<Bucket>
            name="Vega by tenor"
            rows={vegaByExpiry}
            columns={BUCKET_COLUMNS}
            pinnedBottomRowData={parallel}
            empty="No trade depends on volatility"
          />
        </Panel>
        <Panel
          title="Net replicating strip"
          note="The listed options that the book is long. Its hedge is the opposite"
          stale={stale}
        >
          {strips.length === 0 ? (
            <Empty title="No options to hold" />
          ) : (
            <Chart
              name="Net replicating strip"
              x={STRIKE}
              y={{ label: 'Contracts', reading: fixed }}
              references={[{ y: 0 }]}
              series={strips}
              legend
            />
          )}
        </Panel>
        <Panel title="Strip by strike" note="Contracts of 100, not rounded" flush stale={stale}>
          <DataGrid
            name="Strip by strike"
            rows={strip.lines}
            columns={STRIP_COLUMNS}
            empty="No options to hold"
          />
        </Panel>
      </Tiles>
    </>
  );
}

export function RiskTab({ basis, subBook, stale }: TabProps): ReactElement {
  return (
    <Computed
      route="book.exposures"
      input={basis}
      doing="Measuring the risk"
      above={(exposures) => (
        <Greeks total={subBook} skew={exposures && partOf(exposures, subBook)?.skew} stale={stale} />
      )}
    >
      {(exposures, outdated) => {
        const exposure = partOf(exposures, subBook);
        return exposure && <Exposures exposure={exposure} stale={outdated} />;
      }}
    </Computed>
  );
}
