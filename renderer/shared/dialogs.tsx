import { Button, Group, Modal, TextInput } from '@mantine/core';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Tool } from './controls.tsx';
import { messageOf } from './notices.ts';

interface FormDialogProps {
  title: string;
  /** The label of the button that does it. */
  action: string;
  danger?: boolean;
  size?: string;
  /** The dialog closes when this succeeds. If it fails, the dialog says why and keeps what was typed. */
  onSubmit: () => unknown;
  onClose: () => void;
  children: ReactNode;
}

/** A question or a short form, open for as long as it is rendered. */
export function FormDialog(props: FormDialogProps): ReactElement {
  const { title, action, danger, size, onSubmit, onClose, children } = props;
  const [failure, setFailure] = useState<string>();
  const [busy, setBusy] = useState(false);
  const submit = async (): Promise<void> => {
    setBusy(true);
    try {
      await onSubmit();
      onClose();
    } catch (error) {
      setFailure(messageOf(error));
      setBusy(false);
    }
  };
  return (
    <Modal opened title={title} size={size} onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void submit();
        }}
      >
        {children}
        {failure && (
          <p className="bad" role="alert">
            {failure}
          </p>
        )}
        <Group justify="end" gap="xs" mt="md">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" color={danger ? 'red' : undefined} loading={busy}>
            {action}
          </Button>
        </Group>
      </form>
    </Modal>
  );
}

interface RenameDialogProps {
  noun: string;
  name: string;
  onRename: (name: string) => Promise<unknown>;
  onClose: () => void;
}

export function RenameDialog({ noun, name, onRename, onClose }: RenameDialogProps): ReactElement {
  const [typed, setTyped] = useState(name);
  return (
    <FormDialog
      title={`Rename ${noun}`}
      action="Rename"
      onSubmit={() => onRename(typed.trim() || name)}
      onClose={onClose}
    >
      <TextInput
        label="Name"
        data-autofocus
        maxLength={200}
        value={typed}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setTyped(event.target.value)}
      />
    </FormDialog>
  );
}

interface StoredDocument extends Omit<RenameDialogProps, 'onClose'> {
  /** What deleting it means. */
  consequence: string;
  onDelete: () => Promise<unknown>;
}

/** Renaming and deleting something saved. The caller shows the tools, and renders the dialog. */
export function useDocumentTools(stored: StoredDocument): { tools: Tool[]; dialog: ReactNode } {
  const { noun, name, consequence, onDelete } = stored;
  const [open, setOpen] = useState<'rename' | 'delete'>();
  const close = (): void => setOpen(undefined);
  const dialogs = {
    rename: <RenameDialog {...stored} onClose={close} />,
    delete: (
      <FormDialog title={`Delete ${noun}`} action="Delete" danger onSubmit={onDelete} onClose={close}>
        <p>
          Delete <b>{name}</b>? {consequence}
        </p>
      </FormDialog>
    ),
  };
  return {
    tools: [
      { label: `Rename the ${noun}…`, Icon: IconPencil, run: () => setOpen('rename') },
      { label: `Delete the ${noun}…`, Icon: IconTrash, run: () => setOpen('delete') },
    ],
    dialog: open && dialogs[open],
  };
}
