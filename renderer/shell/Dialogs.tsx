import { Checkbox, NativeSelect, Stack, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { Settings } from '#electron/desk/collections/settings.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { desk } from '../desk/client.ts';
import { FormDialog } from '../shared/dialogs.tsx';
import { counted } from '../shared/format.ts';
import { notify, notifyFailure } from '../shared/notices.ts';
import { useDesk } from '../shared/queries.ts';
import { useSettings } from '../shared/settings.ts';
import { useDialogs } from './actions.ts';

const close = (): void => useDialogs.setState({}, true);

const THEMES = [
  { value: 'dark', label: 'Dark' },
  { value: 'light', label: 'Light' },
  { value: 'system', label: 'As the system' },
];

function SettingsDialog(): ReactElement {
  const [firmName, setFirmName] = useState(useSettings.getState().firmName);
  const [theme, setTheme] = useState(useSettings.getState().theme);
  const { data: about } = useDesk('workspace.about', undefined);
  const save = async (): Promise<void> => {
    const change = { firmName: firmName.trim(), theme };
    await desk.settings.update(change);
    useSettings.setState(change);
  };
  return (
    <FormDialog title="Settings" action="Save" onSubmit={save} onClose={close}>
      <Stack gap="sm">
        <TextInput
          label="Firm’s name"
          description="Printed on term sheets and reports"
          data-autofocus
          maxLength={200}
          value={firmName}
          onChange={(event) => setFirmName(event.target.value)}
        />
        <NativeSelect
          label="Theme"
          data={THEMES}
          value={theme}
          onChange={(event) => setTheme(event.target.value as Settings['theme'])}
        />
        <TextInput label="Workspace folder" readOnly value={about?.folder ?? ''} />
        <span className="muted">voldesk {about?.version}</span>
      </Stack>
    </FormDialog>
  );
}

function WorkspaceImportDialog({ file }: { file: NamedBytes }): ReactElement {
  const [replace, setReplace] = useState(false);
  const run = async (): Promise<void> => {
    const { added, unchanged, conflicts } = await desk.workspace.import({ file, replace });
    notify(`Imported ${counted(added, 'document')} from ${file.name}; ${unchanged} already here.`);
    if (conflicts.length > 0) {
      notifyFailure(conflicts.slice(0, 3).join(' '), `${counted(conflicts.length, 'document')} not replaced`);
    }
  };
  return (
    <FormDialog title="Import a workspace" action="Import" onSubmit={run} onClose={close}>
      <p>The markets, trades and sessions in {file.name} join this workspace.</p>
      <Checkbox
        label="Where both hold the same document, replace mine"
        checked={replace}
        onChange={(event) => setReplace(event.target.checked)}
      />
    </FormDialog>
  );
}

export function Dialogs(): ReactElement | undefined {
  const { settings, workspaceFile } = useDialogs();
  if (settings) return <SettingsDialog />;
  return workspaceFile && <WorkspaceImportDialog file={workspaceFile} />;
}
