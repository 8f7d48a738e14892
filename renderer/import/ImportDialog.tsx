import { Modal } from '@mantine/core';
import type { ReactElement } from 'react';
import type { NamedBytes } from '#electron/desk/files.ts';

export function ImportDialog({ files, onClose }: { files: NamedBytes[]; onClose: () => void }): ReactElement {
  return <Modal opened title={`${files[0].name} cannot be imported yet`} onClose={onClose} />;
}
