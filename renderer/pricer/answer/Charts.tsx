import { memo, useState, type ReactElement } from 'react';
import type { Chart as ChartData } from '#core/pricing/details.ts';

import { Chart } from '../../shared/chart/Chart.tsx';

import { Panel } from '../../shared/Panel.tsx';

import { Empty } from '../../shared/states.tsx';
import { TabBar } from '../../shared/TabBar.tsx';
import type { Quote } from '../quote.ts';
import { useTallWindow } from '../tall.ts';
import { Awaited } from './Awaited.tsx';
import { dayAxis } from './day-axis.ts';

const TABS: Readonly<Record<ChartData['id'], string>> = {
  payoff: 'Payoff',
  weights: 'Weights',
  path: 'Path',
  budget: 'Budget',
  law: 'Law',
  'local-variance': 'Local',
};

/** The edges of a cone only frame the path. */
const GUIDE = { colour: 'grey', dashed: true } as const;

const Drawn = memo(function Drawn({ chart }: { chart: ChartData }): ReactElement {
  return (
    <Chart
      name={chart.title}
      x={
        chart.xIsDate
          ? dayAxis(
              chart.xLabel,
              chart.series.flatMap(({ points }) => points.map(({ x }) => x)),
            )
          : { label: chart.xLabel }
      }
      y={{ label: chart.yLabel }}
      series={chart.series.map((one) => ({
        ...one,
        kind: one.kind === 'bar' ? 'bars' : one.kind,
        ...(one.name.includes('deviation') && GUIDE),
      }))}
      references={chart.marks.map(({ axis, value, label }) => ({ [axis]: value, label }))}
    />
  );
});

function ChartPanel({ quote, charts }: { quote: Quote; charts: readonly ChartData[] }): ReactElement {
  const { details, model } = quote;
  const [wanted, setWanted] = useState<ChartData['id']>();
  const chart =
    charts.find(({ id }) => id === wanted) ?? charts.find(({ xIsDate }) => xIsDate) ?? charts.at(0);
  const tabs = Object.fromEntries(charts.map(({ id }) => [id, TABS[id]]));
  return (
    <Panel
      title={chart?.title ?? 'Chart'}
      note={model && 'without the model'}
      stale={details.stale}
      style={{ flex: 1 }}
      actions={
        chart &&
        charts.length > 1 && <TabBar name="Charts" tabs={tabs} value={chart.id} onChange={setWanted} />
      }
    >
      <Awaited answer={details}>
        {() => (chart ? <Drawn chart={chart} /> : <Empty title="Nothing left to draw" />)}
      </Awaited>
    </Panel>
  );
}

/** The charts that explain the product: two at once where the window is tall enough. */
export function Charts({ quote }: { quote: Quote }): ReactElement {
  const tall = useTallWindow();
  const charts = quote.details.data?.charts ?? [];
  const split = tall && charts.length > 1;
  return (
    <>
      <ChartPanel quote={quote} charts={split ? charts.slice(0, 1) : charts} />
      {split && <ChartPanel quote={quote} charts={charts.slice(1)} />}
    </>
  );
}
