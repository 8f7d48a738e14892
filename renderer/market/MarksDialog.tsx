import { SimpleGrid, Textarea, TextInput, type TextInputProps } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { Refusal } from '#core/refusal.ts';
import { FormDialog } from '../shared/dialogs.tsx';
import { counted } from '../shared/format.ts';
import { useDesk } from '../shared/queries.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { setMarks, type Marks } from './edits.ts';
import { MARKETS } from './state.ts';
import { readDated, readFigure } from './typed.ts';

const LABELS = {
  spot: 'Spot',
  rate: 'Interest rate (%)',
  dividendYield: 'Dividend yield (%)',
  flatVol: 'Flat volatility (%)',
  varianceSwaps: 'Variance swap strikes (%)',
  vixFutures: 'VIX futures',
};
type Typed = Record<keyof typeof LABELS, string>;

function typedOf({ spot, rate, dividendYield, flatVol, varianceSwaps, vixFutures }: Marks): Typed {
  const figure = (value: unknown, scale = 1): string =>
    typeof value === 'number' ? `${Number((scale * value).toPrecision(12))}` : '';
  const lines = (levels: object = {}): string =>
    Object.entries(levels)
      .map((entry) => entry.join(' '))
      .join('\n');
  return {
    spot: figure(spot),
    rate: figure(rate, 100),
    dividendYield: figure(dividendYield, 100),
    flatVol: figure(flatVol),
    varianceSwaps: lines(varianceSwaps),
    vixFutures: lines(vixFutures),
  };
}

function marksOf(typed: Typed, curve: Marks['rate']): Marks {
  const positive = (field: keyof Typed, levels: readonly (number | undefined)[]): void => {
    if (levels.some((level) => level !== undefined && level <= 0))
      throw new Refusal(`${LABELS[field]} must be above zero.`);
  };
  const level = (field: keyof Typed): number | undefined => {
    const value = readFigure(typed[field], LABELS[field]);
    positive(field, [value]);
    return value;
  };
  const dated = (field: keyof Typed): Record<string, number> | undefined => {
    const levels = readDated(typed[field], LABELS[field]);
    positive(field, Object.values(levels ?? {}));
    return levels;
  };
  const decimal = (field: keyof Typed): number | undefined => {
    const percent = readFigure(typed[field], LABELS[field]);
    return percent && Number(`${percent.toFixed(12)}e-2`);
  };
  return {
    spot: level('spot'),
    rate: decimal('rate') ?? curve,
    dividendYield: decimal('dividendYield'),
    flatVol: level('flatVol'),
    varianceSwaps: dated('varianceSwaps'),
    vixFutures: dated('vixFutures'),
  };
}

interface MarksDialogProps {
  market: MarketSummary;
  onClose: () => void;
}

function MarksForm({ market, marks, onClose }: MarksDialogProps & { marks: Marks }): ReactElement {
  const [typed, setTyped] = useState(() => typedOf(marks));
  const curve = typeof marks.rate === 'object' ? marks.rate : undefined;
  const field = (
    name: keyof Typed,
    placeholder: string,
  ): Pick<TextInputProps, 'label' | 'placeholder' | 'value'> & {
    onChange: (event: { target: { value: string } }) => void;
  } => ({
    label: LABELS[name],
    placeholder,
    value: typed[name],
    onChange: ({ target }) => setTyped({ ...typed, [name]: target.value }),
  });
  return (
    <FormDialog
      title={`Marks of ${market.underlying} on ${market.date}`}
      action="Save"
      size="lg"
      onSubmit={() => setMarks(market.id, marksOf(typed, curve))}
      onClose={onClose}
    >
      <p className="muted">A mark overrides what the files imply. Rates and yields compound continuously.</p>
      <SimpleGrid cols={2} spacing="sm">
        <TextInput data-autofocus {...field('spot', 'From the files')} />
        <TextInput {...field('flatVol', 'None: the chain’s smiles')} />
        <TextInput
          {...field(
            'rate',
            curve
              ? `The loaded curve of ${counted(Object.keys(curve).length, 'point')}`
              : 'From parity, where prices give it',
          )}
        />
        <TextInput {...field('dividendYield', 'From the forwards')} />
        <Textarea
          rows={7}
          description="A maturity and a strike on each line"
          {...field('varianceSwaps', 'YYYY-MM-DD 19.5')}
        />
        <Textarea
          rows={7}
          description="A settlement date and a price on each line"
          {...field('vixFutures', 'YYYY-MM-DD 20.35')}
        />
      </SimpleGrid>
    </FormDialog>
  );
}

export function MarksDialog(props: MarksDialogProps): ReactElement | undefined {
  const { data: marks } = useDesk('markets.marks', { id: props.market.id }, { ...MARKETS, keep: false });
  return marks && <MarksForm {...props} marks={marks} />;
}
