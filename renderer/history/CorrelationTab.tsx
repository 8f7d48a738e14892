import { Button } from '@mantine/core';
import { type ReactElement, useMemo } from 'react';
import type { ConditionalCorrelation } from '#core/market/conditional-correlation.ts';
import type { CorrelationHistory, PairedReturn } from '#core/risk/history/correlation.ts';
import { closesSettings } from '#core/risk/history/settings.ts';
import { pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid, gridHeight } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Boxes, Controls, useSettingsOf, useSymbols } from './Controls.tsx';
import { PERIOD } from './fields.ts';
import { changeTexts, type TabProps } from './state.ts';
import { gridName, sourceOf, Study } from './Study.tsx';

const TABLE_ONE = { from: '2003-09-22', to: '2009-02-27' };

const CONDITIONS = [
  textColumn<ConditionalCorrelation>('Condition', ({ condition }) => condition, { flex: 2 }),
  numberColumn<ConditionalCorrelation>('Days', ({ days }) => days, 0),
  numberColumn<ConditionalCorrelation>('Correlation', ({ correlation }) => correlation, 3),
];

const RETURNS = [
  textColumn<PairedReturn>('Date', ({ date }) => date),
  numberColumn<PairedReturn>('Index (%)', ({ index }) => 100 * index),
  numberColumn<PairedReturn>('Volatility index (%)', ({ volIndex }) => 100 * volIndex),
];

function Correlations({ history }: { history: CorrelationHistory }): ReactElement {
  const { underlying, volIndex, correlations, returns } = history;
  const worstFirst = useMemo(() => returns.toSorted((a, b) => a.index - b.index), [returns]);
  return (
    <Tiles columns="1fr minmax(440px,30%)" rows={`${gridHeight(correlations.length)} 1fr`}>
      <Panel
        title="Daily log returns"
        note={`${sourceOf(history)}${history.synthetic ? ', synthetic data' : ''}`}
        style={{ gridRow: 'span 2' }}
      >
        <Chart
          name="Daily log returns"
          x={pointsAxis(`${underlying} return (%)`)}
          y={pointsAxis(`${volIndex} return (%)`)}
          series={[
            {
              name: `${volIndex} return (%)`,
              kind: 'dots',
              points: worstFirst.map((day) => ({ x: 100 * day.index, y: 100 * day.volIndex })),
            },
          ]}
          references={[{ x: 0 }, { y: 0 }]}
        />
      </Panel>
      <Panel title="Conditional correlation" note="As in Cont and Kokholm’s Table 1" flush>
        <DataGrid
          name={gridName('Conditional correlation', history)}
          rows={correlations}
          columns={CONDITIONS}
        />
      </Panel>
      <Panel title="By day" note="The largest falls first" flush>
        <DataGrid name={gridName('Daily returns', history)} rows={worstFirst} columns={RETURNS} />
      </Panel>
    </Tiles>
  );
}

export function CorrelationTab({ market }: TabProps): ReactElement {
  const { underlying, volIndex, underlyingPicker, volIndexPicker } = useSymbols(market);
  const reading = useSettingsOf(closesSettings, PERIOD, market.date, { underlying, volIndex });
  const { settings, fault } = reading;
  return (
    <>
      <Controls>
        <Boxes fields={PERIOD} reading={reading} />
        {underlyingPicker}
        {volIndexPicker}
        {!market.synthetic && (
          <Button
            variant="default"
            title={`${TABLE_ONE.from} to ${TABLE_ONE.to}`}
            onClick={() => changeTexts(TABLE_ONE)}
          >
            The paper’s period
          </Button>
        )}
      </Controls>
      <Study
        name="history.correlation"
        input={settings && { marketId: market.id, settings }}
        fault={fault?.message}
      >
        {(history) => <Correlations history={history} />}
      </Study>
    </>
  );
}
