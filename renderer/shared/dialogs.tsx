import { Button, Group, Modal, TextInput } from '@mantine/core';
import { useState, type ReactElement, type ReactNode } from 'react';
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
