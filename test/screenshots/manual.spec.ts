// Takes the manual's pictures from the synthetic demo. `npm run screenshots`.
import { test } from '../e2e/fixtures.ts';
import { calibrate, goTo, settled } from '../e2e/screen.ts';

test('the pictures of the manual', async ({ page }) => {
  const take = async (name: string) => {
    await page.mouse.move(0, 0);
    await settled(page);
    await page.waitForTimeout(2000);
    await page.screenshot({ path: `docs/images/${name}.png` });
  };
  await take('market');
  await goTo(page, 'Pricer');
  await take('pricer');
  await goTo(page, 'Book');
  await take('book');
  await goTo(page, 'History');
  await take('history');
  await goTo(page, 'Calibration');
  await calibrate(page, 'Joint');
  await take('calibration');
});
