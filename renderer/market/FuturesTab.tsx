import { Button } from '@mantine/core';
import { useMemo, type ReactElement } from 'react';
import type { FuturePoint } from '#core/market/views.ts';
import { dateAxis, daysOf, pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Point } from '../shared/chart/series.ts';
import { openFiles } from '../shared/files.ts';
import { isFigure, shortDate, signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid, gridHeight } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { useBounds } from './bounds.ts';
import type { TabProps } from './state.ts';

type Row = FuturePoint & { lower?: number | null };

const SOURCES = { quote: 'Quoted', parity: 'The VIX options’ forward' };

const isAbove = ({ basis }: Row): boolean => (basis ?? 0) > 0;
const isBelow = ({ future, lower }: Row): boolean => future < (lower ?? 0);

function standing(row: Row): string {
  if (row.forwardVol === null) return 'No index options to bound it';
  if (isAbove(row)) return 'Above: rich against the index options';
  if (isBelow(row)) return 'Below: cheap against the index options';
  return isFigure(row.lower) ? 'Within its bounds' : 'Below the upper bound';
}

const COLUMNS = [
  textColumn<Row>('Settles', ({ expiry }) => expiry),
  numberColumn<Row>('Days', ({ years }) => daysOf(years), 1),
  numberColumn<Row>('Lower bound', ({ lower }) => lower),
  numberColumn<Row>('Future', ({ future }) => future),
  numberColumn<Row>('Forward variance swap', ({ forwardVol }) => forwardVol, 2, {
    headerTooltip: 'Over the future’s 30 days: its upper bound',
  }),
  numberColumn<Row>('Basis', ({ basis }) => basis, signed),
  numberColumn<Row>(
    'Implied deviation of VIX',
    (row) =>
      row.forwardVol === null || isAbove(row) ? null : Math.sqrt(row.forwardVol ** 2 - row.future ** 2),
    2,
    { headerTooltip: 'The convexity, as √(forward variance − future²)' },
  ),
  textColumn<Row>('Source', ({ source }) => SOURCES[source], { flex: 1.5 }),
  textColumn<Row>('Standing', standing, {
    flex: 2.5,
    cellClassRules: { warn: ({ data }) => data !== undefined && (isAbove(data) || isBelow(data)) },
  }),
];

const along = (rows: readonly Row[], value: (row: Row) => Point['y']): Point[] =>
  pointsOf(rows, ({ years }) => years, value).filter(({ y }) => isFigure(y));

export function FuturesTab(props: TabProps): ReactElement {
  const { overview, overlay } = props;
  const { priced, stale, warnings } = useBounds(props);
  const rows = useMemo(
    () =>
      overview.futures.map((one): Row => ({
        ...one,
        lower: priced?.futures.find(({ expiry }) => expiry === one.expiry)?.lower,
      })),
    [overview, priced],
  );
  if (rows.length === 0) {
    return (
      <Empty title="This market has no VIX futures" action={<Button onClick={openFiles}>Open files…</Button>}>
        Open VIX futures or a chain of VIX options for {shortDate(overview.date)}. They join this market.
      </Empty>
    );
  }
  const across = dateAxis('Settlement', rows);
  const others = overlay?.overview.futures ?? [];
  const bounds = rows.flatMap(({ years: x, lower: low, forwardVol: high }) =>
    isFigure(low) && isFigure(high) ? [{ x, low, high }] : [],
  );
  return (
    <>
      <Warnings warnings={warnings} shown={1} />
      <Tiles columns="3fr 2fr" rows={`1fr ${gridHeight(rows.length)}`}>
        <Panel
          title="Futures within their bounds"
          note="From the forward volatility swap up to the forward variance swap"
        >
          <Chart
            name="VIX futures within their bounds"
            x={across}
            y={pointsAxis('VIX (points)')}
            series={[
              { name: 'Bounds', kind: 'band', colour: 'grey', points: bounds },
              {
                name: 'Forward variance swap',
                kind: 'line',
                colour: 'green',
                marked: true,
                points: along(rows, ({ forwardVol }) => forwardVol),
              },
              {
                name: 'Future',
                kind: 'line',
                colour: 'blue',
                marked: true,
                points: along(rows, ({ future }) => future),
              },
              {
                name: `Future, ${overlay?.label}`,
                kind: 'line',
                colour: 'amber',
                dashed: true,
                marked: true,
                points: along(others, ({ future }) => future),
              },
            ]}
          />
        </Panel>
        <Panel title="Basis" note="The future less the forward variance swap; convexity makes it negative">
          {overview.noSurface ? (
            <Empty title="No basis">{overview.noSurface}</Empty>
          ) : (
            <Chart
              name="Basis"
              x={across}
              y={pointsAxis('Basis (points)')}
              series={[
                { name: 'Basis', kind: 'bars', colour: 'blue', points: along(rows, ({ basis }) => basis) },
                {
                  name: `Basis, ${overlay?.label}`,
                  kind: 'dots',
                  colour: 'amber',
                  points: along(others, ({ basis }) => basis),
                },
              ]}
              references={[{ y: 0 }]}
            />
          )}
        </Panel>
        <Panel
          title="By settlement date"
          note="In VIX points"
          stale={stale}
          flush
          style={{ gridColumn: '1 / -1' }}
        >
          <DataGrid name="VIX futures" rows={rows} columns={COLUMNS} />
        </Panel>
      </Tiles>
    </>
  );
}
