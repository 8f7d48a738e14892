import { memo, useId, type KeyboardEvent, type ReactElement, type ReactNode } from 'react';
import { editSheet } from '../draft.ts';
import type { Field } from '../sheet/field.ts';
import { withText } from '../sheet/sheet.ts';
import { nudge } from '../sheet/typed.ts';

interface FieldRowProps {
  field: Field;
  text: string;
  /** Stands in the box while nothing is typed there. */
  placeholder?: string;
  hint?: string;
  error?: string;
  action?: ReactNode;
}

const STEPS: Readonly<Record<string, number>> = { ArrowUp: 1, ArrowDown: -1 };

/** A label, a box, what the text was taken to mean, and beneath them what is wrong with it. */
export const FieldRow = memo(function FieldRow(props: FieldRowProps): ReactElement {
  const { field, text, placeholder = field.placeholder, hint = field.unit, error, action } = props;
  const id = useId();
  const write = (typed: string): void => editSheet((sheet) => withText(sheet, field.name, typed));
  const stepOnArrows = (event: KeyboardEvent): void => {
    const stepped = event.key in STEPS ? nudge(text, STEPS[event.key] * (event.shiftKey ? 10 : 1)) : text;
    if (stepped === text || field.wide) return;
    event.preventDefault();
    write(stepped);
  };
  const control = {
    id,
    value: text,
    className: 'sheet-box',
    'aria-invalid': error !== undefined,
    'aria-describedby': `${id}-${error ? 'error' : 'hint'}`,
    onChange: ({ target }: { target: { value: string } }) => write(target.value),
  };
  return (
    <div className="sheet-row" data-wide={field.wide || undefined} title={field.help}>
      <label htmlFor={id}>{field.label}</label>
      {field.options ? (
        <select {...control}>
          {Object.entries(field.options).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...control}
          placeholder={placeholder}
          autoComplete="off"
          spellCheck={false}
          onKeyDown={stepOnArrows}
        />
      )}
      <span className="sheet-hint">
        <span id={`${id}-hint`}>{hint}</span>
        {action}
      </span>
      {error && (
        <p className="sheet-error" id={`${id}-error`}>
          {error}
        </p>
      )}
    </div>
  );
});
