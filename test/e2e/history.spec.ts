import type { Page } from '@playwright/test';
import readWorkbook from 'read-excel-file/node';
import { fixed, signed } from '#core/figures.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { type App, expect, test, voldesk } from './fixtures.ts';
import { button, chart, choose, figure, goTo, group, openTab, settled } from './screen.ts';

const box = (page: Page, label: string) => page.getByRole('textbox', { name: label, exact: true });
const picker = (page: Page, label: string) => page.getByRole('combobox', { name: label, exact: true });
const history = (...args: string[]) => voldesk(['history', ...args, '--json']).json;

async function importEveryDay(app: App, files: string[]) {
  await app.openFiles(files);
  const dialog = app.page.getByRole('dialog');
  await dialog.getByLabel(/A market for each of the/).check();
  await button(dialog, 'Import').click();
  await expect(dialog).toBeHidden();
  await goTo(app.page, 'History');
}

test('the studies of the demo agree with the command, and say what is wrong with a setting', async ({
  app,
  page,
}) => {
  const closes = ['--market', app.demoFile('spx-closes.csv'), app.demoFile('vix-closes.csv')];
  await goTo(page, 'History');
  await box(page, 'Window').fill('1');
  await expect(page.getByRole('alert')).toHaveText('“Window” must be a number from 2 to 2520.');
  await box(page, 'Window').fill('63');
  await box(page, 'From').fill('2031');
  await expect(page.getByRole('alert')).toContainText('they run from 2019-01-02 to 2025-03-04');
  await box(page, 'From').fill('2y');
  const realised = history('realised', ...closes, '--window', '63', '--from', '2023-03-04');
  await expect(figure(page, 'Mean premium')).toHaveText(signed(realised.premium.mean));
  await expect(figure(page, 'Realised')).toHaveText(fixed(realised.days.at(-1).realised));
  await settled(page);
  await chart(page, 'Realised against implied').hover();
  await expect(page.locator('.reading')).toContainText(/202\d-\d\d-\d\d.*Realised, 63 days.*VIX/);

  await openTab(page, 'Cone');
  await group(page, 'Volatility cone (synthetic)').hover();
  const saved = await app.savedFile(() =>
    button(page, 'Save Volatility cone (synthetic) as a workbook…').click(),
  );
  const [{ data: rows }] = await readWorkbook(saved);
  const cone = history('cone', ...closes, '--from', '2023-03-04');
  expect(rows.slice(1).map((row) => row[5])).toEqual(
    cone.windows.map(({ median }: { median: number }) => expect.closeTo(median, 9)),
  );

  await openTab(page, 'Rolled term sheet');
  const notes = page.getByRole('note', { name: 'How the rolls are made' });
  await expect(notes).toContainText('struck at the VIX close of its first day');
  await picker(page, 'Term sheet').selectOption('Up-variance');
  await expect(notes).toContainText("lower 95.0% of each roll's first close");
  await picker(page, 'Term sheet').selectOption('Saved: CORRIDOR-JUN25');
  await picker(page, 'Start').selectOption('each month');
  await choose(page, 'Strike of each roll', 'The sheet’s strike');
  const rolling = ['--trade', 'CORRIDOR-JUN25', '--every', 'month', '--from', '2023-03-04'];
  const [rolled] = history('roll', app.demoFile('trades.json'), ...closes, ...rolling).results;
  await expect(figure(page, 'Total')).toHaveText(signed(rolled.total, 0));
  await expect(notes).toContainText('Every roll is struck at 15');
  await expect(page.getByRole('note', { name: 'Warnings' })).toContainText('The rolls overlap');
});

test('a long simulation shows its progress, and can be cancelled', async ({ app, page }) => {
  await goTo(page, 'History');
  await openTab(page, 'Simulated hedges');
  await box(page, 'Paths').fill('100k');

  await expect(page.getByRole('progressbar')).toHaveAttribute('aria-valuenow', /^[1-9]/);
  expect(await app.seriousFindings()).toEqual([]);
  await button(page, 'Cancel').click();
  await expect(button(page, 'Run again')).toBeVisible();

  await box(page, 'Paths').fill('512');
  await choose(page, 'Hedge to simulate', 'Timer call');
  await picker(page, 'Rebalanced').selectOption('every 5 days');
  const { hedges } = history('simulate', 'timer-option', '--paths', '512');
  await expect(figure(page, 'Standard deviation')).toHaveText(fixed(hedges[2].stdDev, 3));
  await expect(page.getByRole('main')).toContainText('Synthetic data');
});

test('a file of daily chains is imported and hedged', async ({ app, page }) => {
  const files = hasShared
    ? [sharedPath('data/chains/long-spxw-2018-daily.csv')]
    : [app.demoFile('history/spx-daily.csv')];
  await importEveryDay(app, files);
  if (hasShared) await expect(page.getByRole('alert')).toContainText('no history of SPX');
  await openTab(page, 'Strip hedge');
  const whole = history('hedge', '--market', ...files);
  await expect(figure(page, 'Error')).toHaveText(signed(whole.final.error, 0));
  await expect(figure(page, 'Cubic term')).toHaveText(signed(whole.final.cubic, 0));

  await box(page, 'Lowest strike').fill('98%');
  await picker(page, 'Start').selectOption({ index: 1 });
  const narrow = history('hedge', '--market', ...files, '--lowest', '98', '--start', whole.days[1].date);
  await expect(figure(page, 'Missing strikes')).toHaveText(signed(narrow.final.missingStrikes, 0));
  await choose(page, 'Table', 'By option');
  await settled(page);
  expect(await app.seriousFindings()).toEqual([]);
});
