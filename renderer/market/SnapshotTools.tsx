import { Button } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { desk } from '../desk/client.ts';
import { useCommands } from '../shared/commands.ts';
import { Tools } from '../shared/controls.tsx';
import { useDocumentTools } from '../shared/dialogs.tsx';
import { counted } from '../shared/format.ts';
import type { MarketSummary } from '../shared/selection.ts';
import { restoreQuotes, useUndoTools } from './edits.ts';
import { MarksDialog } from './MarksDialog.tsx';

/** What can be done to a whole snapshot. `edited` counts the quotes that differ from the file's. */
export function SnapshotTools({ market, edited }: { market: MarketSummary; edited: number }): ReactElement {
  const { id, name } = market;
  const [marking, setMarking] = useState(false);
  const undoTools = useUndoTools(id);
  const { tools, dialog } = useDocumentTools({
    noun: 'market',
    name,
    consequence: `Its quotes of ${market.date} and your edits leave the workspace. The files that it came from are untouched.`,
    onRename: (renamed) => desk.markets.rename({ id, name: renamed }),
    onDelete: () => desk.markets.remove({ id }),
  });
  const restore = {
    label: `Restore ${counted(edited, 'edited quote')}`,
    disabled: edited === 0,
    run: () => restoreQuotes(id),
  };
  const mark = { label: 'Marks: spot, rate, swaps and futures…', run: () => setMarking(true) };
  useCommands([...undoTools, restore, mark, ...tools]);
  return (
    <>
      {edited > 0 && (
        <button type="button" className="link" title="Back to the quotes of the file" onClick={restore.run}>
          {restore.label}
        </button>
      )}
      <Tools tools={undoTools} />
      <Button variant="default" flex="none" title={mark.label} onClick={mark.run}>
        Marks…
      </Button>
      <Tools tools={tools} />
      {dialog}
      {marking && <MarksDialog market={market} onClose={() => setMarking(false)} />}
    </>
  );
}
