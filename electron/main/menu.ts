import {
  app,
  dialog,
  Menu,
  shell,
  type BrowserWindow,
  type MenuItemConstructorOptions as Item,
} from 'electron';
import { SCREENS, type MenuCommand } from '#electron/desk/bridge.ts';
import { forgetFiles, recentFiles, type RecentFile } from '#electron/desk/recent.ts';
import { VERSION } from '#electron/desk/version.ts';
import type { Workspace } from '#electron/desk/workspace/workspace.ts';
import { tell } from './ipc.ts';

const SEPARATOR: Item = { type: 'separator' };
const isMac = process.platform === 'darwin';

function template(window: BrowserWindow, workspace: Workspace, recent: readonly RecentFile[]): Item[] {
  const item = (label: string, menu: MenuCommand, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => tell(window, { kind: 'menu', menu }),
  });
  const recentItems: Item[] = [
    // A lone ampersand would mark a mnemonic.
    ...recent.map(({ id, name, path }) =>
      item((path ?? name).replaceAll('&', '&&'), { command: 'open-recent', id }),
    ),
    SEPARATOR,
    { label: 'Clear list', click: () => void forgetFiles(workspace, 0).catch(() => undefined) },
  ];
  const file: Item[] = [
    item('Open…', { command: 'open' }, 'CmdOrCtrl+O'),
    { label: 'Open recent', enabled: recent.length > 0, submenu: recentItems },
    SEPARATOR,
    item('Export workspace…', { command: 'export-workspace' }),
    item('Import workspace…', { command: 'import-workspace' }),
    { label: 'Show workspace folder', click: () => shell.showItemInFolder(workspace.folder) },
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
  const view: Item[] = [
    ...SCREENS.map((screen, index) =>
      item(
        screen[0].toUpperCase() + screen.slice(1),
        { command: 'screen', screen },
        `CmdOrCtrl+${index + 1}`,
      ),
    ),
    SEPARATOR,
    item('Command palette…', { command: 'palette' }, 'CmdOrCtrl+K'),
    item('Switch theme', { command: 'toggle-theme' }, 'CmdOrCtrl+Shift+L'),
    SEPARATOR,
    ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen', 'reload'] as const).map((role) => ({ role })),
    { role: 'toggleDevTools', visible: !app.isPackaged, enabled: !app.isPackaged },
  ];
  const about = {
    message: `voldesk ${VERSION}`,
    detail: `Electron ${process.versions.electron}\nWorkspace: ${workspace.folder}`,
  };
  return [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [{ label: 'About voldesk', click: () => void dialog.showMessageBox(window, about) }],
    },
  ];
}

/** Sets the native menu, and again whenever the recent files change. */
export function keepMenu(window: BrowserWindow, workspace: Workspace): void {
  const show = (recent: readonly RecentFile[]): void => {
    if (!window.isDestroyed())
      Menu.setApplicationMenu(Menu.buildFromTemplate(template(window, workspace, recent)));
  };
  const refresh = (): void => void recentFiles(workspace).then(show, () => show([]));
  workspace.onChange(({ topic }) => topic === 'recent' && refresh());
  refresh();
}
