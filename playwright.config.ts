import { defineConfig } from '@playwright/test';

// Every spec runs once: in Electron where a runtime is named, otherwise in a browser against `serve`.
// Specs tagged @browser run in the browser in either case; those tagged @electron need the runtime.
const hasElectron = Boolean(process.env.ELECTRON_OVERRIDE_DIST_PATH);

export default defineConfig({
  testDir: 'test/e2e',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: hasElectron
    ? [{ name: 'electron' }, { name: 'browser', grep: /@browser/ }]
    : [{ name: 'browser', grepInvert: /@electron/ }],
});
