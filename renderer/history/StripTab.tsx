import { Button, Group } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { DEFAULT_VEGA, stripSettings } from '#core/risk/history/settings.ts';
import type { HedgeableSwap } from '#core/risk/history/strip-swaps.ts';
import { calendarName } from '#core/time/calendar.ts';
import { Picker, Segments } from '../shared/controls.tsx';
import { openFiles } from '../shared/files.ts';
import { compact } from '../shared/format.ts';
import { useDesk } from '../shared/queries.ts';
import { Answered, Empty } from '../shared/states.tsx';
import { Boxes, Controls, useSettingsOf } from './Controls.tsx';
import { numberField } from './fields.ts';
import { changeView, MARKETS, type TabProps, useHistoryView } from './state.ts';
import { StripResult } from './StripResult.tsx';
import { Study } from './Study.tsx';

const FIELDS = [
  numberField('vegaNotional', 'Vega', compact(DEFAULT_VEGA), 'The swap’s vega notional'),
  numberField('lowest', 'Lowest strike', 'all', 'In percent of the first forward'),
  numberField('highest', 'Highest strike', 'all', 'In percent of the first forward'),
];

const EXAMPLE = { value: 'example', label: 'Synthetic example' };

const labelOf = ({ underlying, maturity, settlement }: HedgeableSwap): string =>
  `${underlying} ${maturity} ${settlement}`;

function NoChains({ onExample }: { onExample: () => void }): ReactElement {
  return (
    <Empty
      title="No saved markets follow an expiry to its end"
      action={
        <Group gap="xs">
          <Button onClick={openFiles}>Open files…</Button>
          <Button variant="default" onClick={onExample}>
            Show a synthetic example
          </Button>
        </Group>
      }
    >
      Open a file of daily chains and choose a market for each of its days. One day’s chain also does, with a
      later market that holds the closes up to its expiry.
    </Empty>
  );
}

function Swaps({ market, swaps }: TabProps & { swaps: readonly HedgeableSwap[] }): ReactElement {
  const view = useHistoryView();
  // Not remembered: another market brings its own swap.
  const [wanted, setWanted] = useState({ swap: '', start: '' });
  const own = swaps.filter(({ underlying }) => underlying === market.underlying);
  // By default, the swap that ran on the day of the market in the top bar.
  const usual = own.find(({ maturity }) => maturity >= market.date) ?? own.at(-1) ?? swaps.at(-1);
  const swap =
    wanted.swap === EXAMPLE.value ? undefined : (swaps.find((one) => labelOf(one) === wanted.swap) ?? usual);
  const start = swap?.starts.find((day) => day === wanted.start) ?? swap?.starts[0];
  const reading = useSettingsOf(stripSettings, FIELDS, market.date, { futures: view.futures });
  const { settings, fault } = reading;
  if (!swap && !market.synthetic && wanted.swap !== EXAMPLE.value)
    return <NoChains onExample={() => setWanted({ swap: EXAMPLE.value, start: '' })} />;

  const offers = swaps.toReversed().map((one) => ({ value: labelOf(one), label: labelOf(one) }));
  return (
    <>
      <Controls>
        <Picker
          name="Expiry"
          width={210}
          options={[...offers, EXAMPLE]}
          value={swap ? labelOf(swap) : EXAMPLE.value}
          onChange={(chosen) => setWanted({ swap: chosen, start: '' })}
        />
        {swap && start && (
          <Picker
            name="Start"
            width={150}
            options={swap.starts.map((day) => ({ value: day, label: day }))}
            value={start}
            onChange={(day) => setWanted({ ...wanted, start: day })}
          />
        )}
        {swap && (
          <Picker
            name="Calendar"
            width={150}
            options={calendarName.options.map((name) => ({ value: name, label: name }))}
            value={view.calendar}
            onChange={(calendar) => changeView({ calendar })}
          />
        )}
        <Boxes fields={FIELDS} reading={reading} />
        <Segments
          name="Futures trade at"
          options={{ close: 'Futures at the close', parity: 'At the options’ forward' }}
          value={view.futures}
          onChange={(futures) => changeView({ futures })}
        />
      </Controls>
      {swap && start ? (
        <Study
          key="saved"
          name="history.strip"
          input={
            settings && {
              synthetic: market.synthetic,
              settings: {
                ...settings,
                calendar: view.calendar,
                underlying: swap.underlying,
                maturity: swap.maturity,
                settlement: swap.settlement,
                start,
              },
            }
          }
          fault={fault?.message}
        >
          {(hedge) => <StripResult hedge={hedge} />}
        </Study>
      ) : (
        <Study key="example" name="history.stripExample" input={settings} fault={fault?.message}>
          {(hedge) => <StripResult hedge={hedge} />}
        </Study>
      )}
    </>
  );
}

export function StripTab({ market }: TabProps): ReactNode {
  const swaps = useDesk('history.hedgeable', { synthetic: market.synthetic }, { ...MARKETS, keep: false });
  return (
    <Answered query={swaps} loading="Reading the markets">
      {(data) => <Swaps market={market} swaps={data} />}
    </Answered>
  );
}
