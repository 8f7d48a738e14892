import type { ReactElement } from 'react';
import type { ExpiryView, SviFit, WeightedVariance } from '#core/market/views.ts';
import { pointsAxis, VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, rangeOf } from '../shared/chart/series.ts';
import { Facts } from '../shared/Figures.tsx';
import { fixed, significant, whole } from '../shared/format.ts';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { ByExpiry, type Expiry } from './ByExpiry.tsx';
import { smilePlot } from './smile-plot.ts';
import { NoSmile, SmilePanel } from './SmilePanel.tsx';
import { useMarketView, type TabProps } from './state.ts';

const DENSITY = { label: 'Probability (% per point)', reading: (value: number) => significant(value, 3) };
const D2 = { ...pointsAxis('d₂ (high strikes to the left)'), domain: [-3.5, 3.5] } as const;

function SviFacts({ svi, view: { summary } }: { svi: SviFit; view: ExpiryView }): ReactElement {
  const parameter = (label: string, value: number): { label: string; value: string } => ({
    label,
    value: fixed(value, 5),
  });
  return (
    <>
      <Facts
        facts={[
          parameter('a, level', svi.a),
          parameter('b, slope', svi.b),
          parameter('ρ, tilt', svi.rho),
          parameter('m, shift', svi.m),
          parameter('σ, rounding', svi.sigma),
          { label: 'SVI inside', value: whole(svi.inside), unit: `of ${summary.used}` },
          { label: 'Fit inside', value: whole(summary.inside), unit: `of ${summary.used}` },
          { label: 'SVI error', value: fixed(svi.rmse), unit: 'points' },
          { label: 'Fit error', value: fixed(summary.rmse), unit: 'points' },
        ]}
      />
      <p className="prose">
        Total variance a + b (ρ (k − m) + √((k − m)² + σ²)), with k = ln(strike / forward).
      </p>
    </>
  );
}

function WeightedAverage({ points, average, strip }: WeightedVariance): ReactElement {
  const rising = points.toSorted((a, b) => a.d2 - b.d2);
  const [, heaviest] = rangeOf(rising.map(({ weight }) => weight));
  return (
    <Panel
      title="Swap rate as a weighted average"
      note={`Average ${fixed(average)}%, strip ${fixed(strip)}%`}
    >
      <Chart
        name="Implied volatility against d₂"
        x={D2}
        y={VOLATILITY}
        series={[
          {
            name: 'Normal weight',
            kind: 'area',
            colour: 'grey',
            unread: true,
            points: pointsOf(
              rising,
              ({ d2 }) => d2,
              ({ weight }) => (0.7 * average * weight) / heaviest,
            ),
          },
          {
            name: 'Implied volatility',
            kind: 'line',
            colour: 'blue',
            points: pointsOf(
              rising,
              ({ d2 }) => d2,
              ({ vol }) => vol,
            ),
          },
        ]}
        references={[{ y: average, label: 'Swap rate', colour: 'green' }]}
      />
    </Panel>
  );
}

function Analysis({ expiry }: { expiry: Expiry }): ReactElement {
  const { view, stale } = expiry;
  const plot = smilePlot(
    expiry,
    useMarketView((state) => state.across),
  );
  if (view.quotes.length === 0) return <NoSmile />;
  const { x, regions, curves } = plot;
  const references = plot.references.map((line) => ({ x: line.x }));
  const isVix = view.summary.underlying === 'VIX';
  const [svi] = curves('SVI', ({ sviVol }) => sviVol);
  const [implied] = curves('Implied', ({ vol }) => vol);
  return (
    <Tiles rows="6fr 5fr">
      <Tiles columns="1fr 250px">
        <SmilePanel
          expiry={expiry}
          plot={plot}
          more={view.svi ? [{ ...svi, colour: 'violet', dashed: true, clipped: true }] : []}
        />
        <Panel title="SVI" note="To compare; no price uses it" stale={stale}>
          {view.svi ? (
            <SviFacts svi={view.svi} view={view} />
          ) : (
            <Empty title="No SVI fit">Its five parameters need more quotes than this expiry has.</Empty>
          )}
        </Panel>
      </Tiles>
      <Tiles columns={isVix ? '1fr' : '1fr 1fr 1fr'}>
        <Panel title="Density" note={`Of ${view.summary.underlying} at expiry, risk-neutral`} stale={stale}>
          <Chart
            name="Density"
            legend
            {...{ x, references, regions }}
            y={DENSITY}
            series={curves('Density', ({ density }) => 100 * density, 'area')}
          />
        </Panel>
        {!isVix && (
          <Panel title="Local volatility" note="Dupire’s, at this expiry" stale={stale}>
            <Chart
              name="Local volatility"
              {...{ x, references, regions }}
              y={VOLATILITY}
              series={[...curves('Local', ({ localVol }) => localVol), { ...implied, colour: 'grey' }]}
            />
          </Panel>
        )}
        {view.weightedVariance && <WeightedAverage {...view.weightedVariance} />}
      </Tiles>
    </Tiles>
  );
}

export function SmileTab(props: TabProps): ReactElement {
  return <ByExpiry {...props}>{(expiry) => <Analysis expiry={expiry} />}</ByExpiry>;
}
