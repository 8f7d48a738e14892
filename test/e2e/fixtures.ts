import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { voldesk } from '../support/command.ts';
import { inBrowser, inElectron, type Host } from './hosts.ts';

export { expect, voldesk };

/** The desk on a fresh workspace, as its first start leaves it. */
export class App {
  readonly folder = mkdtempSync(path.join(tmpdir(), 'voldesk-e2e-'));
  readonly workspace = path.join(this.folder, 'workspace');
  /** Uncaught errors, a grid's missing modules, and breaches of the content security policy. Any fails the test. */
  readonly faults: string[] = [];
  private readonly launch: (folder: string) => Promise<Host>;
  private host!: Host;
  private saves = 0;

  constructor(launch: (folder: string) => Promise<Host>) {
    this.launch = launch;
  }

  /** Another page after each restart. */
  get page() {
    return this.host.page;
  }

  get electron() {
    return this.host.electron;
  }

  async start() {
    this.host = await this.launch(this.folder);
    this.page.setDefaultTimeout(30_000);
    this.page.on('pageerror', (error) => this.faults.push(error.message));
    this.page.on(
      'console',
      (line) => /Content Security Policy|AG Grid: error/.test(line.text()) && this.faults.push(line.text()),
    );
    await this.page.setViewportSize({ width: 1366, height: 768 });
  }

  stop(how: 'quit' | 'kill' = 'quit') {
    return this.host.stop(how);
  }

  async restart(how: 'quit' | 'kill' = 'quit') {
    await this.stop(how);
    await this.start();
    return this.page;
  }

  /** A path in the test's own folder. */
  file(name: string) {
    return path.join(this.folder, name);
  }

  /** One of the files that `voldesk demo` writes. */
  demoFile(name: string) {
    if (!existsSync(this.file('demo'))) expect(voldesk(['demo', this.file('demo')]).stderr).toBe('');
    return this.file(path.join('demo', name));
  }

  /** Answers the open dialog that the trigger raises: by default File > Open, or its button in a browser. */
  openFiles(files: string[], trigger?: () => Promise<unknown>) {
    const open = () =>
      this.electron
        ? this.menu('Open…')
        : this.page.getByRole('banner').getByRole('button', { name: 'Open…' }).click();
    return this.host.pickFiles(
      files.map((file) => path.resolve(file)),
      trigger ?? open,
    );
  }

  /** Answers the save dialog that the trigger raises, and returns the path of the saved file. */
  async savedFile(trigger: () => Promise<unknown>) {
    const file = this.file(`saved-${(this.saves += 1)}`);
    await this.host.saveTo(file, trigger);
    return file;
  }

  /** Clicks an item of the native menu, once the page is there to hear it. */
  async menu(label: string) {
    await this.page.getByRole('button').first().waitFor();
    await this.electron!.evaluate(({ Menu }, wanted) => {
      const all = (menu?: Electron.Menu | null): Electron.MenuItem[] =>
        menu?.items.flatMap((item) => [item, ...all(item.submenu)]) ?? [];
      all(Menu.getApplicationMenu())
        .find((item) => item.label === wanted)!
        .click();
    }, label);
  }

  /** What axe finds serious or critical on the screen as it stands. */
  async seriousFindings() {
    // Axe's default mode opens a second window, which Electron refuses.
    const { violations } = await new AxeBuilder({ page: this.page })
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) =>
        nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
      );
  }
}

export const test = base.extend<{ app: App }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  app: async ({}, provide, { project }) => {
    const app = new App(project.name === 'electron' ? inElectron : inBrowser);
    await app.start();
    await provide(app);
    await app.stop();
    rmSync(app.folder, { recursive: true, force: true });
    expect(app.faults).toEqual([]);
  },
  page: ({ app }, provide) => provide(app.page),
});
