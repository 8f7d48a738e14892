import { useState, type ReactElement } from 'react';
import type { SurfaceMap } from '#core/market/views.ts';
import { MONEYNESS, VOLATILITY } from '../shared/chart/axes.ts';
import { Chart } from '../shared/chart/Chart.tsx';
import { HeatMap } from '../shared/chart/HeatMap.tsx';
import { pointsOf, type Range, type Series } from '../shared/chart/series.ts';
import { nthColour } from '../shared/colours.ts';
import { Segments } from '../shared/controls.tsx';
import { fixed, isFigure, shortDate } from '../shared/format.ts';
import { numberColumn, textColumn } from '../shared/grid/columns.ts';
import { DataGrid } from '../shared/grid/DataGrid.tsx';
import { Panel, Tiles } from '../shared/Panel.tsx';
import { useDesk } from '../shared/queries.ts';
import { Answered } from '../shared/states.tsx';
import { NoSurface } from './NoSurface.tsx';
import { addressOf, MARKETS, type TabProps } from './state.ts';

type Matrix = (number | null)[][];
type Row = { date: string; vols: Matrix[number] };

const SMILES_DRAWN = 6;
const percentOf = (moneyness: number): string => `${Number((100 * moneyness).toFixed(1))}`;

/** The colours span the bulk, so that one steep short wing cannot wash out the rest. */
function bulkOf(values: Matrix): Range | undefined {
  const sorted = values
    .flat()
    .filter(isFigure)
    .sort((a, b) => a - b);
  const [low, high] = [sorted[0], sorted[Math.floor(0.95 * (sorted.length - 1))]];
  return high > low ? [low, high] : undefined;
}

function VolatilityMap({
  title,
  map,
  values,
}: {
  title: string;
  map: SurfaceMap;
  values: Matrix;
}): ReactElement {
  return (
    <HeatMap
      name={`Map of ${title.toLowerCase()}`}
      x={{ label: MONEYNESS.label, ticks: map.moneyness.map(percentOf) }}
      y={{ label: 'Expiry', ticks: map.dates.map(shortDate) }}
      values={values}
      range={bulkOf(values)}
      measure={`${title} (%)`}
      format={(vol) => fixed(vol, 1)}
    />
  );
}

interface SurfaceProps {
  map: SurfaceMap;
  stale: boolean;
  other?: { map: SurfaceMap; label: string };
}

function Surface({ map, stale, other }: SurfaceProps): ReactElement {
  const [reach, setReach] = useState<'quoted' | 'all'>('quoted');

  const within = ({ extrapolated }: SurfaceMap, values: Matrix): Matrix =>
    reach === 'all' || !extrapolated.flat().includes(false)
      ? values
      : values.map((row, time) => row.map((value, at) => (extrapolated[time][at] ? null : value)));
  const vols = within(map, map.vols);
  const last = map.dates.length - 1;
  const count = other ? SMILES_DRAWN / 2 : SMILES_DRAWN;
  const drawn = new Set(Array.from({ length: count }, (_, nth) => Math.round((nth * last) / (count - 1))));
  const smileOf = (one: SurfaceMap, years: number, nth: number): Series => {
    const distances = one.years.map((own) => Math.abs(own - years));
    const time = distances.indexOf(Math.min(...distances));
    const row = within(one, one.vols)[time];
    const points = pointsOf(
      one.moneyness,
      (moneyness) => 100 * moneyness,
      (_, at) => row[at],
    );
    return {
      name: shortDate(one.dates[time]),
      kind: 'line',
      colour: nthColour(nth),
      dashed: one !== map,
      points,
    };
  };
  const smiles = [...drawn].flatMap((time, nth) =>
    (other ? [map, other.map] : [map]).map((one) => smileOf(one, map.years[time], nth)),
  );
  const [columns] = useState(() => {
    const round = map.moneyness.filter((moneyness) => Number(percentOf(moneyness)) % 5 === 0);
    const listed = (round.length > 4 ? round : map.moneyness).filter((one) => Math.abs(one - 1) < 0.201);
    return [
      textColumn<Row>('Expiry', ({ date }) => date, { pinned: 'left', width: 90 }),
      ...listed.map((moneyness) =>
        numberColumn<Row>(`${percentOf(moneyness)}%`, (row) => row.vols[map.moneyness.indexOf(moneyness)]),
      ),
    ];
  });
  const reachChoice = (
    <Segments
      name="Strikes"
      options={{ quoted: 'Quoted strikes', all: 'With the wings' }}
      value={reach}
      onChange={setReach}
    />
  );
  return (
    <Tiles columns="1fr 1fr" rows="6fr 5fr">
      <Panel title="Implied volatility" actions={reachChoice} stale={stale}>
        <VolatilityMap title="Implied volatility" map={map} values={vols} />
      </Panel>
      <Panel title="Local volatility" note="Dupire’s; blank where the density is too thin" stale={stale}>
        <VolatilityMap title="Local volatility" map={map} values={within(map, map.localVols)} />
      </Panel>
      <Panel
        title="Smiles"
        note={other && `Dashed: ${other.label}, at the nearest time to expiry`}
        stale={stale}
      >
        <Chart name="Smiles by expiry" x={MONEYNESS} y={VOLATILITY} series={smiles} />
      </Panel>
      <Panel title="Volatility matrix" note="In %, by strike over forward" flush stale={stale}>
        <DataGrid
          name="Volatility matrix"
          rows={map.dates.map((date, time) => ({ date, vols: vols[time] }))}
          columns={columns}
        />
      </Panel>
    </Tiles>
  );
}

export function SurfaceTab(props: TabProps): ReactElement {
  const { noSurface } = props.overview;
  const answer = useDesk('markets.surface', noSurface ? null : addressOf(props), MARKETS);
  const { overlay } = props;
  const other = useDesk(
    'markets.surface',
    overlay && !overlay.overview.noSurface ? addressOf(overlay) : null,
    { ...MARKETS, keep: false },
  ).data;
  if (noSurface) return <NoSurface reason={noSurface} />;
  return (
    <Answered query={answer} loading="Mapping the surface">
      {(map) => (
        <Surface
          key={map.moneyness.join()}
          map={map}
          stale={answer.stale}
          other={overlay && other && { map: other, label: overlay.label }}
        />
      )}
    </Answered>
  );
}
