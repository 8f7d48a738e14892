import type { ReactElement } from 'react';
import type { VixContribution, VixIndex, VixTerm } from '#core/market/views.ts';
import { STRIKE } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf } from '../shared/chart/series.ts';
import { Segments } from '../shared/controls.tsx';
import { Facts, Figure, Figures } from '../shared/Figures.tsx';
import { fixed, level, percent, shortDate, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { useDesk } from '../shared/queries.ts';
import { Answered } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { addressOf, changeView, MARKETS, useMarketView, type TabProps } from './state.ts';

/** Cboe's own indices, by their days. */
const TENORS = { '9': '9 days', '30': '30 days', '93': '3 months', '184': '6 months', '366': '1 year' };
const OPTIONS = { put: 'Put', call: 'Call', both: 'Put and call' };
const SHARE = { label: 'Share of the sum (%)', reading: (share: number) => fixed(share, 3) };

type Row = VixContribution & { share: number };

const COLUMNS = [
  numberColumn<Row>('Strike', ({ strike }) => strike, level),
  textColumn<Row>('Option', ({ type }) => OPTIONS[type]),
  numberColumn<Row>('Mid', ({ mid }) => mid, 3),
  numberColumn<Row>('ΔK', ({ deltaK }) => deltaK, 1),
  numberColumn<Row>('Contribution', ({ contribution }) => contribution, 10, { minWidth: 104 }),
  numberColumn<Row>('Share (%)', ({ share }) => share, 3),
];

function Term({ name, term, stale }: { name: string; term: VixTerm; stale: boolean }): ReactElement {
  const sum = term.contributions.reduce((total, { contribution }) => total + contribution, 0);
  const rows = term.contributions.map((one) => ({ ...one, share: (100 * one.contribution) / sum }));
  return (
    <Tiles rows="244px 1fr">
      <Panel title={name} note={`${shortDate(term.expiry)} ${term.settlement}`} stale={stale}>
        <Tiles columns="190px 1fr">
          <Facts
            facts={[
              { label: 'Weight', value: percent(term.weight, 2) },
              { label: 'Minutes', value: whole(term.minutes) },
              { label: 'Rate', value: percent(term.rate, 3) },
              { label: 'Forward', value: fixed(term.forward, 4) },
              { label: 'K₀', value: level(term.k0), hint: 'The strike at or just below the forward' },
              { label: 'Strikes', value: whole(term.strikes) },
              { label: 'Sum', value: fixed(sum, 8), hint: 'Of ΔK / K² × e^(RT) × mid' },
              {
                label: 'Variance',
                value: fixed(term.variance, 8),
                hint: '(2 × sum − (forward / K₀ − 1)²) / T',
              },
            ]}
          />
          <Chart
            name={`${name} by strike`}
            x={STRIKE}
            y={SHARE}
            series={[
              {
                name: 'Share',
                kind: 'bars',
                points: pointsOf(
                  rows,
                  ({ strike }) => strike,
                  ({ share }) => share,
                ),
              },
            ]}
            references={[{ x: term.k0, label: 'K₀' }]}
          />
        </Tiles>
      </Panel>
      <Panel
        title={`${name}, strike by strike`}
        note="Contribution is ΔK / K² × e^(RT) × mid"
        flush
        stale={stale}
      >
        <DataGrid name={`${name} contributions`} rows={rows} columns={COLUMNS} />
      </Panel>
    </Tiles>
  );
}

function Headline({ index, varianceSwap, days, underlying }: VixIndex): ReactElement {
  return (
    <>
      <Figure
        large
        label={`${days}-day index of ${underlying}`}
        value={fixed(index)}
        hint="By Cboe’s method"
      />
      <Figure large label="Variance swap on the surface" value={fixed(varianceSwap)} unit="%" />
      <Figure
        large
        label="Surface less index"
        value={signed(varianceSwap && varianceSwap - index)}
        unit="points"
        hint="The index stops at the last bid and counts mids; the surface has wings and a smooth fit"
      />
    </>
  );
}

export function IndexTab(props: TabProps): ReactElement {
  const { overlay } = props;
  const days = useMarketView((view) => view.indexDays);
  const answer = useDesk('markets.vix', { ...addressOf(props), days }, MARKETS);
  const other = useDesk('markets.vix', overlay ? { ...addressOf(overlay), days } : null, MARKETS);
  return (
    <>
      <div className="strip">
        <Figures>
          {answer.data ? (
            <Headline {...answer.data} />
          ) : (
            <Figure large label={`${days}-day index`} value={fixed(null)} />
          )}
          {overlay && (
            <Figure
              large
              label={overlay.label}
              value={fixed(other.data?.index)}
              hint={other.error?.message}
            />
          )}
        </Figures>
        <Segments<string>
          name="Tenor"
          options={TENORS}
          value={`${days}`}
          onChange={(chosen) => changeView({ indexDays: Number(chosen) })}
        />
      </div>
      <Answered query={answer} loading="Computing the index">
        {({ terms, warnings }) => (
          <>
            <Warnings warnings={warnings.filter((warning) => !props.overview.warnings.includes(warning))} />
            <Tiles columns={terms.map(() => '1fr').join(' ')}>
              {terms.map((term, at) => (
                <Term key={at} name={at === 0 ? 'Near term' : 'Next term'} term={term} stale={answer.stale} />
              ))}
            </Tiles>
          </>
        )}
      </Answered>
    </>
  );
}
