import type { ReactElement } from 'react';
import type { Fixing } from '#core/pricing/details.ts';
import { Figure, Figures } from '../../shared/Figures.tsx';
import { shortDate, signed, whole } from '../../shared/format.ts';
import { numberColumn, textColumn } from '../../shared/grid/columns.ts';
import { DataGrid } from '../../shared/grid/DataGrid.tsx';
import { Empty } from '../../shared/states.tsx';
import type { Quote } from '../quote.ts';
import { Awaited } from './Awaited.tsx';

function statusOf({ level, counted }: Fixing): string {
  if (level === undefined) return 'To come';
  if (counted === undefined) return 'Fixed';
  return counted ? 'In range' : 'Out of range';
}

const dateOf = ({ date }: Fixing): string => date;

const COLUMNS = [
  textColumn<Fixing>('Date', dateOf),
  textColumn<Fixing>('Status', statusOf, {
    cellClassRules: { muted: ({ data }) => data?.level === undefined },
  }),
  numberColumn<Fixing>('Level', ({ level }) => level, 2),
  numberColumn<Fixing>(
    'Change (%)',
    ({ move }) => move,
    (move) => signed(move, 3),
  ),
  numberColumn<Fixing>('Realised (vol points)', ({ realisedVol }) => realisedVol, 2, { minWidth: 130 }),
];

function Schedule({ fixings }: { fixings: readonly Fixing[] }): ReactElement {
  const [first, last] = [fixings.at(0), fixings.at(-1)];
  if (!first || !last) return <Empty title="One fixing">This product fixes once, on its last day.</Empty>;
  const next = fixings.find(({ level }) => level === undefined);
  const fixed = fixings.filter(({ level }) => level !== undefined).length;
  return (
    <>
      <div className="view-head">
        <Figures>
          <Figure label="Fixed" value={`${whole(fixed)} of ${whole(fixings.length)}`} />
          <Figure label="First" value={shortDate(first.date)} />
          {next && <Figure label="Next" value={shortDate(next.date)} />}
          <Figure label="Last" value={shortDate(last.date)} />
        </Figures>
      </div>
      <DataGrid name="Fixing schedule" rows={fixings} columns={COLUMNS} rowId={dateOf} />
    </>
  );
}

export function Fixings({ quote: { details } }: { quote: Quote }): ReactElement {
  return (
    <div className="view later" aria-busy={details.stale}>
      <Awaited answer={details}>{({ fixings }) => <Schedule fixings={fixings} />}</Awaited>
    </div>
  );
}
