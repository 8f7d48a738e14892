import { type ReactElement, useMemo } from 'react';
import type { RealisedDay, RealisedHistory } from '#core/risk/history/realised.ts';
import { DEFAULT_WINDOW, realisedSettings } from '#core/risk/history/settings.ts';
import { pointsAxis, VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { Figure } from '../shared/Figures.tsx';
import { counted, fixed, percent, signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { Boxes, Controls, useSettingsOf, useSymbols } from './Controls.tsx';
import { numberField, PERIOD } from './fields.ts';
import { daily, historyAxis } from './plots.ts';
import type { TabProps } from './state.ts';
import { gridName, Headline, sourceOf, Study } from './Study.tsx';

const FIELDS = [
  ...PERIOD,
  numberField('window', 'Window', DEFAULT_WINDOW, 'The daily returns in each window'),
];

function Realised({ history }: { history: RealisedHistory }): ReactElement {
  const { days, window, volIndex, premium, swapRate } = history;
  const columns = useMemo(
    () => [
      textColumn<RealisedDay>('Date', ({ date }) => date),
      numberColumn<RealisedDay>('Close', ({ close }) => close, 2, { minWidth: 76 }),
      numberColumn<RealisedDay>('Realised (%)', ({ realised }) => realised),
      numberColumn<RealisedDay>(`${volIndex} (%)`, ({ implied }) => implied),
      numberColumn<RealisedDay>('Next 30 days (%)', ({ ahead }) => ahead),
      numberColumn<RealisedDay>('Premium (points)', (day) => day.premium),
    ],
    [volIndex],
  );
  const rows = useMemo(() => days.toReversed(), [days]);
  const latest = rows.find(({ realised }) => realised !== undefined);
  const x = historyAxis('Date', history.from, history.to);
  const swap = daily('Variance swap now', 'green', [days[0], rows[0]], () => swapRate);
  const implied = daily(volIndex, 'amber', days, (day) => day.implied);
  return (
    <>
      <Headline source={sourceOf(history)} synthetic={history.synthetic}>
        <Figure
          label="Realised"
          value={fixed(latest?.realised)}
          unit="%"
          note={`${window} days to ${latest?.date}`}
        />
        <Figure label={volIndex} value={fixed(latest?.implied)} unit="%" note="on that day" />
        <Figure
          label="Variance swap"
          value={fixed(swapRate)}
          unit="%"
          note={swapRate === undefined ? 'no options of that length' : `${window} days, in this market`}
        />
        <Figure
          label="Median realised"
          value={fixed(history.realised.median)}
          unit="%"
          note={counted(history.realised.count, 'window')}
        />
        {premium && (
          <>
            <Figure
              label="Mean premium"
              value={signed(premium.mean)}
              unit="vol points"
              note={`${signed(premium.meanVariance, 1)} variance points`}
              hint={`The ${volIndex} less the volatility realised over the next 30 days`}
            />
            <Figure
              label="Premium above zero"
              value={percent(premium.sharePositive)}
              note={`of ${counted(premium.days, 'day')}`}
            />
            <Figure
              label="Worst premium"
              value={signed(premium.worst.premium)}
              unit="vol points"
              note={`from ${premium.worst.date}`}
            />
          </>
        )}
      </Headline>
      <Tiles columns="1fr minmax(480px,30%)" rows="3fr 2fr">
        <Panel title="Realised against implied" note="Each window ends on its date">
          <Chart
            name="Realised against implied"
            x={x}
            y={{ ...VOLATILITY, domain: [0, undefined] }}
            series={[
              daily(`Realised, ${window} days`, 'blue', days, (day) => day.realised),
              ...(days.some((day) => day.implied !== undefined) ? [implied] : []),
              ...(swapRate === undefined ? [] : [{ ...swap, dashed: true }]),
            ]}
          />
        </Panel>
        <Panel title="By day" flush style={{ gridRow: 'span 2' }}>
          <DataGrid name={gridName('Realised volatility', history)} rows={rows} columns={columns} />
        </Panel>
        <Panel
          title="Variance risk premium"
          note={`The ${volIndex} less the volatility realised over the next 30 days`}
        >
          {premium ? (
            <Chart
              name="Variance risk premium"
              x={x}
              y={pointsAxis('Premium (vol points)')}
              series={[{ ...daily('Premium', 'violet', days, (day) => day.premium), kind: 'area' }]}
              references={[{ y: 0 }]}
            />
          ) : (
            <Empty title="No premium to show">
              It needs a {volIndex} close with 30 days of the index after it.
            </Empty>
          )}
        </Panel>
      </Tiles>
    </>
  );
}

export function RealisedTab({ market }: TabProps): ReactElement {
  const { underlying, volIndex, underlyingPicker, volIndexPicker } = useSymbols(market);
  const reading = useSettingsOf(realisedSettings, FIELDS, market.date, { underlying, volIndex });
  const { settings, fault } = reading;
  return (
    <>
      <Controls>
        <Boxes fields={FIELDS} reading={reading} />
        {underlyingPicker}
        {volIndexPicker}
      </Controls>
      <Study
        name="history.realised"
        input={settings && { marketId: market.id, settings }}
        fault={fault?.message}
      >
        {(history) => <Realised history={history} />}
      </Study>
    </>
  );
}
