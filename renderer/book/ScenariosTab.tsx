import { TextInput } from '@mantine/core';
import { useMemo, useState, type ReactElement } from 'react';
import { leftOutOf } from '#core/pricing/notes.ts';
import type { Scenarios } from '#core/risk/scenarios.ts';
import { isoDate } from '#core/time/date.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import { signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { amountAxis } from './axes.ts';
import { changeColumn } from './columns.ts';
import { Computed } from './Computed.tsx';
import { partOf, type TabProps } from './state.ts';

type GridRow = { vol: number; changes: number[] };
type Shock = Scenarios['shocks'][number];
type Replay = Scenarios['replays'][number];

const SHOCK_COLUMNS = [
  textColumn<Shock>('Shock', ({ name }) => name),
  textColumn<Shock>('Volatility (points)', ({ move }) => move, { flex: 2.4 }),
  changeColumn<Shock>('Change', ({ change }) => change),
];

const REPLAY_COLUMNS = [
  textColumn<Replay>('Day', ({ date }) => date),
  numberColumn<Replay>('Spot (%)', ({ spot }) => 100 * spot, signed),
  numberColumn<Replay>(
    'VIX (%)',
    ({ vix }) => vix && 100 * vix,
    (move) => signed(move, 1),
  ),
  numberColumn<Replay>('30-day volatility (points)', ({ vol }) => vol, signed, { flex: 1.6 }),
  changeColumn<Replay>('Change', ({ change }) => change),
];

/** The strongest wash, in percent, on which text still stands out in both themes. */
const MOST_WASH = 32;

function SpotByVol({ grid: { spots, vols, changes } }: Scenarios): ReactElement {
  const rows = useMemo(
    () => vols.map((vol, row): GridRow => ({ vol, changes: changes[row] })),
    [vols, changes],
  );
  const columns = useMemo(() => {
    const reach = Math.max(1, ...changes.flat().map(Math.abs));
    const wash = (change: number): string =>
      `color-mix(in srgb, var(--series-${change < 0 ? 'red' : 'green'}) ${MOST_WASH * Math.sqrt(Math.abs(change) / reach)}%, transparent)`;
    return [
      numberColumn<GridRow>(
        'Volatility (points)',
        ({ vol }) => vol,
        (vol) => signed(vol, 0),
        { flex: 0.8, minWidth: 66 },
      ),
      ...spots.map((spot, at) =>
        changeColumn<GridRow>(`Spot ${signed(100 * spot, 0)}%`, (row) => row.changes[at], {
          minWidth: 76,
          cellClassRules: undefined,
          cellStyle: ({ value }) => ({ background: wash(value) }),
        }),
      ),
    ];
  }, [spots, changes]);
  return <DataGrid name="Spot by volatility" rows={rows} columns={columns} />;
}

function ReplayField({ onAdd }: { onAdd: (date: string) => void }): ReactElement {
  const [text, setText] = useState('');
  const [isWrong, setWrong] = useState(false);
  return (
    <form
      className="book-replay"
      onSubmit={(event) => {
        event.preventDefault();
        const date = isoDate.safeParse(text.trim()).data;
        setWrong(date === undefined);
        if (date === undefined) return;
        onAdd(date);
        setText('');
      }}
    >
      {isWrong && (
        <span role="alert" className="bad">
          Type a date as YYYY-MM-DD.
        </span>
      )}
      <TextInput
        aria-label="Replay a day"
        placeholder="Add a day: YYYY-MM-DD"
        w={170}
        value={text}
        error={isWrong}
        onChange={(event) => setText(event.target.value)}
      />
    </form>
  );
}

const MOST_ASKED = 20;

export function ScenariosTab({ basis, subBook }: TabProps): ReactElement {
  const [asked, setAsked] = useState<string[]>([]);
  const add = (date: string): void => setAsked([...new Set([date, ...asked])].slice(0, MOST_ASKED));
  return (
    <Computed route="book.scenarios" input={{ ...basis, replays: asked }} doing="Running the scenarios">
      {(all, stale) => {
        const scenarios = partOf(all, subBook);
        if (!scenarios) return null;
        const { currency, grid, shocks, replays } = scenarios;
        const profiles = grid.vols.map((vol, row): Series => ({
          name: `Vol ${signed(vol, 0)}`,
          kind: 'line',
          marked: true,
          points: pointsOf(
            grid.spots,
            (spot) => 100 * spot,
            (_, at) => grid.changes[row][at],
          ),
        }));
        return (
          <>
            <Warnings
              warnings={[...leftOutOf('the scenarios', scenarios.leftOut), ...scenarios.warnings]}
              shown={2}
            />
            <Tiles columns="4fr 3fr" rows="210px 1fr">
              <Panel
                title="Spot by volatility"
                note={`Change in ${currency}. The move of spot accrues as a return, and no time passes`}
                flush
                stale={stale}
              >
                <SpotByVol {...scenarios} />
              </Panel>
              <Panel title="Skew and term structure" note={`Change in ${currency}`} flush stale={stale}>
                <DataGrid name="Shocks" rows={shocks} columns={SHOCK_COLUMNS} />
              </Panel>
              <Panel title="Profile" stale={stale}>
                <Chart
                  name="Change by spot"
                  x={{ label: 'Move of spot (%)', format: (move) => signed(move, 0) }}
                  y={amountAxis(`Change (${currency})`)}
                  references={[{ y: 0 }]}
                  series={profiles}
                />
              </Panel>
              <Panel
                title="Past days replayed"
                note="The largest moves"
                flush
                stale={stale}
                actions={<ReplayField onAdd={add} />}
              >
                <DataGrid
                  name="Replays"
                  rows={replays}
                  columns={REPLAY_COLUMNS}
                  empty="Load closes to replay their moves"
                />
              </Panel>
            </Tiles>
          </>
        );
      }}
    </Computed>
  );
}
