import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { PRODUCT_NAMES, PRODUCTS } from '#core/products/trade.ts';
import { pdfText } from '../support/pdf.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { expect, test, voldesk } from './fixtures.ts';
import { button, choose, figure, goTo, group, openTab, settled } from './screen.ts';

const sheet = (page: Page) => page.getByRole('region', { name: 'Term sheet' });
const field = (page: Page, label: string) => sheet(page).getByLabel(label, { exact: true });
const price = (page: Page) => page.getByRole('region', { name: 'Price', exact: true });
const numberIn = async (page: Page, label: string) =>
  Number((await figure(page, label).innerText()).replaceAll(',', ''));

async function type(page: Page, texts: Record<string, string>) {
  for (const [label, text] of Object.entries(texts)) await field(page, label).fill(text);
}

async function pick(page: Page, menu: string, item: string) {
  await button(sheet(page), menu).click();
  await page.getByRole('menuitem', { name: item }).click();
}

async function save(page: Page) {
  await page.keyboard.press('ControlOrMeta+s');
  await expect(sheet(page).getByRole('status')).toContainText('Saved as');
}

test('a chain is imported and priced as the command prices it, and the trade outlives a restart', async ({
  app,
  page,
}) => {
  const [chain, maturity] = hasShared
    ? [sharedPath('data/chains/cboe-spx-2020-03-20.dat'), '2020-09-18']
    : [app.demoFile('spx-previous.csv'), '2025-09-19'];
  const trade = {
    id: 'Autumn variance',
    product: 'variance-swap',
    maturity,
    strike: 31.5,
    vegaNotional: 250_000,
  };
  writeFileSync(app.file('trade.json'), JSON.stringify(trade));
  const [expected] = voldesk(['price', app.file('trade.json'), '--market', chain, '--json']).json.results;
  const strike = expected.fairStrike.toFixed(3);

  await settled(page);
  await app.openFiles([chain]);
  await button(page.getByRole('dialog'), 'Import').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await goTo(page, 'Pricer');
  await type(page, { Maturity: `Sep${maturity.slice(2, 4)}`, Strike: '31.5', 'Vega notional': '250k' });
  await expect(figure(page, 'Fair strike')).toHaveText(strike);
  await expect.poll(() => numberIn(page, 'Value')).toBe(Math.round(expected.presentValue));
  await expect.poll(() => numberIn(page, 'Vega')).toBe(Math.round(expected.greeks.vega));
  await sheet(page)
    .getByRole('button', { name: /^Booking/ })
    .click();
  await type(page, { Name: trade.id });
  await save(page);

  await test.step('a half-typed sheet comes back too', async () => {
    await field(page, 'Product').selectOption('gamma-swap');
    await type(page, { Maturity: 'Dec2' });
    page = await app.restart();
    await expect(field(page, 'Product')).toHaveValue('gamma-swap');
    await expect(field(page, 'Maturity')).toHaveValue('Dec2');
  });

  await button(page, 'Open trade…').click();
  await page.getByLabel('Search the book').fill('autumn');
  await page.getByRole('dialog').getByRole('button', { name: trade.id }).click();
  await expect(field(page, 'Maturity')).toHaveValue(maturity);
  await expect(figure(page, 'Fair strike')).toHaveText(strike);
});

