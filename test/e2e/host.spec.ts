import { expect, test } from './fixtures.ts';

test('the page opens, and opens again after a kill', { tag: '@browser' }, async ({ app, page }) => {
  await expect(page.getByText('Pricer').first()).toBeVisible();
  await expect((await app.restart('kill')).getByText('Pricer').first()).toBeVisible();
});
