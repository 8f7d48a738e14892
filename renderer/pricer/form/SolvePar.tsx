import { useState, type ReactElement } from 'react';

import { desk } from '../../desk/client.ts';
import { useCommands } from '../../shared/commands.ts';
import { notifyFailure } from '../../shared/notices.ts';
import { editSheet } from '../draft.ts';
import type { Quote } from '../quote.ts';
import { withText } from '../sheet/sheet.ts';

export function SolvePar({ quote: { sheet, trade, basis } }: { quote: Quote }): ReactElement {
  const [busy, setBusy] = useState(false);
  const solve = (): void => {
    if (!trade) return;
    setBusy(true);
    desk.pricing
      .par({ basis, trade })
      // An answer to terms that have since been changed is dropped.
      .then(({ field, value }) =>
        editSheet((now) => (now === sheet ? withText(now, field, value.toFixed(4)) : now)),
      )
      .catch(notifyFailure)
      .finally(() => setBusy(false));
  };
  const disabled = !trade || busy;
  useCommands([{ label: 'Solve for par', keys: 'mod+Enter', disabled, run: solve }]);
  const meaning =
    sheet.product === 'timer-option'
      ? 'Set the budget at which the timer costs as much as the vanilla'
      : 'Set the strike at which the trade is worth nothing';
  return (
    <button
      type="button"
      className="link"
      aria-label="Solve for par"
      title={meaning}
      disabled={disabled}
      onClick={solve}
    >
      {busy ? 'Solving…' : 'Par'}
    </button>
  );
}
