import { readFileSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import readXlsxFile from 'read-excel-file/node';
import { type App, expect, test, voldesk } from './fixtures.ts';
import { button, choose, figure, goTo, group, openTab, settled } from './screen.ts';

const row = (page: Page, grid: string, text: string) =>
  group(page, grid).getByRole('row').filter({ hasText: text });
const cell = (page: Page, grid: string, text: string, column: string) =>
  row(page, grid, text).locator(`[col-id="${column}"]`);
const whole = (value: number) => Math.round(value).toLocaleString('en-US');
const signed = (value: number) => `${value > 0 ? '+' : ''}${whole(value)}`;

async function command(page: Page, words: string) {
  await button(page, 'Commands').click();
  await page.getByRole('textbox', { name: 'Command' }).fill(words);
  await page.keyboard.press('Enter');
}

async function importJson(app: App, contents: object) {
  writeFileSync(app.file('more.json'), JSON.stringify(contents));
  await app.openFiles([app.file('more.json')], () => button(app.page, 'Import trades…').click());
  await button(app.page.getByRole('dialog'), 'Import').click();
  await expect(app.page.getByRole('dialog')).toBeHidden();
}

test("the demo book shows the command's figures in every view", async ({ app, page }) => {
  const files = (...names: string[]) =>
    [...names, 'spx-closes', 'vix-closes', 'rates'].map((name) => app.demoFile(`${name}.csv`));
  const { json } = voldesk([
    'risk',
    app.demoFile('trades.json'),
    '--json',
    '--market',
    ...files('spx', 'vix'),
    '--previous',
    ...files('spx-previous', 'vix-previous'),
  ]);
  await goTo(page, 'Book');
  await expect(cell(page, 'Blotter', 'Total USD', 'Present value')).toHaveText(
    whole(json.totals[0].presentValue),
  );

  await command(page, 'Book: Risk');
  await expect(figure(page, 'Vega')).toHaveText(whole(json.totals[0].vega));
  await expect(cell(page, 'Vega by tenor', '6m', 'Vega (a vol point)')).toHaveText(
    whole(json.exposures[0].vegaByExpiry[4].vega),
  );
  await expect(figure(page, 'Delta')).toHaveText(json.totals[0].delta.toFixed(1));
  await choose(page, 'What keeps its volatility when spot moves', 'Sticky delta');
  await expect(figure(page, 'Delta')).not.toHaveText(json.totals[0].delta.toFixed(1));
  await command(page, 'sticky strike');

  await openTab(page, 'Scenarios');
  await expect(group(page, 'Spot by volatility')).toContainText(signed(json.scenarios[0].grid.changes[0][0]));
  const replay = page.getByLabel('Replay a day');
  await replay.fill('March');
  await replay.press('Enter');
  await expect(page.getByRole('alert')).toHaveText('Type a date as YYYY-MM-DD.');
  await replay.fill('2025-03-04');
  await replay.press('Enter');
  await expect(cell(page, 'Replays', '2025-03-04', 'Spot (%)')).toHaveText('-0.84');

  await openTab(page, 'Change explained');
  await expect(figure(page, 'Change')).toHaveText(signed(json.change.totals[0].change));
  await expect(cell(page, 'Change by trade', 'VAR-JUN25', 'Realised variance')).toHaveText(
    signed(json.change.rows[0].realised),
  );
  await command(page, 'use the market Demo 2025-03-03');
  await expect(page.getByText('No earlier market')).toBeVisible();

  await importJson(app, { date: '2025-03-03', time: '17:00', underlying: 'SPX', spot: 5000, flatVol: 20 });
  await expect(page.getByRole('main', { name: 'Market' })).toBeVisible();
  await command(page, 'use the market Demo 2025-03-03');
  await goTo(page, 'Book');
  await expect(page.getByRole('main').getByRole('alert')).toContainText('Choose an earlier one');
});

test('trades are imported, flagged, exported as typed, copied, deleted and brought back', async ({
  app,
  page,
}) => {
  await goTo(page, 'Book');
  const total = cell(page, 'Blotter', 'Total USD', 'Present value');
  const before = await total.innerText();
  const put = {
    product: 'european-option',
    type: 'put',
    strike: 5000,
    maturity: '2025-03-07',
    quantity: 100,
  };
  await importJson(app, [
    { ...put, id: '=1+1', currency: 'EUR' },
    { ...put, id: '<b>odd</b>', underlying: 'RUT' },
  ]);
  await expect(cell(page, 'Blotter', '=1+1', 'Due')).toHaveText('Expiry 7 Mar, Payment 7 Mar');
  await expect(row(page, 'Blotter', '<b>odd</b>')).toContainText('Left out. There are no RUT options');
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('12 trades, 1 left out');
  await expect(total).toHaveText(before);
  const value = await cell(page, 'Blotter', '=1+1', 'Present value').innerText();
  await expect(cell(page, 'Blotter', 'Total EUR', 'Present value')).toHaveText(value);
  await settled(page);
  expect(await app.seriousFindings()).toEqual([]);

  const [{ data }] = await readXlsxFile(await app.savedFile(() => command(page, 'blotter as a workbook')));
  const exported = data.find(([id]) => id === '=1+1')!;
  expect(whole(exported[data[0].indexOf('Present value')] as number)).toBe(value);
  const csv = readFileSync(await app.savedFile(() => command(page, 'blotter as CSV')), 'utf8');
  expect(csv).toContain(`"'=1+1",european-option,EUR`);

  await cell(page, 'Groups', 'Gamma swap', 'Group').click();
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('1 trade');
  await button(page, 'Show all groups').click();

  await cell(page, 'Blotter', 'VAR-JUN25', 'Trade').click();
  await button(page, 'Duplicate the selected trades').click();
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('13 trades');
  await cell(page, 'Blotter', 'VAR-JUN25', 'Trade').first().click();
  await page.keyboard.press('Delete');
  await expect(total).toHaveText(before);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('13 trades');

  await cell(page, 'Blotter', 'VOL-SEP25', 'Trade').dblclick();
  await expect(page.getByRole('main', { name: 'Pricer' })).toContainText('VOL-SEP25');

  await goTo(page, 'Book');
  await cell(page, 'Blotter', 'VOL-SEP25', 'Trade').click();
  await page.keyboard.press('ControlOrMeta+A');
  await button(page, 'Delete the selected trades').click();
  await expect(page.getByText('The book is empty')).toBeVisible();
  await button(page, 'Undo the deletion').click();
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('13 trades');
});

test('long work shows its progress, and can be cancelled', async ({ app, page }) => {
  await goTo(page, 'Book');
  const terms = {
    product: 'variance-option',
    type: 'call',
    start: '2025-03-04',
    strike: 20,
    vegaNotional: 1000,
  };
  const maturity = (i: number) => new Date(Date.UTC(2025, 4, i)).toISOString().slice(0, 10);
  await importJson(
    app,
    Array.from({ length: 150 }, (_, i) => ({ ...terms, id: `T${i}`, maturity: maturity(i) })),
  );
  await expect(row(page, 'Blotter', 'Total USD')).toContainText('162 trades');
  await openTab(page, 'Scenarios');
  await expect(page.getByRole('progressbar', { name: 'Running the scenarios' })).toBeVisible();
  await button(page, 'Cancel').click();
  await expect(page.getByText('Running the scenarios was cancelled')).toBeVisible();
  await expect(button(page, 'Start again')).toBeVisible();
});
