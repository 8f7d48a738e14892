import { readFileSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, test, voldesk } from './fixtures.ts';
import { button, chart, choose, figure, group, openTab, settled } from './screen.ts';

const row = (page: Page, strike: string) =>
  group(page, 'Quotes')
    .getByRole('row')
    .filter({ has: page.locator('[col-id=Strike]', { hasText: new RegExp(`^${strike}$`) }) });
const cell = (page: Page, strike: string, column: string) =>
  row(page, strike).locator(`[col-id="${column}"]`);
const expiry = (page: Page, name: string) =>
  page.getByRole('listbox', { name: 'Expiries' }).getByRole('option', { name });

async function type(page: Page, strike: string, column: string, text: string) {
  await cell(page, strike, column).dblclick();
  await cell(page, strike, column).getByRole('textbox').fill(text);
  await page.keyboard.press('Enter');
}

test('quotes are edited, excluded and brought back, and the fit follows', async ({ app, page }) => {
  await expiry(page, '4 Apr 25').click();
  await expect(figure(page, 'SPX expiry')).toHaveText('4 Apr 25 PM');
  await expect(cell(page, '5,000', 'Status')).toHaveText('Put fitted');
  const fitted = figure(page, 'Fit inside the spread');
  const [count, bid, fit] = await Promise.all(
    [fitted, cell(page, '5,000', 'put.bid'), cell(page, '5,000', 'put.fit')].map((one) => one.innerText()),
  );

  await test.step('a bid raised above the fit lifts it', async () => {
    const raised = (Number(fit) + 0.15).toFixed(2);
    await type(page, '5,000', 'put.bid', raised);
    await expect(cell(page, '5,000', 'put.bid')).toHaveText(raised);
    expect(Number(await cell(page, '5,000', 'put.fit').innerText())).toBeGreaterThan(Number(fit));
    await page.keyboard.press('ControlOrMeta+z');
    await expect(cell(page, '5,000', 'put.bid')).toHaveText(bid);
    await expect(cell(page, '5,000', 'put.fit')).toHaveText(fit);
  });

  await test.step('bad input is refused, or set aside with its reason', async () => {
    await type(page, '5,000', 'put.bid', '87,5');
    await expect(page.getByText('The bid must be a number such as 12.5, not "87,5".')).toBeVisible();
    await button(page, 'Dismiss').click();
    await type(page, '5,000', 'put.bid', '200');
    await expect(cell(page, '5,000', 'Status')).toContainText('Put: crossed');
    await button(page, 'Restore 1 edited quote').click();
    await expect(fitted).toHaveText(count);
  });

  await test.step('Delete excludes the quote under the cursor', async () => {
    await cell(page, '4,990', 'put.ask').click();
    await page.keyboard.press('Delete');
    await expect(cell(page, '4,990', 'Status')).toContainText('Put: excluded by you');
    await button(page, 'Undo the edit').click();
    await expect(cell(page, '4,990', 'Status')).toHaveText('Put fitted');
    await button(page, 'Redo the edit').click();
    await expect(cell(page, '4,990', 'put.use')).toHaveText('no');
  });

  await test.step('the edit, the expiry and the sorting survive a restart', async () => {
    const header = (window: Page) => group(window, 'Quotes').getByRole('columnheader', { name: 'Strike' });
    await header(page).click();
    await expect(header(page)).toHaveAttribute('aria-sort', 'ascending');
    await header(page).click();
    await expect(header(page)).toHaveAttribute('aria-sort', 'descending');
    const saved = await app.savedFile(() => button(page, 'Save Quotes as a workbook…').click());
    expect(readFileSync(saved).subarray(0, 2).toString()).toBe('PK');
    const again = await app.restart();
    expect(readFileSync(app.file('workspace/.cache/answers.txt'), 'utf8')).toContain('xcluded by you');
    await expect(cell(again, '4,990', 'Status')).toContainText('excluded by you');
    await expect(header(again)).toHaveAttribute('aria-sort', 'descending');
  });
});

