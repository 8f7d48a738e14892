import { IconAlertTriangle } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { withoutFlags } from '#core/refusal.ts';

interface WarningsProps {
  warnings: readonly string[];
  /** How many stand open; the rest are one click away. */
  shown?: number;
}

export function Warnings({ warnings, shown = 3 }: WarningsProps): ReactElement | null {
  const [open, setOpen] = useState(false);
  const distinct = [...new Set(warnings)];
  if (distinct.length === 0) return null;
  return (
    <div className="warnings" role="note" aria-label="Warnings">
      <ul tabIndex={open ? 0 : undefined}>
        {(open ? distinct : distinct.slice(0, shown)).map((warning) => (
          <li key={warning}>
            <IconAlertTriangle size={13} aria-hidden />
            <span>{withoutFlags(warning)}</span>
          </li>
        ))}
      </ul>
      {distinct.length > shown && (
        <button type="button" className="link" aria-expanded={open} onClick={() => setOpen(!open)}>
          {open ? 'Fewer' : `${distinct.length - shown} more`}
        </button>
      )}
    </div>
  );
}
