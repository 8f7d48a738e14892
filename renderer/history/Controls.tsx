import { useDebouncedValue } from '@mantine/hooks';
import type { ReactElement, ReactNode } from 'react';
import type * as z from 'zod';
import { Picker } from '../shared/controls.tsx';
import { useDesk } from '../shared/queries.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { type Field, readFields, type Reading } from './fields.ts';
import { changeTexts, changeView, MARKETS, useHistoryView } from './state.ts';

const PAUSE_MILLISECONDS = 300;

export function Controls({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="history-controls" role="group" aria-label="Settings of the study">
      {children}
    </div>
  );
}

export function Boxes({
  fields,
  reading,
}: {
  fields: readonly Field[];
  reading: Reading<unknown>;
}): ReactNode {
  const { texts } = useHistoryView();
  return fields.map(({ name, label, placeholder, help, size }) => (
    <label key={name} className="picker history-box" title={help}>
      {label}
      <input
        style={{ width: `${size + 2}ch` }}
        maxLength={20}
        spellCheck={false}
        placeholder={placeholder}
        aria-invalid={reading.fault?.name === name}
        value={texts[name] ?? ''}
        onChange={({ target }) => changeTexts({ [name]: target.value })}
      />
    </label>
  ));
}

/** The settings as they stood at the last pause in typing. */
export function useSettingsOf<Settings>(
  schema: z.ZodType<Settings>,
  fields: readonly Field[],
  today: string,
  chosen: Partial<Settings> = {},
): Reading<Settings> {
  const [texts] = useDebouncedValue(useHistoryView().texts, PAUSE_MILLISECONDS);
  return readFields(schema, fields, texts, today, chosen);
}

interface Symbols {
  /** Undefined stands for the main index, or for the VIX. */
  readonly underlying: string | undefined;
  readonly volIndex: string | undefined;
  /** Each is absent where the market leaves no choice. */
  readonly underlyingPicker: ReactNode;
  readonly volIndexPicker: ReactNode;
}

/** Which of the market's series of closes to study. */
export function useSymbols(market: MarketSummary): Symbols {
  const view = useHistoryView();
  const { data: symbols = [] } = useDesk('history.symbols', { marketId: market.id }, MARKETS);
  const choice = (
    name: string,
    key: 'underlying' | 'volIndex',
    usual: string,
    other: string,
  ): [string | undefined, ReactNode] => {
    const others = symbols.filter((symbol) => symbol !== usual && symbol !== other);
    const value = others.find((symbol) => symbol === view[key]);
    const picker = others.length > 0 && (
      <Picker
        name={name}
        options={[usual, ...others].map((symbol) => ({ value: symbol, label: symbol }))}
        value={value ?? usual}
        onChange={(symbol) => changeView({ [key]: symbol })}
      />
    );
    return [value, picker];
  };
  const [underlying, underlyingPicker] = choice('Index', 'underlying', market.underlying, 'VIX');
  const [volIndex, volIndexPicker] = choice('Volatility index', 'volIndex', 'VIX', market.underlying);
  return { underlying, volIndex, underlyingPicker, volIndexPicker };
}
