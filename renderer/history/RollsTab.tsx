import { type ReactElement, useMemo } from 'react';
import { PRODUCT_NAMES } from '#core/products/trade.ts';
import type { Roll, RollBacktest } from '#core/risk/history/rolls.ts';
import { rollSettings } from '#core/risk/history/settings.ts';
import { takesIndexStrike } from '#core/risk/history/strike-kinds.ts';
import { dayNumber } from '#core/time/date.ts';
import { inFormWords } from '../pricer/sheet/read.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf } from '../shared/chart/series.ts';
import { Picker, Segments } from '../shared/controls.tsx';
import { Figure } from '../shared/Figures.tsx';
import { percent, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Boxes, Controls, useSettingsOf, useSymbols } from './Controls.tsx';
import { numberField, PERIOD } from './fields.ts';
import { amountAxis, histogram, historyAxis, shareAxis } from './plots.ts';
import { useSheet } from './sheets.ts';
import { changeView, type TabProps, useHistoryView } from './state.ts';
import { gridName, Headline, sourceOf, Study } from './Study.tsx';

const SPREAD = numberField('spread', 'Spread', 0, 'Volatility points added to the index to give each strike');

const EVERY = [
  { value: 'expiry', label: 'as the last ends' },
  { value: 'month', label: 'each month' },
  { value: 'week', label: 'each week' },
  { value: 'day', label: 'each day' },
] as const;

const LEVELS = {
  firstClose: 'First close',
  lastClose: 'Last close',
  strike: 'Strike',
  lower: 'Lower',
  upper: 'Upper',
  realisedVol: 'Realised (%)',
};

function Rolls({ test }: { test: RollBacktest }): ReactElement {
  const { rolls, currency, payoffs } = test;
  const columns = useMemo(
    () => [
      textColumn<Roll>('Start', ({ start }) => start),
      textColumn<Roll>('End', ({ end }) => end),
      numberColumn<Roll>(`Payoff (${currency})`, ({ payoff }) => payoff, 0, { minWidth: 88 }),
      ...(Object.keys(LEVELS) as (keyof typeof LEVELS)[])
        .filter((name) => rolls[0][name] !== undefined)
        .map((name) => numberColumn<Roll>(LEVELS[name], (roll) => roll[name], 2, { minWidth: 72 })),
    ],
    [rolls, currency],
  );
  const startOf = (payoff: number): string => `from ${rolls.find((roll) => roll.payoff === payoff)?.start}`;
  const x = historyAxis('Start of the roll', test.from, test.to);
  const by = (value: (roll: Roll) => number): ReturnType<typeof pointsOf> =>
    pointsOf(rolls, ({ start }) => dayNumber(start), value);
  return (
    <>
      <Headline source={sourceOf(test)} synthetic={test.synthetic}>
        <Figure
          label="Rolls"
          value={whole(rolls.length)}
          note={`${PRODUCT_NAMES[test.product]}, ${test.side}`}
        />
        <Figure label="Total" value={signed(test.total, 0)} unit={currency} />
        <Figure
          label="Mean"
          value={signed(payoffs.mean, 0)}
          unit={currency}
          note={`Std dev ${whole(payoffs.stdDev)}`}
        />
        <Figure label="Above zero" value={percent(test.shareProfitable)} note="of the rolls" />
        <Figure
          label="Worst"
          value={signed(payoffs.least, 0)}
          unit={currency}
          note={startOf(payoffs.least)}
        />
        <Figure label="Best" value={signed(payoffs.most, 0)} unit={currency} note={startOf(payoffs.most)} />
      </Headline>
      <p className="history-notes" role="note" aria-label="How the rolls are made">
        {inFormWords(test.notes.join(' '))}
      </p>
      <Tiles columns="5fr 6fr" rows="1fr 1fr">
        <Panel title="Payoff of each roll">
          <Chart
            name="Payoff of each roll"
            x={x}
            y={amountAxis(`Payoff (${currency})`)}
            series={[{ name: 'Payoff', kind: 'bars', points: by(({ payoff }) => payoff) }]}
            references={[{ y: 0 }]}
          />
        </Panel>
        <Panel title="Running total">
          <Chart
            name="Running total"
            x={x}
            y={amountAxis(`Total (${currency})`)}
            series={[
              {
                name: 'Total',
                kind: 'line',
                colour: 'violet',
                marked: rolls.length < 30,
                points: by(({ total }) => total),
              },
            ]}
            references={[{ y: 0 }]}
          />
        </Panel>
        <Panel title="Distribution of the payoff">
          <Chart
            name="Distribution of the payoff"
            x={amountAxis(`Payoff (${currency})`)}
            y={shareAxis('Rolls (%)')}
            series={[histogram('Rolls (%)', test.histogram)]}
          />
        </Panel>
        <Panel title="By roll" flush>
          <DataGrid name={gridName('Rolls', test)} rows={rolls} columns={columns} />
        </Panel>
      </Tiles>
    </>
  );
}

export function RollsTab({ market }: TabProps): ReactElement {
  const view = useHistoryView();
  const { offers, value, trade, fault } = useSheet(market, view.sheet);
  const { volIndex, volIndexPicker } = useSymbols(market);
  const hasChoice = !trade || takesIndexStrike(trade.product);
  const strike = hasChoice ? view.strike : 'fixed';
  const fields = strike === 'vix' ? [...PERIOD, SPREAD] : PERIOD;
  const reading = useSettingsOf(rollSettings, fields, market.date, { every: view.every, strike, volIndex });
  const { settings } = reading;
  return (
    <>
      <Controls>
        <Picker
          name="Term sheet"
          width={310}
          options={offers}
          value={value}
          onChange={(sheet) => changeView({ sheet })}
        />
        <Picker
          name="Start"
          width={170}
          options={EVERY}
          value={view.every}
          onChange={(every) => changeView({ every })}
        />
        <Boxes fields={PERIOD} reading={reading} />
        {hasChoice && (
          <Segments
            name="Strike of each roll"
            options={{ fixed: 'The sheet’s strike', vix: `The ${volIndex ?? 'VIX'} of the day` }}
            value={strike}
            onChange={(chosen) => changeView({ strike: chosen })}
          />
        )}
        {strike === 'vix' && <Boxes fields={[SPREAD]} reading={reading} />}
        {strike === 'vix' && volIndexPicker}
      </Controls>
      <Study
        name="history.rolls"
        input={settings && trade && { marketId: market.id, trade, settings }}
        fault={fault ?? reading.fault?.message}
      >
        {(test) => <Rolls test={test} />}
      </Study>
    </>
  );
}
