import { writeFileSync } from 'node:fs';
import { CHAIN, TRADES } from '../core/formats/files.ts';
import { type App, expect, test } from './fixtures.ts';

const open = (app: App, files: string[]) =>
  app.openFiles(files, () => app.page.getByRole('banner').getByRole('button', { name: /^Open/ }).click());

function written(app: App, name: string, text: string) {
  writeFileSync(app.file(name), text);
  return app.file(name);
}

test('a chain with an odd heading is corrected once, and pasted closes join its market', async ({
  app,
  page,
}) => {
  const dialog = page.getByRole('dialog');
  const confirm = dialog.getByRole('button', { name: 'Import', exact: true });
  const chain = written(
    app,
    'chain.csv',
    `${CHAIN.replace('Strike', 'Lvl')}2025-03-13,SPX,5000.25,2025-05-02,n/a,1,2,3,4\n`,
  );
  await open(app, [chain]);
  await expect(dialog.getByRole('alert')).toContainText('no strike column');
  await expect(confirm).toBeDisabled();
  await dialog.getByLabel('Column 5: Lvl').selectOption('Strike');
  await expect(dialog).toContainText('6 options over 2 expiries');
  await expect(dialog).toContainText('row 5: Lvl is empty');
  expect(await app.seriousFindings()).toEqual([]);
  await confirm.click();
  await expect(page.getByText('Imported 1 market.')).toBeVisible();

  await open(app, [chain]);
  await expect(dialog).toContainText('the columns that you chose last time');
  await dialog.getByRole('button', { name: 'Cancel' }).click();

  await page.evaluate(() => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'Date\tClose\n03/02/2025\t5994.57\n04/02/2025\t6037.88\n');
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  });
  await expect(confirm).toBeDisabled();
  await dialog.getByRole('button', { name: /Day first/ }).click();
  await expect(dialog).toContainText('2 closes from 2025-02-03 to 2025-02-04');
  await confirm.click();
  await expect(page.getByText('Added 1 file to SPX 2025-03-13.')).toBeVisible();
});

test('trades are saved, and what cannot be read is named and left out', async ({ app, page }) => {
  const dialog = page.getByRole('dialog');
  const trades = written(
    app,
    'trades.csv',
    `${TRADES.replace('T2', '<b>T2</b>')}T3,Variance swap,Buy,2025-03-03,soon,20,1,\n`,
  );
  await open(app, [trades, written(app, 'letter.csv', '%PDF-1.7')]);
  await expect(dialog.getByRole('alert')).toContainText('letter.csv is a PDF document');
  await dialog.getByRole('option', { name: /trades\.csv/ }).click();
  await expect(dialog.getByRole('region', { name: 'Trades', exact: true })).toContainText('<b>T2</b>');
  await expect(dialog.getByRole('list', { name: 'Trades left out' })).toContainText(
    'Maturity is not a date: "soon"',
  );
  await dialog.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByText('Added 2 trades to the book.')).toBeVisible();
});