test('a chart reads its quotes by mouse and key, finds them in the grid, and zooms', async ({ page }) => {
  const smile = chart(page, 'Smile against bid and ask');
  const [area, reading] = [smile.getByRole('application'), smile.getByRole('status')];
  const centreOf = async (label: string) => {
    const { x, width } = (await smile.locator('svg').getByText(label, { exact: true }).boundingBox())!;
    return x + width / 2;
  };
  await settled(page);
  const height = (await area.boundingBox())!.y + 40;
  const [from, to] = [await centreOf('4,600'), await centreOf('5,200')];

  await page.mouse.click(from, height);
  const [bid, ask] = await Promise.all(
    ['put.bidVol', 'put.askVol'].map((id) => cell(page, '4,600', id).innerText()),
  );
  await expect(reading).toContainText(`Strike4,600Bid and ask${bid} / ${ask}`);
  await expect(group(page, 'Quotes').getByRole('row', { selected: true })).toContainText('4,600');

  await page.keyboard.press('Home');
  await expect(reading).toContainText('Strike3,650');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('Enter');
  await expect(group(page, 'Quotes').getByRole('row', { selected: true })).toContainText('3,700');

  await page.mouse.down();
  await page.mouse.move(to, height);
  await page.mouse.up();
  await area.press('End');
  await expect(reading).toContainText('Strike5,200');
  await expect(smile).not.toContainText('4,000');
  await choose(page, 'Horizontal axis', '% of forward');
  await area.press('Home');
  await expect(reading).toContainText('72.86');
  await choose(page, 'Horizontal axis', 'Strike');
  await button(smile, 'Reset zoom').click();
  await expect(smile).toContainText('4,000');
});

test('the views agree with the command, and snapshots are marked, overlaid and removed', async ({
  app,
  page,
}) => {
  await test.step('the VIX, by tenor', async () => {
    const markets = ['spx.csv', 'rates.csv'].flatMap((name) => ['--market', app.demoFile(name)]);
    await openTab(page, 'VIX index');
    await expect(figure(page, '30-day index of SPX')).toHaveText(
      voldesk(['vix', ...markets, '--json']).json.index.toFixed(2),
    );
    await choose(page, 'Tenor', '3 months');
    await expect(figure(page, '93-day index of SPX')).toBeVisible();
  });

  await test.step('the volatility swap lies below the variance swap, and each future between its bounds', async () => {
    const column = async (grid: string, id: string) => {
      const cells = group(page, grid).locator(`[role=gridcell][col-id="${id}"]`);
      await expect(cells.last()).toHaveText(/\d/);
      return (await cells.allInnerTexts()).map(Number);
    };
    await openTab(page, 'Term structure');
    expect(Math.min(...(await column('Term structure by expiry', 'Convexity (points)')))).toBeGreaterThan(0);
    await openTab(page, 'VIX futures');
    const [lower, futures] = [
      await column('VIX futures', 'Lower bound'),
      await column('VIX futures', 'Future'),
    ];
    expect(lower.filter((bound, at) => bound > futures[at])).toEqual([]);
  });

  await test.step('a marked swap replaces the strip’s', async () => {
    await openTab(page, 'Smile');
    await expiry(page, '4 Apr 25').click();
    await button(page, 'Marks…').click();
    await page.getByLabel('Variance swap strikes').fill('2025-04-04 high');
    await button(page, 'Save').click();
    await expect(page.getByRole('dialog').getByRole('alert')).toContainText('must be a number');
    await page.getByLabel('Variance swap strikes').fill('2025-04-04 19.25');
    await button(page, 'Save').click();
    await expect(figure(page, 'Variance swap')).toHaveText('19.25');
    await button(page, 'Undo the edit').click();
    await expect(figure(page, 'Variance swap')).not.toHaveText('19.25');
  });

  await test.step('the day before is overlaid, labelled as synthetic', async () => {
    await page.getByLabel('Overlay').selectOption({ index: 1 });
    await expect(chart(page, 'Smile against bid and ask')).toContainText('2025-03-03 (synthetic), 4 Apr 25');
    await choose(page, 'Options on', 'VIX');
    await expect(figure(page, 'Future')).toBeVisible();
  });

  await test.step('a market with no chain says so on every view', async () => {
    writeFileSync(
      app.file('flat.json'),
      JSON.stringify({ date: '2024-05-01', underlying: 'ABC', spot: 50, rate: 0.03, flatVol: 30 }),
    );
    await app.openFiles([app.file('flat.json')]);
    await button(page, 'Import').click();
    await expect(page.getByText('This market has no option chain')).toBeVisible();
    await expect(page.getByText('Synthetic data')).toBeHidden();
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      await settled(page);
      await expect(page.getByRole('main')).not.toContainText(/NaN|undefined|could not be drawn/);
    }
  });

  await test.step('it is renamed and deleted', async () => {
    const picker = page.getByRole('combobox', { name: 'Market', exact: true });
    await button(page, 'Rename the market…').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('<b>Mine</b>');
    await page.keyboard.press('Enter');
    await expect(picker).toContainText('<b>Mine</b> 2024-05-01');
    await button(page, 'Delete the market…').click();
    await button(page, 'Delete').click();
    await expect(picker).not.toContainText('Mine');
    await expect(page.getByText('Synthetic data')).toBeVisible();
  });
});
