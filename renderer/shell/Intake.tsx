import { useWindowEvent } from '@mantine/hooks';
import { useState, type ReactElement } from 'react';
import { host } from '../desk/client.ts';
import { importFiles, useIncoming } from '../shared/files.ts';
import { notifyFailure } from '../shared/notices.ts';
import { Boundary } from './Boundary.tsx';
import { deferred } from '../shared/deferred.tsx';

const { View: ImportDialog } = deferred(
  async () => (await import('../import/ImportDialog.tsx')).ImportDialog,
);

const close = (): void => useIncoming.setState({ files: [] });
const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

function paste({ target, clipboardData }: ClipboardEvent): void {
  if (!clipboardData || (target instanceof Element && target.closest('input, textarea, [role=dialog]')))
    return;
  // A spreadsheet also puts a picture of its cells on the clipboard, so the text goes first.
  const text = clipboardData.getData('text/plain');
  if (/[\t,;]/.test(text) && text.trim().includes('\n')) {
    importFiles([{ name: 'Pasted cells', bytes: new TextEncoder().encode(text) }]);
  } else importFiles(host.readFiles(clipboardData.files));
}

/** Takes files dropped or pasted anywhere in the window, and shows the import dialog for any that arrive. */
export function Intake(): ReactElement {
  const { files, arrival } = useIncoming();
  const [dragging, setDragging] = useState(false);
  useWindowEvent('paste', paste);
  useWindowEvent('dragover', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setDragging(true);
  });
  useWindowEvent('dragleave', (event) => event.relatedTarget === null && setDragging(false));
  useWindowEvent('drop', (event) => {
    setDragging(false);
    if (!carriesFiles(event)) return;
    event.preventDefault();
    importFiles(host.readFiles(event.dataTransfer?.files ?? []));
  });
  return (
    <>
      {dragging && <div className="drop-target">Drop chains, closes, rates, futures or trades</div>}
      {files.length > 0 && (
        <Boundary key={arrival} onFailure={notifyFailure}>
          <ImportDialog files={files} onClose={close} />
        </Boundary>
      )}
    </>
  );
}
