import type { Locator, Page } from '@playwright/test';
import { expect } from './fixtures.ts';

export const goTo = (page: Page, screen: string) =>
  page.getByRole('navigation').getByRole('button', { name: screen }).click();
export const openTab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true }).click();
export const button = (page: Page | Locator, name: string) => page.getByRole('button', { name, exact: true });
export const choose = (page: Page, group: string, label: string) =>
  page.getByRole('radiogroup', { name: group }).getByText(label, { exact: true }).click();

/** A headline number, or a grid. */
export const group = (page: Page, name: string) => page.getByRole('group', { name, exact: true });
export const figure = (page: Page, label: string) => group(page, label).locator('.figure-value');
export const chart = (page: Page, name: string) => page.getByRole('figure', { name, exact: true });

/** Waits until every answer has come, and every chart and grid is drawn. */
export async function settled(page: Page) {
  await expect(page.locator('main > *').first()).toBeVisible();
  await expect(
    page.locator(
      '.state-loading, [aria-busy=true], .chart-plot:empty, .data-grid:not(:has(.ag-header-cell))',
    ),
  ).toHaveCount(0);
}

/** Runs a calibration with the default settings, and waits for its session. */
export async function calibrate(page: Page, model: string) {
  const sessions = page.getByRole('listbox', { name: 'Saved sessions' }).getByRole('option');
  await choose(page, 'Model to calibrate', model);
  const before = await sessions.count();
  await button(page, 'Calibrate').click();
  await expect(sessions).toHaveCount(before + 1, { timeout: 100_000 });
  await expect(sessions.first()).toHaveAttribute('aria-selected', 'true');
}
