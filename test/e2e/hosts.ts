import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { _electron, chromium, expect, type ElectronApplication, type Page } from '@playwright/test';
import type { Bridge } from '#electron/desk/bridge.ts';
import { findChromium } from '../../scripts/browser.mjs';
import { startServer } from '../support/command.ts';

type Trigger = () => Promise<unknown>;

/** One run of the desk, in either of its hosts. */
export interface Host {
  page: Page;
  electron?: ElectronApplication;
  pickFiles(files: string[], trigger: Trigger): Promise<void>;
  saveTo(file: string, trigger: Trigger): Promise<void>;
  stop(how: 'quit' | 'kill'): Promise<void>;
}

export async function inBrowser(folder: string): Promise<Host> {
  const server = await startServer(path.join(folder, 'workspace'));
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu'] });
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
  const page = await context.newPage();
  await page.goto(server.url, { waitUntil: 'commit' });
  return {
    page,
    async pickFiles(files, trigger) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger()]);
      await chooser.setFiles(files);
    },
    async saveTo(file, trigger) {
      const [download] = await Promise.all([page.waitForEvent('download'), trigger()]);
      await download.saveAs(file);
    },
    async stop(how) {
      if (how === 'kill') await server.stop('SIGKILL');
      await browser.close();
      await server.stop();
    },
  };
}

/** Calls the desk through the preload bridge, as the page does, and returns the outcome. */
export const callBridge = (page: Page, name: string, input?: unknown) =>
  page
    .evaluate(([route, given]) => (window as unknown as { voldesk: Bridge }).voldesk.call(-1, route, given), [
      name,
      input,
    ] as const)
    .then((outcome) => (typeof outcome === 'string' ? JSON.parse(outcome) : outcome));

export const electronBinary = () => path.join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? '', 'electron');

/** Chromium will not start its sandbox as root. */
export const electronFlags = (folder: string) => [
  `--user-data-dir=${folder}`,
  `--log-net-log=${path.join(folder, 'network.json')}`,
  '--disable-gpu',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export async function inElectron(folder: string): Promise<Host> {
  const electron = await _electron.launch({
    executablePath: electronBinary(),
    args: [path.resolve('.'), ...electronFlags(folder)],
    env: { ...(process.env as Record<string, string>), VOLDESK_WORKSPACE: path.join(folder, 'workspace') },
  });
  const page = await electron.firstWindow();
  const child = electron.process();
  const exited = once(child, 'exit');
  return {
    page,
    electron,
    // Native dialogs cannot be driven, so these stand in for the user's choice.
    async pickFiles(files, trigger) {
      await electron.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      }, files);
      await trigger();
    },
    async saveTo(file, trigger) {
      await electron.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, file);
      await trigger();
      await expect.poll(() => existsSync(file)).toBe(true);
    },
    async stop(how) {
      if (how === 'kill') process.kill(-child.pid!, 'SIGKILL');
      else await electron.close();
      await exited;
    },
  };
}
