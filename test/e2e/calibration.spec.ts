import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { button, calibrate, chart, choose, figure, goTo, group, openTab } from './screen.ts';

test('a session is set up, run, explored, exported and found again', async ({ app, page }) => {
  const sessions = page.getByRole('listbox', { name: 'Saved sessions' }).getByRole('option');
  const region = (name: string) => page.getByRole('region', { name, exact: true });
  await goTo(page, 'Calibration');

  await test.step('a cancelled run leaves nothing, and the desk works meanwhile', async () => {
    await page.getByLabel('Paths').fill('1m');
    await button(page, 'Calibrate').click();
    await goTo(page, 'Market');
    await expect(figure(page, 'Spot')).toHaveText('5,000.00');
    await page.getByRole('button', { name: /^Calibrating/ }).click();
    await expect(chart(page, 'Error of the run')).toBeVisible();
    await button(page, 'Cancel').click();
    await expect(button(page, 'Calibrate')).toBeEnabled();
    await expect(page.getByText('No session yet')).toBeVisible();
    await button(page, 'Restore defaults').click();
  });

  await test.step('an impossible lock is refused before the run', async () => {
    await choose(page, 'Model to calibrate', 'Heston');
    await page.getByLabel('Locked value of Correlation').fill('-2');
    await expect(region('New calibration').getByRole('alert')).toContainText('between -1 and 1');
    await expect(button(page, 'Calibrate')).toBeDisabled();
    await page.getByLabel('Locked value of Correlation').fill('-0.5');
  });

  await test.step('the run takes the picked expiries and the lock', async () => {
    await region('SPX quotes').getByLabel('16 May 25').uncheck();
    await calibrate(page, 'Heston');
    await expect(chart(page, 'SPX 17 Apr 25')).toBeVisible();
    await expect(chart(page, 'SPX 16 May 25')).toBeHidden();
    await openTab(page, 'Parameters');
    await expect(region('Parameters')).toContainText('Correlation locked-0.5000');
  });

  await test.step('a slider moves the smiles, and not the session', async () => {
    const fitted = await figure(page, 'SPX error').innerText();
    await page.getByRole('slider', { name: 'Initial variance' }).press('End');
    await expect(region('SPX')).toContainText('As fitted');
    const [, moved] = /error ([\d.]+) points/.exec(await region('SPX').innerText())!;
    expect(Number(moved)).toBeGreaterThan(2 * Number(fitted));
    await expect(figure(page, 'SPX error')).toHaveText(fitted);
  });

  await test.step('a second run starts from the first, and fits better without the lock', async () => {
    const locked = Number(await figure(page, 'SPX error').innerText());
    await button(page, 'New calibration from these settings').click();
    await page.getByLabel('Lock Correlation').uncheck();
    await calibrate(page, 'Heston');
    expect(Number(await figure(page, 'SPX error').innerText())).toBeLessThan(locked);
    await page.getByLabel('Compare with').selectOption({ index: 1 });
    await openTab(page, 'Comparison');
    await expect(group(page, 'Two sessions').getByRole('row', { name: /correlation/ })).toContainText(
      '-0.5000',
    );
  });

  await test.step('it reruns to the same digits, and its file opens as a session', async () => {
    await button(page, 'Rerun the session').click();
    await expect(page.getByText('ran again to the same digits')).toBeVisible();
    const file = await app.savedFile(() => button(page, 'Export the model file…').click());
    expect(JSON.parse(readFileSync(file, 'utf8')).model).toBe('heston');
    const whole = await app.savedFile(() => button(page, 'Export the whole session…').click());
    await app.openFiles([whole], () => button(page, 'Open a session file…').click());
    await expect(sessions).toHaveCount(3);
    await expect(sessions.first()).toHaveAttribute('aria-selected', 'true');
    await button(page, 'Delete the session…').click();
    await button(page, 'Delete').click();
    await expect(sessions).toHaveCount(2);
  });

  await test.step('it prices, also after a restart', async () => {
    const error = await figure(page, 'SPX error').innerText();
    await button(page, 'Price with this model').click();
    await expect(button(page, 'In use for pricing')).toBeVisible();
    const again = await app.restart();
    await expect(figure(again, 'SPX error')).toHaveText(error);
    await expect(again.getByRole('combobox', { name: 'Model', exact: true })).toHaveAttribute(
      'title',
      /^Heston/,
    );
  });
});

test('without VIX options the variance parameters are offered locked', async ({ app, page }) => {
  await app.openFiles([app.demoFile('spx.csv')]);
  await button(page, 'Import').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await goTo(page, 'Calibration');
  await expect(page.getByText('This market has no VIX options')).toBeVisible();
  await expect(button(page, 'Calibrate')).toBeDisabled();
  await button(page, 'Lock the variance parameters').click();
  await calibrate(page, 'Cont–Kokholm');
  await expect(figure(page, 'SPX inside')).toBeVisible();
  await expect(figure(page, 'VIX inside')).toBeHidden();
});
