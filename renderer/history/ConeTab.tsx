import type { ReactElement } from 'react';
import type { Cone, ConeWindow } from '#core/risk/history/realised.ts';
import { closesSettings } from '#core/risk/history/settings.ts';
import { VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import type { Colour } from '../shared/colours.ts';
import { whole } from '../shared/format.ts';
import { numberColumn } from '../shared/grid/columns.ts';
import { DataGrid, gridHeight } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Boxes, Controls, useSettingsOf, useSymbols } from './Controls.tsx';
import { PERIOD } from './fields.ts';
import type { TabProps } from './state.ts';
import { gridName, sourceOf, Study } from './Study.tsx';

const COLUMNS = [
  numberColumn<ConeWindow>('Trading days', ({ window }) => window, 0),
  numberColumn<ConeWindow>('Windows', ({ count }) => count, 0),
  numberColumn<ConeWindow>('Least (%)', ({ least }) => least),
  numberColumn<ConeWindow>('5th (%)', ({ p5 }) => p5),
  numberColumn<ConeWindow>('25th (%)', ({ p25 }) => p25),
  numberColumn<ConeWindow>('Median (%)', ({ median }) => median),
  numberColumn<ConeWindow>('75th (%)', ({ p75 }) => p75),
  numberColumn<ConeWindow>('95th (%)', ({ p95 }) => p95),
  numberColumn<ConeWindow>('Most (%)', ({ most }) => most),
  numberColumn<ConeWindow>('Latest (%)', ({ latest }) => latest),
  numberColumn<ConeWindow>('Variance swap (%)', ({ swapRate }) => swapRate),
  numberColumn<ConeWindow>('Swap’s percentile', ({ swapRank }) => swapRank && 100 * swapRank, 0, {
    headerTooltip: 'The share of the windows that realised less than the swap’s strike',
  }),
  numberColumn<ConeWindow>('Extrapolated (%)', ({ swapExtrapolated: share }) => share && 100 * share, 1, {
    headerTooltip: 'The share of the swap’s variance from beyond the quoted strikes',
  }),
];

type Figure = 'least' | 'p5' | 'p25' | 'median' | 'p75' | 'p95' | 'most' | 'latest';

function ConeView({ cone }: { cone: Cone }): ReactElement {
  const { windows } = cone;
  const band = (name: string, colour: Colour, low: Figure, high: Figure): Series => ({
    name,
    colour,
    kind: 'band',
    points: windows.map((row) => ({ x: row.window, low: row[low], high: row[high] })),
  });
  const line = (name: string, colour: Colour, figure: Figure | 'swapRate'): Series => ({
    name,
    colour,
    kind: 'line',
    marked: true,
    points: pointsOf(
      windows,
      ({ window }) => window,
      (row) => row[figure],
    ).filter(({ y }) => y !== undefined),
  });
  return (
    <Tiles rows={`1fr ${gridHeight(windows.length)}`}>
      <Panel title="Volatility cone" note={`${sourceOf(cone)}${cone.synthetic ? ', synthetic data' : ''}`}>
        <Chart
          name="Volatility cone"
          x={{
            label: 'Window (trading days)',
            scale: 'sqrt',
            ticks: windows.map(({ window }) => window),
            format: whole,
          }}
          y={{ ...VOLATILITY, domain: [0, undefined] }}
          series={[
            band('5th to 95th percentile', 'grey', 'p5', 'p95'),
            band('25th to 75th', 'blue', 'p25', 'p75'),
            line('Median', 'blue', 'median'),
            line('Latest window', 'amber', 'latest'),
            line(`Variance swaps of ${cone.date}`, 'green', 'swapRate'),
          ]}
        />
      </Panel>
      <Panel title="By window" note="A swap is shown where the market’s options reach its length" flush>
        <DataGrid name={gridName('Volatility cone', cone)} rows={windows} columns={COLUMNS} />
      </Panel>
    </Tiles>
  );
}

export function ConeTab({ market }: TabProps): ReactElement {
  const { underlying, underlyingPicker } = useSymbols(market);
  const reading = useSettingsOf(closesSettings, PERIOD, market.date, { underlying });
  const { settings, fault } = reading;
  return (
    <>
      <Controls>
        <Boxes fields={PERIOD} reading={reading} />
        {underlyingPicker}
      </Controls>
      <Study name="history.cone" input={settings && { marketId: market.id, settings }} fault={fault?.message}>
        {(cone) => <ConeView cone={cone} />}
      </Study>
    </>
  );
}
