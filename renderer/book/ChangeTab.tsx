import { Button } from '@mantine/core';
import { useMemo, type ReactElement } from 'react';
import { CAUSES, type Cause, type Change } from '#core/risk/change.ts';
import type { Explanation } from '#core/risk/explain.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf } from '../shared/chart/series.ts';
import { Figure, Figures, type Tone } from '../shared/Figures.tsx';
import { openFiles } from '../shared/files.ts';
import { signed, whole } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { amountAxis, namedAxis } from './axes.ts';
import { amountOrReason, changeColumn, countOf } from './columns.ts';
import { Computed } from './Computed.tsx';
import type { TabProps } from './state.ts';

type Line = Partial<Change> & { id: string; currency: string; error?: string };

const ORDER = Object.keys(CAUSES) as Cause[];

const HINTS: Record<Cause, string> = {
  realised: 'The returns that fixed, or are under way',
  implied: 'The smiles and the VIX futures',
  spot: 'The move of the level, apart from the variance that it accrued',
  time: 'Time passing with nothing else moved',
  rates: 'Discounting, dividends and the forwards',
  newTrades: 'Trades dealt since, at their whole value',
  remainder: 'The change less its causes: what they do together and not apart',
};

const COLUMNS = [
  textColumn<Line>('Trade', ({ id }) => id, { flex: 2.2, minWidth: 170 }),
  textColumn<Line>('Ccy', ({ currency }) => currency, { minWidth: 42, flex: 0.5 }),
  amountOrReason<Line>('Opening value', ({ opening }) => opening, 4 + ORDER.length),
  numberColumn<Line>('Closing value', ({ closing }) => closing, 0, { minWidth: 92 }),
  numberColumn<Line>('Cash received', ({ cash }) => cash, 0),
  changeColumn<Line>('Change', ({ change }) => change),
  ...ORDER.map((cause) =>
    changeColumn<Line>(CAUSES[cause], (line) => line[cause], { headerTooltip: HINTS[cause] }),
  ),
];

const toneOf = (change: number): Tone | undefined =>
  Math.abs(change) < 0.5 ? undefined : change > 0 ? 'good' : 'bad';

interface ExplainedProps {
  explanation: Explanation;
  currency: string;
  stale: boolean;
}

function Explained({ explanation, currency, stale }: ExplainedProps): ReactElement | undefined {
  const { from, to, rows, totals, warnings } = explanation;
  const pinned = useMemo(
    () =>
      totals.map((one): Line => ({
        ...(one.explained > 0 && one),
        id: `Total of ${countOf(one.explained, one.leftOut)}`,
        currency: one.currency,
      })),
    [totals],
  );
  const total = totals.find((one) => one.currency === currency);
  if (!total) return undefined;
  const missing =
    total.leftOut > 0
      ? [`The change in ${currency} covers ${countOf(total.explained, total.leftOut)}. Their rows say why.`]
      : [];
  return (
    <>
      <div className="strip" aria-busy={stale}>
        <Figures>
          <Figure
            label="Opening value"
            value={whole(total.opening)}
            unit={currency}
            note={[from.date, from.time].join(' ')}
          />
          <Figure
            label="Closing value"
            value={whole(total.closing)}
            unit={currency}
            note={[to.date, to.time].join(' ')}
          />
          <Figure
            label="Cash received"
            value={whole(total.cash)}
            unit={currency}
            note="Payoffs paid in between"
          />
          <Figure
            label="Change"
            value={signed(total.change, 0)}
            unit={currency}
            tone={toneOf(total.change)}
            note="Closing + cash − opening"
          />
          <Figure
            label="Remainder"
            value={signed(total.remainder, 0)}
            unit={currency}
            note="Left unexplained"
            hint={HINTS.remainder}
          />
        </Figures>
      </div>
      <Warnings warnings={[...missing, ...warnings]} shown={2} />
      <Tiles rows="2fr 3fr">
        <Panel title="By cause" stale={stale}>
          <Chart
            name="Change by cause"
            x={namedAxis('Cause', Object.values(CAUSES))}
            y={amountAxis(`Change (${currency})`)}
            references={[{ y: 0 }]}
            series={[
              {
                name: 'Change',
                kind: 'bars',
                points: pointsOf(
                  ORDER,
                  (_, at) => at,
                  (cause) => total[cause],
                ),
              },
            ]}
          />
        </Panel>
        <Panel title="By trade" flush stale={stale}>
          <DataGrid<Line> name="Change by trade" rows={rows} columns={COLUMNS} pinnedBottomRowData={pinned} />
        </Panel>
      </Tiles>
    </>
  );
}

export function ChangeTab({ market, basis, subBook, previousId }: TabProps): ReactElement {
  if (previousId === undefined) {
    return (
      <Empty title="No earlier market" action={<Button onClick={openFiles}>Open files…</Button>}>
        The change is explained between two markets. Open one of {market.underlying} from before {market.date}
        .
      </Empty>
    );
  }
  return (
    <Computed route="book.explain" input={{ ...basis, previousId }} doing="Explaining the change">
      {(explanation, stale) => (
        <Explained explanation={explanation} currency={subBook.currency} stale={stale} />
      )}
    </Computed>
  );
}
