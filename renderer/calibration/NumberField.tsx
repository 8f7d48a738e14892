import { TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';

interface NumberFieldProps extends Omit<TextInputProps, 'value' | 'onChange'> {
  value: number | undefined;
  /** Undefined for an emptied field, which stands for the default. */
  onChange: (value: number | undefined) => void;
}

/** Passes on whatever reads as a number. Other text is marked, and gives way to the value in force on leaving. */
export function NumberField({ value, onChange, ...input }: NumberFieldProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const read = (text: string): number =>
    Number(
      text
        .trim()
        .replace(/^([\d.]+)k$/i, '$1e3')
        .replace(/^([\d.]+)m$/i, '$1e6'),
    );
  return (
    <TextInput
      inputMode="decimal"
      classNames={{ input: 'number-field' }}
      value={typed ?? (value === undefined ? '' : `${Number(value.toPrecision(10))}`)}
      error={typed !== undefined && !Number.isFinite(read(typed))}
      onChange={({ target: { value: text } }) => {
        setTyped(text);
        if (text.trim() === '') onChange(undefined);
        else if (Number.isFinite(read(text))) onChange(read(text));
      }}
      onBlur={() => setTyped(undefined)}
      {...input}
    />
  );
}
