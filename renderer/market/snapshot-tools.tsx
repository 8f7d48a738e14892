import { IconRestore } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { desk } from '../desk/client.ts';
import type { Tool } from '../shared/controls.tsx';
import { useDocumentTools } from '../shared/dialogs.tsx';
import type { MarketSummary } from '../shared/selection.ts';
import { restoreQuotes } from './edits.ts';

/** What can be done to a whole snapshot. */
export function useSnapshotTools({ id, name }: MarketSummary): { tools: Tool[]; dialog: ReactNode } {
  const { tools, dialog } = useDocumentTools({
    noun: 'market',
    name,
    consequence: 'Its quotes and your edits leave the workspace. The files that it came from are untouched.',
    onRename: (renamed) => desk.markets.rename({ id, name: renamed }),
    onDelete: () => desk.markets.remove({ id }),
  });
  const restore = {
    label: 'Restore every quote to the file’s',
    Icon: IconRestore,
    run: () => restoreQuotes(id),
  };
  return { tools: [restore, ...tools], dialog };
}
