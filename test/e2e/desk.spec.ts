import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, voldesk } from './fixtures.ts';
import { callBridge, electronBinary, electronFlags } from './hosts.ts';
import { button, goTo, settled } from './screen.ts';

test(
  'a damaged document and a save that fails are reported, and the rest goes on',
  { tag: '@browser' },
  async ({ app, page }) => {
    const folder = path.join(app.workspace, 'markets');
    await expect(page.getByRole('banner')).toContainText(/synthetic/i);
    await app.stop('kill');
    const older = readdirSync(folder).find((name) => name.startsWith('demo-2025-03-03'))!;
    writeFileSync(path.join(folder, older), '{"format": "voldesk/mar');
    await app.start();
    page = app.page;
    await expect(page.getByRole('alert', { name: 'Documents that could not be opened' })).toContainText(
      'is set aside as',
    );

    await goTo(page, 'Pricer');
    const strike = page.getByRole('textbox', { name: /^Strike/ });
    await strike.fill('21.75');
    // A file where the folder should be stops even root from saving.
    const trades = path.join(app.workspace, 'trades');
    renameSync(trades, `${trades}-away`);
    writeFileSync(trades, '');
    await button(page, 'Save to book').click();
    await expect(page.getByText(/Nothing can be saved in/)).toBeVisible();
    await expect(strike).toHaveValue('21.75');
    rmSync(trades);
    await button(page, 'Save to book').click();
    const saved = () =>
      readdirSync(app.workspace).includes('trades') &&
      readdirSync(trades)
        .filter((name) => name.endsWith('.json'))
        .map((name) => readFileSync(path.join(trades, name), 'utf8'))
        .join();
    await expect.poll(saved).toContain('"strike": 21.75');
  },
);

test(
  'the window: its menus, its place, and a second instance',
  { tag: '@electron' },
  async ({ app, page }) => {
    const windows = () =>
      app.electron!.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().map((window) => window.getBounds()),
      );
    await settled(page);

    await test.step('a file opens from the menu, then from the recent list', async () => {
      const file = app.demoFile('vix-closes.csv');
      await app.openFiles([file]);
      await button(page.getByRole('dialog'), 'Cancel').click();
      await expect(page.getByRole('dialog')).toHaveCount(0);
      await expect(() => app.menu(file)).toPass();
      await expect(page.getByRole('dialog')).toContainText('vix-closes.csv');
      await button(page.getByRole('dialog'), 'Cancel').click();
    });

    await test.step('the workspace exports as a file that the command imports', async () => {
      const file = await app.savedFile(() => app.menu('Export workspace…'));
      const { json } = voldesk(['workspace', 'import', file, '--workspace', app.workspace, '--json']);
      expect(json).toMatchObject({ added: 0, conflicts: [] });
      expect(json.unchanged).toBeGreaterThan(2);
    });

    await test.step('a second instance hands over to the first', async () => {
      const told = app.electron!.evaluate(
        (electron) => new Promise((resolve) => electron.app.once('second-instance', () => resolve(true))),
      );
      await windows();
      expect(
        spawnSync(electronBinary(), ['.', ...electronFlags(app.folder)], { stdio: 'ignore', timeout: 60_000 })
          .status,
      ).toBe(0);
      expect(await told).toBe(true);
      expect(await windows()).toHaveLength(1);
    });

    await test.step('the place and the screen are remembered', async () => {
      const place = { x: 40, y: 50, width: 1100, height: 700 };
      await app.menu('Calibration');
      await expect
        .poll(() => callBridge(page, 'state.get', { key: 'layout' }))
        .toMatchObject({ output: { screen: 'calibration' } });
      await app.electron!.evaluate(
        ({ BrowserWindow }, bounds) => BrowserWindow.getAllWindows()[0].setBounds(bounds),
        place,
      );
      await expect.poll(windows).toEqual([place]);
      page = await app.restart();
      expect(await windows()).toEqual([place]);
      await expect(button(page, 'Calibrate')).toBeVisible();
    });
  },
);
