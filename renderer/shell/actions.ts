import { spotlight } from '@mantine/spotlight';
import { create } from 'zustand';
import type { MenuCommand } from '#electron/desk/bridge.ts';
import type { NamedBytes } from '#electron/desk/files.ts';
import { desk, host } from '../desk/client.ts';
import { importFiles, openFiles, saveFile } from '../shared/files.ts';
import { navigate } from '../shared/navigation.ts';
import { notifyFailure } from '../shared/notices.ts';
import { changeSettings } from '../shared/settings.ts';

/** The shell's own dialogs: the settings, and the workspace file that waits to be imported. */
export const useDialogs = create<{ settings?: boolean; workspaceFile?: NamedBytes }>(() => ({}));

export const openSettings = (): void => useDialogs.setState({ settings: true });

/** Does what a native menu, the top bar or the palette asks. */
export function perform(menu: MenuCommand): void {
  switch (menu.command) {
    case 'open':
      return openFiles();
    case 'open-recent':
      return importFiles(desk.recent.open({ id: menu.id }).then((file) => [file]));
    case 'screen':
      return navigate(menu.screen);
    case 'palette':
      return spotlight.toggle();
    case 'toggle-theme':
      return changeSettings({
        theme: document.documentElement.dataset.mantineColorScheme === 'dark' ? 'light' : 'dark',
      });
    case 'export-workspace':
      return saveFile(desk.workspace.export());
    case 'import-workspace':
      host
        .pickFiles({ remember: false })
        .then(([workspaceFile]) => useDialogs.setState({ workspaceFile }), notifyFailure);
  }
}

host.onMenu(perform);
