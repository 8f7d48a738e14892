import { Group, NativeSelect, TextInput } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { type ReadOptions, tableKind } from '#core/formats/options.ts';
import { isoDate } from '#core/time/date.ts';
import type { Item, Items } from './items.ts';
import { KIND_LABELS } from './wording.ts';

interface TypedProps {
  label: string;
  value: string | undefined;
  placeholder: string | undefined;
  isDate?: boolean;
  onChange: (value: string | undefined) => void;
}

/** Passes on what is typed as soon as it makes sense. Empty leaves the choice to the file. */
export function Typed({ label, value = '', placeholder, isDate, onChange }: TypedProps): ReactElement {
  const [text, setText] = useState(value);
  const isValid = (typed: string): boolean => !isDate || typed === '' || isoDate.safeParse(typed).success;
  return (
    <TextInput
      w={120}
      label={label}
      maxLength={40}
      placeholder={placeholder ?? (isDate ? 'YYYY-MM-DD' : '')}
      pattern={isValid(text.trim()) ? undefined : 'YYYY-MM-DD'}
      title={isDate ? 'A date written YYYY-MM-DD' : undefined}
      error={!isValid(text.trim())}
      value={text}
      onChange={({ target }) => {
        setText(target.value);
        if (isValid(target.value.trim())) onChange(target.value.trim() || undefined);
      }}
    />
  );
}

type Choices = Record<string, string>;
const DATE_ORDERS: Choices = { 'day-first': 'Day first', 'month-first': 'Month first' };
const DECIMAL_MARKS: Choices = { point: 'Point', comma: 'Comma' };
const UNITS: Choices = { percent: 'Percent', decimal: 'Decimals' };
const QUOTES: Choices = { intraday: 'Before the close' };
const ENCODINGS: Choices = {
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  gbk: 'Chinese',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
};

/** What the user can say about one file. A control shows only where it has a bearing. */
export function Settings({
  item,
  onChange,
}: {
  item: Item;
  onChange: (change: Parameters<Items['change']>[1]) => void;
}): ReactElement {
  const { options, preview } = item;
  const { table, summary } = preview;
  const kind = options.kind ?? table?.kind;
  const set = (change: ReadOptions): void => onChange({ options: { ...options, ...change } });
  const select = (
    name: keyof ReadOptions,
    label: string,
    choices: Choices,
    otherwise: string,
    isShown = false,
  ): ReactElement | false =>
    (isShown || options[name] !== undefined) && (
      <NativeSelect
        label={label}
        data={[
          { value: '', label: otherwise },
          ...Object.entries(choices).map(([value, text]) => ({ value, label: text })),
        ]}
        value={(options[name] as string | undefined) ?? ''}
        onChange={({ target }) => set({ [name]: target.value || undefined })}
      />
    );
  const lacksExpiry = ['expiry', 'contract', 'callContract', 'days', 'years'].every(
    (field) => !table?.columns[field],
  );
  const parties = Object.fromEntries((summary?.parties ?? []).map((party) => [party, party]));
  return (
    <Group gap="xs" align="end">
      {table && (
        <NativeSelect
          label="Kind"
          data={[
            { value: '', label: 'Choose…', disabled: true },
            ...tableKind.options.map((value) => ({ value, label: KIND_LABELS[value] })),
          ]}
          value={kind ?? ''}
          onChange={({ target }) =>
            onChange({
              options: { ...options, kind: tableKind.parse(target.value), columns: undefined },
              mapping: 'corrected',
            })
          }
        />
      )}
      {(kind === 'options' || kind === 'closes' || kind === 'variance-swaps') && (
        <Typed
          label="Underlying"
          value={options.symbol}
          placeholder={summary?.underlying}
          onChange={(symbol) => set({ symbol })}
        />
      )}
      {kind === 'options' && lacksExpiry && (
        <Typed
          isDate
          label="Expiry"
          value={options.expiry}
          placeholder={undefined}
          onChange={(expiry) => set({ expiry })}
        />
      )}
      {select('quotes', 'Quotes', QUOTES, 'Closing', kind === 'options' && summary?.hasIntraday)}
      {select('dateOrder', 'Dates', DATE_ORDERS, 'Ask me')}
      {select('decimalMark', 'Decimal mark', DECIMAL_MARKS, 'Ask me')}
      {select('unit', 'Unit', UNITS, 'Automatic', kind === 'rates')}
      {select(
        'encoding',
        'Encoding',
        ENCODINGS,
        'Western',
        summary?.warnings.some((warning) => warning.includes('--encoding')),
      )}
      {select('party', 'You are', parties, 'Not said', Object.keys(parties).length > 0)}
    </Group>
  );
}
