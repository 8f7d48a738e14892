import { useMemo, type ReactElement } from 'react';
import type { ExpirySummary, TermPoint } from '#core/market/views.ts';
import { daysOf, MATURITY, VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import type { Colour } from '../shared/colours.ts';
import { isFigure } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { NoSurface } from './NoSurface.tsx';
import { useBounds } from './bounds.ts';
import type { TabProps } from './state.ts';

interface Row extends TermPoint {
  listed?: ExpirySummary;
  volatilitySwap?: number;
}

const inPercent = (share: number | null | undefined): number | undefined =>
  isFigure(share) ? 100 * share : undefined;

const COLUMNS = [
  textColumn<Row>('Expiry', ({ date, listed }) => `${date} ${listed?.settlement ?? ''}`.trim(), {
    minWidth: 120,
  }),
  numberColumn<Row>('Days', ({ years }) => daysOf(years), 1),
  numberColumn<Row>('Forward', ({ listed }) => listed?.forward),
  numberColumn<Row>('Discount factor', ({ listed }) => listed?.discount, 5),
  numberColumn<Row>('At the money (%)', ({ atmVol }) => atmVol),
  numberColumn<Row>('Volatility swap (%)', ({ volatilitySwap }) => volatilitySwap),
  numberColumn<Row>('Variance swap (%)', ({ varianceSwap }) => varianceSwap),
  numberColumn<Row>(
    'Convexity (points)',
    ({ varianceSwap, volatilitySwap }) => volatilitySwap && varianceSwap - volatilitySwap,
  ),
  numberColumn<Row>('Forward variance (%)', ({ forwardVol }) => forwardVol),
  numberColumn<Row>('Strip alone (%)', ({ strip }) => strip, 2, {
    headerTooltip: 'The variance swap rate of the options, without the desk’s marks',
  }),
  numberColumn<Row>('Extrapolated (%)', ({ listed }) => inPercent(listed?.extrapolated), 1),
  numberColumn<Row>('Quotes fitted', ({ listed }) => listed?.used, 0),
  numberColumn<Row>('Inside (%)', ({ listed }) => listed && inPercent(listed.inside / listed.used), 1),
];

const curve = (
  name: string,
  colour: Colour,
  rows: readonly Row[],
  value: (row: Row) => number | undefined,
): Series => ({
  name,
  colour,
  kind: 'line',
  marked: true,
  points: pointsOf(rows, ({ years }) => years, value).filter(({ y }) => isFigure(y)),
});

export function TermTab(props: TabProps): ReactElement {
  const { overview, overlay } = props;
  const { priced, stale, warnings } = useBounds(props);
  const rows = useMemo(
    () =>
      overview.termStructure.map((point): Row => ({
        ...point,
        listed: overview.expiries.findLast(({ years, used }) => used > 0 && years === point.years),
        volatilitySwap:
          priced?.volatilitySwaps.find(({ years }) => years === point.years)?.volatilitySwap ?? undefined,
      })),
    [overview, priced],
  );
  if (overview.noSurface) return <NoSurface reason={overview.noSurface} />;

  const isMarked = rows.some(({ strip, varianceSwap }) => Math.abs(strip - varianceSwap) > 1e-6);
  const earlier = overlay?.overview.termStructure ?? [];
  const overlaid = (name: string, colour: Colour, value: (row: Row) => number): Series => ({
    ...curve(`${name}, ${overlay?.label}`, colour, earlier, value),
    dashed: true,
  });
  const forward = (points: readonly Row[]): { kind: 'step'; points: { x: number; y: number }[] } => ({
    kind: 'step',
    points: points.flatMap(({ years, forwardVol: y }, at) => [
      ...(at === 0 ? [{ x: 0, y }] : []),
      { x: years, y },
    ]),
  });
  const swap = curve('Variance swap', 'blue', rows, ({ varianceSwap }) => varianceSwap);
  return (
    <>
      <Warnings warnings={warnings} shown={1} />
      <Tiles columns="3fr 2fr" rows="1fr 1fr">
        <Panel title="Term structure" note="The volatility swap is by the Carr–Lee synthesis">
          <Chart
            name="Term structure"
            x={MATURITY}
            y={VOLATILITY}
            series={[
              swap,
              curve('Strip alone', 'grey', isMarked ? rows : [], ({ strip }) => strip),
              curve('Volatility swap', 'violet', rows, ({ volatilitySwap }) => volatilitySwap),
              curve('At the money', 'green', rows, ({ atmVol }) => atmVol),
              overlaid('Variance swap', 'amber', ({ varianceSwap }) => varianceSwap),
              overlaid('At the money', 'teal', ({ atmVol }) => atmVol),
            ]}
          />
        </Panel>
        <Panel title="Forward variance" note="From each expiry to the next, as a volatility">
          <Chart
            name="Forward variance"
            x={MATURITY}
            y={VOLATILITY}
            series={[
              { name: 'Forward variance', colour: 'red', ...forward(rows) },
              swap,
              {
                name: `Forward variance, ${overlay?.label}`,
                colour: 'amber',
                dashed: true,
                ...forward(earlier),
              },
            ]}
          />
        </Panel>
        <Panel title="By expiry" stale={stale} flush style={{ gridColumn: '1 / -1' }}>
          <DataGrid name="Term structure by expiry" rows={rows} columns={COLUMNS} />
        </Panel>
      </Tiles>
    </>
  );
}
