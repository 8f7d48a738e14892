import { type ReactElement, useState } from 'react';
import type { HedgeDay, SoldOption, StripHedge } from '#core/risk/history/strip-hedge.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import type { Series } from '../shared/chart/series.ts';
import type { Colour } from '../shared/colours.ts';
import { Segments } from '../shared/controls.tsx';
import { Figure } from '../shared/Figures.tsx';
import { counted, fixed, level, signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { amountAxis, daily, historyAxis } from './plots.ts';
import { gridName, Headline, sourceOf } from './Study.tsx';

const AMOUNTS = {
  swap: 'Swap',
  options: 'Options',
  futures: 'Futures',
  error: 'Error',
  cubic: 'Cubic term',
  missingStrikes: 'Missing strikes',
  basis: 'Basis',
  rest: 'The rest',
};
type Amount = keyof typeof AMOUNTS;

const DAYS = [
  textColumn<HedgeDay>('Date', ({ date }) => date),
  numberColumn<HedgeDay>('Close', ({ close }) => close),
  numberColumn<HedgeDay>('Forward', ({ forward }) => forward),
  numberColumn<HedgeDay>('Futures held', ({ futuresHeld }) => futuresHeld, 0, {
    headerTooltip: 'Overnight, in units of the index',
  }),
  ...(Object.keys(AMOUNTS) as Amount[]).map((name) =>
    numberColumn<HedgeDay>(AMOUNTS[name], (day) => day[name], 0),
  ),
];

const OPTIONS = [
  numberColumn<SoldOption>('Strike', ({ strike }) => strike),
  textColumn<SoldOption>('Option', ({ type }) => type),
  numberColumn<SoldOption>('Sold (units of the index)', ({ quantity }) => quantity, 1),
  numberColumn<SoldOption>('Bid', ({ bid }) => bid),
  numberColumn<SoldOption>('Fitted price', ({ price }) => price),
  numberColumn<SoldOption>('Ask', ({ ask }) => ask),
  numberColumn<SoldOption>('Payoff', ({ payoff }) => payoff),
];

export function StripResult({ hedge }: { hedge: StripHedge }): ReactElement {
  const { final, days, strip, missing, vegaNotional } = hedge;
  const [table, setTable] = useState<'days' | 'options'>('days');
  const amount = (name: Amount, hint: string): ReactElement => (
    <Figure
      label={AMOUNTS[name]}
      value={signed(final[name], 0)}
      note={`${signed(final[name] / vegaNotional, 3)} vol points`}
      hint={hint}
    />
  );
  const line = (name: Amount, colour: Colour): Series => {
    const known = days.filter((day) => day[name] !== undefined);
    return { ...daily(AMOUNTS[name], colour, known, (day) => day[name]), marked: known.length < 40 };
  };
  const x = historyAxis('Date', hedge.from, hedge.to);
  const y = amountAxis('Profit (vega’s currency)');
  const sold = `${counted(strip.length, 'option')} from ${level(strip[0].strike)} to ${level(strip.at(-1)?.strike)}`;
  return (
    <>
      <Headline source={sourceOf(hedge)} synthetic={hedge.synthetic}>
        <Figure
          label="Strike"
          value={fixed(hedge.strike)}
          unit="%"
          note={`Realised ${fixed(hedge.realisedVol)}`}
        />
        {amount('swap', 'The payoff of the long variance swap')}
        {amount('error', 'The swap, the sold options and the futures together. The next four add up to it')}
        {amount('cubic', 'Minus a third of the summed cubes of the daily returns')}
        {amount(
          'missingStrikes',
          `They were worth ${whole(missing.price)} at the start, and ${whole(missing.payoff)} at expiry`,
        )}
        {amount('basis', 'The swap fixes on closes, and the hedge trades futures')}
        {amount('rest', 'What the other three leave: the fourth and higher powers of the returns')}
      </Headline>
      <Tiles columns="1fr 1fr" rows="1fr 1fr">
        <Panel
          title="The swap and its hedge"
          note="Long the swap, short the strip, marked on each day’s options"
        >
          <Chart
            name="The swap and its hedge"
            x={x}
            y={y}
            series={[
              line('swap', 'blue'),
              line('options', 'amber'),
              line('futures', 'green'),
              line('error', 'red'),
            ]}
            references={[{ y: 0 }]}
          />
        </Panel>
        <Panel title="The error and its parts">
          <Chart
            name="The error and its parts"
            x={x}
            y={y}
            series={[
              line('error', 'red'),
              line('cubic', 'violet'),
              line('missingStrikes', 'teal'),
              line('basis', 'amber'),
              line('rest', 'grey'),
            ]}
            references={[{ y: 0 }]}
          />
        </Panel>
        <Panel
          title={table === 'days' ? 'Profits since the start' : 'The strip'}
          note={`${sold}. Selling them at their bids would have cost ${whole(hedge.spreadCost)} more`}
          actions={
            <Segments
              name="Table"
              options={{ days: 'By day', options: 'By option' }}
              value={table}
              onChange={setTable}
            />
          }
          flush
          style={{ gridColumn: '1 / -1' }}
        >
          {table === 'days' ? (
            <DataGrid key="days" name={gridName('Hedge by day', hedge)} rows={days} columns={DAYS} />
          ) : (
            <DataGrid key="options" name={gridName('Strip', hedge)} rows={strip} columns={OPTIONS} />
          )}
        </Panel>
      </Tiles>
    </>
  );
}
