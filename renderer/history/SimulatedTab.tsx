import type { ReactElement } from 'react';
import { REBALANCING_DAYS } from '#core/risk/history/hedged-path.ts';
import { DEFAULT_SIMULATION, type Simulation, simulationSettings } from '#core/risk/history/settings.ts';
import type { ErrorPart, RebalancedHedge, SimulatedHedge } from '#core/risk/history/simulated-hedge.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import type { Axis } from '../shared/chart/series.ts';
import { Picker, Segments } from '../shared/controls.tsx';
import { Figure } from '../shared/Figures.tsx';
import { counted, fixed, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid, gridHeight } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Boxes, Controls, useSettingsOf } from './Controls.tsx';
import { type Field, numberField } from './fields.ts';
import { histogram, shareAxis } from './plots.ts';
import { changeView, type TabProps, useHistoryView } from './state.ts';
import { gridName, Headline, Study } from './Study.tsx';

const field = (name: keyof Simulation, label: string, help: string): Field => ({
  ...numberField(name, label, DEFAULT_SIMULATION[name], help),
  size: 5,
});

const SHARED = [
  field('days', 'Days', 'The swap’s life or the timer’s horizon, in trading days'),
  field('v0', 'v₀', 'Heston’s variance today, as a decimal'),
  field('theta', 'θ', 'Its long-run level'),
  field('kappa', 'κ', 'Its speed of mean reversion'),
  field('xi', 'ξ', 'Its volatility'),
  field('rho', 'ρ', 'Its correlation with the index'),
  field('paths', 'Paths', 'The number of simulated paths'),
  field('seed', 'Seed', 'Names the random numbers'),
];

const FIELDS: Record<Simulation['product'], Field[]> = {
  'volatility-swap': SHARED,
  'timer-option': [
    field('budgetVol', 'Budget', 'In volatility points, over the horizon'),
    field('strike', 'Strike', 'In percent of spot'),
    ...SHARED,
  ],
};

const everyLabel = (days: number): string => (days === 1 ? 'every day' : `every ${days} days`);

const HEDGES = [
  numberColumn<RebalancedHedge>('Days apart', ({ every }) => every, 0),
  numberColumn<RebalancedHedge>('Mean', ({ mean }) => mean, 3),
  numberColumn<RebalancedHedge>('Std error', ({ standardError }) => standardError, 3),
  numberColumn<RebalancedHedge>('Std dev', ({ stdDev }) => stdDev, 3),
  numberColumn<RebalancedHedge>('Least', ({ least }) => least, 3),
  numberColumn<RebalancedHedge>('5th', ({ p5 }) => p5, 3),
  numberColumn<RebalancedHedge>('95th', ({ p95 }) => p95, 3),
  numberColumn<RebalancedHedge>('Most', ({ most }) => most, 3),
];

const PARTS = [
  textColumn<ErrorPart>('Part', ({ name }) => name, { flex: 2 }),
  numberColumn<ErrorPart>('Mean', ({ mean }) => mean, 3),
  numberColumn<ErrorPart>('Std dev', ({ stdDev }) => stdDev, 3),
];

function Simulated({ result }: { result: SimulatedHedge }): ReactElement {
  const { rebalancing } = useHistoryView();
  const { simulation, unit, hedges, unhedged } = result;
  const hedge = hedges.find(({ every }) => every === rebalancing) ?? hedges[0];
  const isSwap = simulation.product === 'volatility-swap';
  const error: Axis = { label: `Error (${unit})`, reading: (value) => fixed(value, 3) };
  return (
    <>
      <Headline source={`${counted(simulation.paths, 'path')} of Heston’s model`} synthetic>
        <Figure
          label={isSwap ? 'Carr–Lee strike' : 'Premium'}
          value={fixed(result.price, 3)}
          unit={unit}
          note={isSwap ? 'what the hedge costs' : 'Black’s price on the budget'}
        />
        <Figure
          label="Mean error"
          value={signed(hedge.mean, 3)}
          unit={unit}
          note={`± ${fixed(hedge.standardError, 3)} standard error`}
          hint="What the buyer is left with after hedging"
        />
        <Figure
          label="Standard deviation"
          value={fixed(hedge.stdDev, 3)}
          unit={unit}
          note={`hedged ${everyLabel(hedge.every)}`}
        />
        <Figure label="Unhedged" value={fixed(unhedged.stdDev, 3)} unit={unit} note="standard deviation" />
      </Headline>
      <Tiles columns="1fr 1fr" rows={`1fr ${gridHeight(hedges.length)}`}>
        <Panel
          title="Distribution of the error"
          note="The end bars hold all beyond"
          actions={
            <Picker
              name="Rebalanced"
              width={210}
              options={REBALANCING_DAYS.map((days) => ({ value: `${days}`, label: everyLabel(days) }))}
              value={`${hedge.every}`}
              onChange={(days) => changeView({ rebalancing: Number(days) })}
            />
          }
        >
          <Chart
            name="Distribution of the error"
            x={error}
            y={shareAxis('Paths (%)')}
            series={[histogram('Paths (%)', hedge.histogram)]}
            references={[{ x: hedge.mean, label: 'Mean', colour: 'amber' }]}
          />
        </Panel>
        <Panel title="The error by rebalancing" note="On the same paths">
          <Chart
            name="The error by rebalancing"
            x={{ label: 'Trading days between rebalancings', ticks: REBALANCING_DAYS, format: whole }}
            y={error}
            series={[
              {
                name: '5th to 95th percentile',
                kind: 'band',
                colour: 'grey',
                points: hedges.map(({ every, p5, p95 }) => ({ x: every, low: p5, high: p95 })),
              },
              {
                name: '25th to 75th',
                kind: 'band',
                colour: 'blue',
                points: hedges.map(({ every, p25, p75 }) => ({ x: every, low: p25, high: p75 })),
              },
              {
                name: 'Mean',
                kind: 'line',
                colour: 'amber',
                marked: true,
                points: hedges.map(({ every, mean }) => ({ x: every, y: mean })),
              },
            ]}
          />
        </Panel>
        <Panel title="Parts of the error" note={`In ${unit}, rebalanced ${everyLabel(hedge.every)}`} flush>
          <DataGrid name={gridName('Parts of the error', result)} rows={hedge.parts} columns={PARTS} />
        </Panel>
        <Panel title="By rebalancing" note={`The error in ${unit}`} flush>
          <DataGrid name={gridName('Error by rebalancing', result)} rows={hedges} columns={HEDGES} />
        </Panel>
      </Tiles>
    </>
  );
}

export function SimulatedTab({ market }: TabProps): ReactElement {
  const { product } = useHistoryView();
  const reading = useSettingsOf(simulationSettings, FIELDS[product], market.date, { product });
  return (
    <>
      <Controls>
        <Segments
          name="Hedge to simulate"
          options={{ 'volatility-swap': 'Volatility swap', 'timer-option': 'Timer call' }}
          value={product}
          onChange={(chosen) => changeView({ product: chosen })}
        />
        <Boxes fields={FIELDS[product]} reading={reading} />
      </Controls>
      <Study name="history.simulate" input={reading.settings} fault={reading.fault?.message}>
        {(result) => <Simulated result={result} />}
      </Study>
    </>
  );
}