test('every product is built, priced and saved; a sheet is solved, laddered and written up', async ({
  app,
  page,
}) => {
  await goTo(page, 'Pricer');
  const shown = new Map<string, number>();
  for (const product of PRODUCTS) {
    await test.step(product, async () => {
      await field(page, 'Product').selectOption(product);
      await pick(page, 'New', 'Default terms');
      await expect(price(page)).toContainText(`${PRODUCT_NAMES[product]} · `);
      await expect(figure(page, 'Delta')).toHaveText(/\d/);
      await settled(page);
      await save(page);
      shown.set(
        await sheet(page).getByRole('status').locator('b').innerText(),
        await numberIn(page, 'Value'),
      );
    });
  }

  await test.step('the command values the saved trades alike', async () => {
    const saved = readdirSync(path.join(app.workspace, 'trades'))
      .map((name) => JSON.parse(readFileSync(path.join(app.workspace, 'trades', name), 'utf8')).value)
      .filter(({ id }) => shown.has(id));
    expect(saved.map(({ product }) => String(product)).sort()).toEqual([...PRODUCTS].sort());
    writeFileSync(app.file('saved.json'), JSON.stringify(saved));
    const market = ['spx.csv', 'vix.csv', 'spx-closes.csv', 'rates.csv'].map((name) => app.demoFile(name));
    const { results } = voldesk([
      'price',
      app.file('saved.json'),
      '--no-greeks',
      '--json',
      '--market',
      ...market,
    ]).json;
    for (const { id, presentValue } of results) expect(shown.get(id), id).toBeCloseTo(presentValue, 0);
  });

  await test.step('a fault stands beside its field, and no price with it', async () => {
    await field(page, 'Product').selectOption('variance-swap');
    await pick(page, 'New', 'Default terms');
    await type(page, { Maturity: 'soon' });
    await expect(field(page, 'Maturity')).toHaveAccessibleDescription(/Type a tenor/);
    await expect(figure(page, 'Value')).toHaveCount(0);
    await expect(button(page, 'Save to book')).toBeDisabled();
    await type(page, { Start: '-2m', Maturity: '1y', Strike: '25' });
    await expect(field(page, 'Variance notional')).toHaveAttribute('placeholder', '2,000');
  });

  await test.step('par, Greeks and the ladder', async () => {
    await settled(page);
    await button(page, 'Solve for par').click();
    await expect.poll(async () => Math.abs(await numberIn(page, 'Value'))).toBeLessThan(6);
    await settled(page);
    const delta = await figure(page, 'Delta').innerText();
    await choose(page, 'What stays fixed when spot moves', 'Sticky delta');
    await expect(figure(page, 'Delta')).not.toHaveText(delta);
    await openTab(page, 'Ladder');
    await expect(group(page, 'Ladder').getByRole('row').filter({ hasText: /^1y/ })).toContainText(
      await figure(page, 'Fair strike').innerText(),
    );
    await openTab(page, 'Fixings');
    await expect(figure(page, 'Fixed')).toHaveText(/^39 of/);
  });

  await test.step('the hedge copies as an order list', async () => {
    await openTab(page, 'Hedge');
    await settled(page);
    expect(await app.seriousFindings()).toEqual([]);
    await button(page, 'Copy Hedge orders').click();
    const copied = app.electron
      ? await app.electron.evaluate(({ clipboard }) => clipboard.readText())
      : await page.evaluate(() => navigator.clipboard.readText());
    const [header, ...orders] = copied.split(/\r?\n/).map((line) => line.split('\t'));
    const cost = orders.reduce((sum, order) => sum + Number(order[header.indexOf('Cost')]), 0);
    expect(cost).toBeCloseTo(await numberIn(page, 'Cost at the touch'), 0);
  });

  await test.step('a calibrated model stands beside the smiles, and prices when chosen', async () => {
    const market = ['--market', app.demoFile('spx.csv'), app.demoFile('rates.csv')];
    const calibrated = voldesk([
      'calibrate',
      'heston',
      ...market,
      '--days',
      '14:100',
      '--name',
      'Heston',
      '--out',
      app.file('heston.json'),
      '--save',
      '--workspace',
      app.workspace,
    ]);
    expect(calibrated.status).toBe(0);
    await type(page, { Start: '', Maturity: '1m' });
    await settled(page);
    const offSmiles = await figure(page, 'Fair strike').innerText();
    const row = page.getByRole('row', { name: 'Heston' });
    await expect(row.getByRole('cell').first()).toHaveText(/\d/);
    await settled(page);
    const beside = await row.getByRole('cell').first().innerText();
    expect(beside).not.toBe(offSmiles);
    await row.getByRole('radio').click();
    await expect(figure(page, 'Fair strike')).toHaveText(beside);
    await page.getByRole('radio', { name: 'Replication' }).click();
    await expect(figure(page, 'Fair strike')).toHaveText(offSmiles);
  });

  await test.step('both PDFs', async () => {
    await sheet(page)
      .getByRole('button', { name: /^Booking/ })
      .click();
    await type(page, { Name: '=1+1 <b>', Counterparty: '東京 Банк' });
    const strike = await figure(page, 'Fair strike').innerText();
    for (const [kind, section] of [
      ['Indicative term sheet', 'Scenarios'],
      ['Valuation report', 'Working'],
    ]) {
      const text = await pdfText(readFileSync(await app.savedFile(() => pick(page, 'PDF', kind))));
      for (const part of [kind, section, '=1+1 <b>', '東京 Банк', strike, 'synthetic'])
        expect(text).toContain(part);
    }
  });
});
