import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { desk } from '../../desk/client.ts';
import { useCommands } from '../../shared/commands.ts';
import { saveFile } from '../../shared/files.ts';
import { notifyFailure } from '../../shared/notices.ts';
import { useDesk } from '../../shared/queries.ts';
import { useDraft } from '../draft.ts';
import type { Quote } from '../quote.ts';
import { readSheet } from '../sheet/read.ts';
import { isSheetOf, withText } from '../sheet/sheet.ts';
import { saveTrade } from './saving.ts';

const DOCUMENTS = [
  { kind: 'term-sheet', label: 'Indicative term sheet' },
  { kind: 'report', label: 'Valuation report' },
] as const;

/** What can be done with a finished sheet: save it, or write it up. */
export function SheetFooter({ quote }: { quote: Quote }): ReactElement {
  const {
    sheet,
    basis,
    reading: { trade },
  } = quote;
  const { savedId, sticky } = useDraft();
  const found = useDesk('trades.find', savedId === undefined ? null : { id: savedId }, {
    topics: ['trades'],
    keep: false,
  });
  // The trade may have been deleted on the Book screen since it was opened here.
  const replaces = found.data === null ? undefined : savedId;
  const unchanged = found.data ? isSheetOf(sheet, found.data) : false;
  const [busy, setBusy] = useState<'saving' | 'writing'>();
  const during = (work: typeof busy, done: Promise<unknown>): void => {
    setBusy(work);
    done.catch(notifyFailure).finally(() => setBusy(undefined));
  };

  const canSave = trade !== undefined && busy !== 'saving';
  const save = (): void => trade && during('saving', saveTrade(trade, replaces));
  // A copy that still bears the original's name is named for its own terms.
  const saveCopy = (): void => {
    const copy = trade?.id === replaces ? readSheet(withText(sheet, 'id', ''), quote.levels).trade : trade;
    if (copy) during('saving', saveTrade(copy, undefined));
  };
  const canWrite = !quote.stale && busy !== 'writing';
  const write = (kind: (typeof DOCUMENTS)[number]['kind']): void => {
    if (!trade) return;
    const written = desk.documents.write({ kind, trade, basis: { ...basis, sticky } }).then((document) => {
      for (const warning of document.warnings) notifyFailure(warning, 'Check the document');
      saveFile(document);
    });
    during('writing', written);
  };
  useCommands([
    { label: 'Save the trade', keys: 'mod+S', disabled: !canSave, run: save },
    ...DOCUMENTS.map(({ kind, label }) => ({
      label: `${label} as PDF…`,
      disabled: !canWrite,
      run: () => write(kind),
    })),
  ]);

  return (
    <footer className="sheet-footer">
      {replaces !== undefined && (
        <p role="status" title={replaces}>
          {unchanged ? 'Saved as' : 'Unsaved changes to'} <b>{replaces}</b>
        </p>
      )}
      <Button disabled={!canSave || unchanged} onClick={save}>
        {replaces === undefined ? 'Save to book' : 'Save changes'}
      </Button>
      {replaces !== undefined && (
        <Button variant="default" disabled={!canSave} onClick={saveCopy}>
          Save as new
        </Button>
      )}
      <Menu position="top-end">
        <Menu.Target>
          <Button
            variant="default"
            ml="auto"
            disabled={!canWrite}
            loading={busy === 'writing'}
            rightSection={<IconChevronDown size={12} />}
          >
            PDF
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {DOCUMENTS.map(({ kind, label }) => (
            <Menu.Item key={kind} onClick={() => write(kind)}>
              {label}…
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </footer>
  );
}
