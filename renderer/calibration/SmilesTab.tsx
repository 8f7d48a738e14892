import { ActionIcon } from '@mantine/core';
import { IconArrowsMaximize, IconArrowsMinimize } from '@tabler/icons-react';
import { useState, type CSSProperties, type ReactElement } from 'react';
import { Legend } from '../shared/chart/Legend.tsx';
import { Segments } from '../shared/controls.tsx';
import { Panel } from '../shared/Panel.tsx';
import { SmileChart, smileSeries, type Rival } from './SmileChart.tsx';
import { familiesOf, type Family, type TabProps } from './state.ts';

/** A small chart for every expiry of both markets. Any of them can take the whole panel. */
export function SmilesTab({ session, compared }: TabProps): ReactElement {
  const [enlarged, setEnlarged] = useState<string>();
  const [measure, setMeasure] = useState<'level' | 'mid'>('level');
  const { joint, index } = session.report;
  const rivalsIn = (family: Family): Rival[] => [
    { name: 'Before reweighting', colour: 'violet', fit: joint?.before[family] },
    { name: compared?.name ?? '', colour: 'amber', fit: compared?.report[family] },
  ];
  const smiles = familiesOf(session).flatMap(({ family, symbol, fit }) =>
    fit.smiles.map((smile) => ({ id: `${symbol} ${smile.expiry}`, symbol, smile, rivals: rivalsIn(family) })),
  );
  const across = Math.ceil(Math.sqrt(1.2 * smiles.length));
  const Icon = enlarged ? IconArrowsMinimize : IconArrowsMaximize;
  const key = [
    ...smileSeries(index.smiles[0], []),
    ...rivalsIn('index').flatMap(({ name, colour, fit }) =>
      fit ? [{ name, colour, kind: 'line', dashed: true, points: [] } as const] : [],
    ),
  ];
  const actions = (
    <>
      <Legend series={key} withEmpty />
      <Segments
        name="Vertical axis"
        options={{ level: 'Volatility', mid: 'Less the mid' }}
        value={measure}
        onChange={setMeasure}
      />
    </>
  );
  return (
    <Panel title="Smiles" note="With share inside · error" actions={actions} style={{ flex: 1 }}>
      <div className="small-charts" data-single={enlarged} style={{ '--across': across } as CSSProperties}>
        {smiles
          .filter(({ id }) => !enlarged || id === enlarged)
          .map(({ id, ...chart }) => (
            <SmileChart
              key={`${id} ${measure}`}
              {...chart}
              fromMid={measure === 'mid'}
              action={
                <ActionIcon
                  size={18}
                  aria-label={enlarged ? 'Show all expiries' : `Enlarge ${id}`}
                  onClick={() => setEnlarged(enlarged ? undefined : id)}
                >
                  <Icon size={12} />
                </ActionIcon>
              }
            />
          ))}
      </div>
    </Panel>
  );
}
