import path from 'node:path';
import { app, dialog, Menu, type BrowserWindow } from 'electron';
import { openDesk } from '#electron/desk/open.ts';
import { connect } from './ipc.ts';
import { keepMenu } from './menu.ts';
import { confineSession, confineWindows, PAGE_URL } from './security.ts';
import { createWindow } from './window.ts';

async function offerReload(window: BrowserWindow): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: 'The window stopped unexpectedly. Everything that was saved is safe.',
    buttons: ['Reload', 'Quit'],
  });
  if (response === 0) window.reload();
  else app.quit();
}

async function start(): Promise<void> {
  confineWindows();
  // Electron would first build a menu of its own.
  Menu.setApplicationMenu(null);
  // The first worker starts while Electron does.
  const folder = process.env.VOLDESK_WORKSPACE || path.join(app.getPath('userData'), 'workspace');
  const desk = openDesk(path.resolve(folder), Number(process.env.VOLDESK_THREADS) || undefined);
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void desk.close().finally(() => app.exit());
  });

  await app.whenReady();
  confineSession();
  const window = await createWindow(desk.workspace);
  connect(window, desk);
  keepMenu(window, desk.workspace);
  app.on('second-instance', () => {
    if (window.isMinimized()) window.restore();
    window.focus();
  });
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') void offerReload(window);
  });
  void window.loadURL(PAGE_URL).catch(() => undefined);
}

if (app.requestSingleInstanceLock()) {
  start().catch((error: Error) => {
    dialog.showErrorBox('voldesk cannot start', error.message);
    app.exit(1);
  });
} else {
  app.quit();
}
