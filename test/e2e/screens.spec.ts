import type { Page } from '@playwright/test';
import { type App, expect, test } from './fixtures.ts';
import { button, calibrate, goTo, settled } from './screen.ts';

async function expectSound(app: App, view: string) {
  await settled(app.page);
  expect
    .soft(await app.page.locator('body').innerText(), view)
    .not.toMatch(/NaN|Infinity|undefined|could not be drawn/);
  expect.soft(await app.seriousFindings(), view).toEqual([]);
}

/** Each view once, in the two themes by turns: they share their colours, so each colour is seen in both. */
async function expectSoundTabs(app: App, screen: string) {
  await expectSound(app, screen);
  const tabs = app.page.getByRole('tablist').first().getByRole('tab');
  for (const name of (await tabs.allInnerTexts()).slice(1)) {
    await tabs.getByText(name, { exact: true }).click();
    await button(app.page, 'Switch theme').click();
    await expectSound(app, `${screen}, ${name}`);
  }
}

test('every screen is drawn, with no serious finding from axe', async ({ app, page }) => {
  test.slow();
  for (const screen of ['Market', 'Pricer', 'Book', 'History', 'Calibration']) {
    await goTo(page, screen);
    await expectSoundTabs(app, screen);
  }
  await page.getByLabel('Paths').fill('20k');
  await page.getByLabel('To day').first().fill('80');
  await page.getByLabel('To day').last().fill('50');
  await calibrate(page, 'Joint');
  await expectSoundTabs(app, 'A joint session');
});

async function command(page: Page, words: string) {
  await button(page, 'Commands').click();
  await page.getByRole('textbox', { name: 'Command' }).fill(words);
  await page.keyboard.press('Enter');
}

test('the palette reaches views, markets and settings, which are kept', async ({ app, page }) => {
  await settled(page);
  await command(page, 'term structure');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Term structure');
  await command(page, 'use the market Demo 2025-03-03');

  await button(page, 'Commands').click();
  await expectSound(app, 'The palette');
  await page.keyboard.press('Escape');

  await command(page, 'settings');
  await expectSound(app, 'The settings');
  await page.getByLabel('Firm’s name').fill('Example Capital');
  await page.getByLabel('Theme', { exact: true }).selectOption('light');
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();

  const again = await app.restart();
  await expect(again.getByRole('tab', { selected: true })).toHaveText('Term structure');
  await expect(again.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'light');
  await expect(again.getByRole('combobox', { name: 'Market', exact: true })).toHaveAttribute(
    'title',
    /2025-03-03/,
  );
  await again.keyboard.press('ControlOrMeta+,');
  await expect(again.getByLabel('Firm’s name')).toHaveValue('Example Capital');
});
