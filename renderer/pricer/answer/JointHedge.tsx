import { useMemo, useState, type ReactElement } from 'react';
import type { HedgeLeg, JointHedge as Fitted } from '#core/pricing/joint/results.ts';
import { HeatMap } from '../../shared/chart/HeatMap.tsx';
import { rangeOf } from '../../shared/chart/series.ts';
import { Segments } from '../../shared/controls.tsx';
import { Figure, Figures } from '../../shared/Figures.tsx';
import { level, percent, roundTicks, shortDate, signed } from '../../shared/format.ts';
import { numberColumn, textColumn } from '../../shared/grid/columns.ts';
import { DataGrid } from '../../shared/grid/DataGrid.tsx';
import { useDesk } from '../../shared/queries.ts';
import { Loading } from '../../shared/states.tsx';
import { Warnings } from '../../shared/Warnings.tsx';
import { PRICE_SOURCES, useHeld } from '../asking.ts';
import type { Quote } from '../quote.ts';
import { Awaited } from './Awaited.tsx';

const BANDS = 10;

const COLUMNS = [
  textColumn<HedgeLeg>('Instrument', ({ underlying, instrument }) => `${underlying} ${instrument}`),
  textColumn<HedgeLeg>('Expiry', ({ expiry }) => expiry),
  numberColumn<HedgeLeg>('Strike', ({ strike }) => strike, level),
  numberColumn<HedgeLeg>('Gain per point', ({ sensitivity }) => sensitivity, 0, { minWidth: 100 }),
  numberColumn<HedgeLeg>(
    'Contracts',
    ({ contracts }) => contracts,
    (count) => signed(count, 1),
    { minWidth: 76 },
  ),
];

/** Options summed into bands of strike, each named by the round strike nearest to it. */
function ByExpiryAndStrike({ legs }: { legs: readonly HedgeLeg[] }): ReactElement {
  const options = legs.flatMap(({ strike, ...leg }) => (strike === undefined ? [] : { ...leg, strike }));
  const expiries = [...new Set(options.map(({ expiry }) => expiry))].sort();
  const bands = roundTicks(rangeOf(options.map(({ strike }) => strike)), BANDS);
  const values = expiries.map(() => bands.map((): number | undefined => undefined));
  for (const { expiry, strike, contracts } of options) {
    const distances = bands.map((band) => Math.abs(band - strike));
    const [row, column] = [values[expiries.indexOf(expiry)], distances.indexOf(Math.min(...distances))];
    row[column] = (row[column] ?? 0) + contracts;
  }
  return (
    <HeatMap
      name="Hedge by expiry and strike"
      x={{ label: 'Strike', ticks: bands.map(level) }}
      y={{ label: 'Expiry', ticks: expiries.map(shortDate) }}
      values={values}
      measure="Contracts to buy"
      format={(count) => signed(count, 0)}
      diverging
    />
  );
}

function Legs({ hedge }: { hedge: Fitted }): ReactElement {
  const symbols = useMemo(() => [...new Set(hedge.legs.map(({ underlying }) => underlying))], [hedge]);
  const [wanted, setWanted] = useState<string>();
  const symbol = symbols.find((one) => one === wanted) ?? symbols[0];
  const legs = useMemo(() => hedge.legs.filter(({ underlying }) => underlying === symbol), [hedge, symbol]);
  return (
    <>
      <div className="view-head view-tools">
        <Figures>
          <Figure
            label="Variance removed, delta hedged"
            value={percent(hedge.removedWithTrading)}
            hint="The share of the payoff’s variance that these legs remove, with delta hedging"
          />
          <Figure
            label="Best static hedge"
            value={percent(hedge.removedByLegs)}
            hint="The most that options and futures remove with no trading in the index"
          />
        </Figures>
        {symbols.length > 1 && (
          <Segments
            name="Map of"
            options={Object.fromEntries(symbols.map((one) => [one, one]))}
            value={symbol}
            onChange={setWanted}
          />
        )}
      </div>
      <Warnings warnings={hedge.warnings} shown={1} />
      <DataGrid name="Joint hedge" rows={hedge.legs} columns={COLUMNS} />
      <div className="view-chart">
        <ByExpiryAndStrike legs={legs} />
      </div>
    </>
  );
}

/** The trade's regression on the instruments to which the joint model is fitted. */
export function JointHedge({
  quote: { trade, basis, subject, stale, refining },
}: {
  quote: Quote;
}): ReactElement {
  const ask = trade && !stale && !refining ? { basis, trade } : null;
  const hedge = useHeld(useDesk('pricing.jointHedge', ask, PRICE_SOURCES), subject);
  if (trade && !hedge.data && !hedge.error) return <Loading>Regressing the payoff on the quotes</Loading>;
  return (
    <div className="view later" aria-busy={hedge.stale}>
      <Awaited answer={hedge}>{(data) => <Legs hedge={data} />}</Awaited>
    </div>
  );
}
