import { useMemo, type ReactElement } from 'react';
import type { Score } from '#core/calibration/report.ts';
import { MATURITY, pointsAxis } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { pointsOf, type Series } from '../shared/chart/series.ts';
import type { Colour } from '../shared/colours.ts';
import { SyntheticTag } from '../shared/controls.tsx';
import { shortDate, signed } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { Empty } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { familiesOf, type Family, type Session, type TabProps } from './state.ts';

interface Row {
  label: string;
  own?: number;
  other?: number;
}

const COLUMNS = [
  textColumn<Row>('Figure', ({ label }) => label, { flex: 2.4 }),
  numberColumn<Row>('This session', ({ own }) => own, 4, { minWidth: 76 }),
  numberColumn<Row>('Compared', ({ other }) => other, 4, { minWidth: 76 }),
  numberColumn<Row>(
    'Difference',
    ({ own, other }) => (own === undefined || other === undefined ? null : own - other),
    (gap) => signed(gap, 4),
    { minWidth: 76 },
  ),
];

const figuresOf = (session: Session): Map<string, number> =>
  new Map([
    ...familiesOf(session).flatMap(({ symbol, fit: { score } }): [string, number][] => [
      [`${symbol} inside (%)`, 100 * score.inside],
      [`${symbol} error (points)`, score.rmse],
    ]),
    ...session.report.parameters.map(({ symbol, label, end, value }): [string, number] => [
      end ? `${symbol}, to ${shortDate(end)}` : `${symbol}, ${label.toLowerCase()}`,
      value,
    ]),
  ]);

function Comparison({ session, compared }: Required<TabProps>): ReactElement {
  const rows = useMemo(() => {
    const [own, other] = [figuresOf(session), figuresOf(compared)];
    return [...new Set([...own.keys(), ...other.keys()])].map((label) => ({
      label,
      own: own.get(label),
      other: other.get(label),
    }));
  }, [session, compared]);
  const byExpiry = (family: Family, value: (score: Score) => number): Series[] => {
    const line = (one: Session, name: string, colour: Colour): Series => ({
      name,
      colour,
      kind: 'line',
      marked: true,
      points: pointsOf(
        one.report[family]?.smiles ?? [],
        ({ years }) => years,
        ({ score }) => value(score),
      ),
    });
    return [line(session, 'This session', 'blue'), line(compared, 'Compared', 'amber')];
  };
  const families = familiesOf(session);
  const sameQuotes =
    compared.date === session.date &&
    families.every(({ family, fit }) => fit.score.quotes === compared.report[family]?.score.quotes);
  return (
    <>
      {!sameQuotes && (
        <Warnings
          warnings={[
            'The two sessions are scored on different quotes, so their errors are not like for like.',
          ]}
        />
      )}
      <Tiles columns="450px 1fr">
        <Panel
          title="Side by side"
          actions={compared.synthetic && !session.synthetic && <SyntheticTag />}
          note={`With ${compared.name}`}
          flush
        >
          <DataGrid name="Two sessions" rows={rows} columns={COLUMNS} />
        </Panel>
        <Tiles rows={families.map(() => '1fr').join(' ')}>
          {families.map(({ family, symbol }) => (
            <Panel key={family} title={`${symbol} by expiry`}>
              <Tiles columns="1fr 1fr">
                <Chart
                  name={`${symbol} error by expiry`}
                  x={MATURITY}
                  y={{ ...pointsAxis('Error (points)'), domain: [0, undefined] }}
                  series={byExpiry(family, ({ rmse }) => rmse)}
                />
                <Chart
                  name={`${symbol} share inside by expiry`}
                  x={MATURITY}
                  y={{ ...pointsAxis('Inside (%)'), domain: [0, 104] }}
                  series={byExpiry(family, ({ inside }) => 100 * inside)}
                />
              </Tiles>
            </Panel>
          ))}
        </Tiles>
      </Tiles>
    </>
  );
}

export function CompareTab({ session, compared }: TabProps): ReactElement {
  if (compared) return <Comparison session={session} compared={compared} />;
  return (
    <Empty title="Compare two sessions">
      Choose another saved session under “Compare with”, which appears once there are two. Its smiles and
      curves are then drawn beside these, and its parameters listed here.
    </Empty>
  );
}
