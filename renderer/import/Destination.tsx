import { Checkbox, Group, NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Item } from './items.ts';
import { chainsIn, impliedDate, type Plan, type Target } from './plan.ts';
import { Typed } from './Settings.tsx';

interface DestinationProps {
  items: readonly Item[];
  targets: readonly Target[];
  plan: Plan;
  onTarget: (id: string) => void;
  onDate: (date: string | undefined) => void;
  onEveryDay: (everyDay: boolean) => void;
}

function cautions(items: readonly Item[], { target, date, everyDay }: Plan): string[] {
  const day = target?.date ?? date ?? impliedDate(items);
  const chains = chainsIn(items);
  const replaced =
    target?.chains.filter((symbol) => chains.some(({ underlying }) => underlying === symbol)) ?? [];
  const stray = everyDay
    ? undefined
    : chains.find((chain) => chain.date && chain.date !== day && !chain.days?.includes(day ?? ''));
  return [
    replaced.length > 0 && `This replaces its ${replaced.join(' and ')} quotes, and any edits to them.`,
    stray && `${stray.file} is of ${stray.date}, not ${day}.`,
    target?.synthetic && 'This market is synthetic, and stays labelled so.',
  ].filter((text) => typeof text === 'string');
}

/** Which market the files go into, and of which day. */
export function Destination({
  items,
  targets,
  plan,
  onTarget,
  onDate,
  onEveryDay,
}: DestinationProps): ReactElement {
  const { target, date, everyDay } = plan;
  const days = chainsIn(items).find((chain) => chain.days)?.days;
  const choices = [
    { value: '', label: 'A new market' },
    ...targets.map(({ id, name }) => ({ value: id, label: name })).reverse(),
  ];
  return (
    <Group gap="xs" align="end">
      <NativeSelect
        label="Add to"
        maw={260}
        data={choices}
        value={target?.id ?? ''}
        onChange={(event) => onTarget(event.target.value)}
      />
      {!target && !days && (
        <Typed
          isDate
          label="Valuation date"
          value={date}
          placeholder={impliedDate(items)}
          onChange={onDate}
        />
      )}
      {!target && days && (
        <>
          <NativeSelect
            label="Valuation date"
            data={[...days]}
            disabled={everyDay}
            value={date}
            onChange={(event) => onDate(event.target.value)}
          />
          <Checkbox
            mb={5}
            label={`A market for each of the ${days.length} days`}
            checked={everyDay}
            onChange={() => onEveryDay(!everyDay)}
          />
        </>
      )}
      <span className="import-caution warn">{cautions(items, plan).join(' ')}</span>
    </Group>
  );
}
