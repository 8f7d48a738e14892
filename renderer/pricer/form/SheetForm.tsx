import { useId, useState, type ReactElement, type ReactNode } from 'react';
import { parFieldOf } from '#core/pricing/methods.ts';
import { PRODUCT_NAMES, type Product } from '#core/products/trade.ts';
import { changeProduct } from '../draft.ts';
import type { Quote } from '../quote.ts';
import type { Field } from '../sheet/field.ts';
import { GROUPS, productsIn, sectionsOf } from '../sheet/forms.ts';
import { inFormWords } from '../sheet/read.ts';
import { useTallWindow } from '../tall.ts';
import { FieldRow } from './FieldRow.tsx';
import { SolvePar } from './SolvePar.tsx';

function ProductRow({ product }: { product: Product }): ReactElement {
  const id = useId();
  return (
    <div className="sheet-row" data-wide>
      <label htmlFor={id}>Product</label>
      <select
        id={id}
        className="sheet-box sheet-product"
        value={product}
        onChange={({ target }) => changeProduct(target.value as Product)}
      >
        {GROUPS.map((group) => (
          <optgroup key={group} label={group}>
            {productsIn(group).map((one) => (
              <option key={one} value={one}>
                {PRODUCT_NAMES[one]}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

interface SectionProps {
  title: string;
  /** What it holds, for while it is folded. */
  summary: string;
  /** A section unfolds to show an error. */
  faulty: boolean;
  children: ReactNode;
}

function Section({ title, summary, faulty, children }: SectionProps): ReactElement {
  const tall = useTallWindow();
  const [open = tall, setOpen] = useState<boolean>();
  if (faulty && !open) setOpen(true);
  return (
    <div className="sheet-section">
      <button type="button" aria-expanded={open} onClick={() => setOpen(!open)}>
        <b>{title}</b>
        {!open && <span title={summary}>{summary}</span>}
      </button>
      {open && children}
    </div>
  );
}

export function SheetForm({ quote }: { quote: Quote }): ReactElement {
  const { sheet, levels, reading, refusal } = quote;
  const { terms, conventions, booking } = sectionsOf(sheet.product);
  const textOf = ({ name }: Field): string => sheet.texts[name] ?? '';
  const errorOf = ({ name }: Field): string | undefined =>
    reading.errors[name] ?? (refusal?.field === name ? inFormWords(refusal.error) : undefined);
  const rows = (fields: readonly Field[]): ReactElement[] =>
    fields.map((field) => (
      <FieldRow
        key={field.name}
        field={field}
        text={textOf(field)}
        placeholder={reading.derived[field.name] ?? field.placeholder ?? field.pinned?.(levels)}
        hint={reading.hints[field.name]}
        error={errorOf(field)}
        action={field.name === parFieldOf(sheet.product) ? <SolvePar quote={quote} /> : undefined}
      />
    ));
  const section = (title: string, fields: readonly Field[], blank: string): ReactElement => {
    const given = fields
      .filter(textOf)
      .map((field) => `${field.label}: ${field.options?.[textOf(field)] ?? textOf(field)}`);
    return (
      <Section title={title} summary={given.join(' · ') || blank} faulty={fields.some(errorOf)}>
        {rows(fields)}
      </Section>
    );
  };
  return (
    <div className="sheet">
      <ProductRow product={sheet.product} />
      {rows(terms)}
      {section('Conventions', conventions, 'Standard')}
      {section('Booking', booking, 'Name, currency, counterparty')}
    </div>
  );
}
