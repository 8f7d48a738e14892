import { defineConfig } from '@playwright/test';
import tests from '../playwright.config.ts';

// The window's benchmark and the manual's screenshots drive the desk as the tests do, and are no tests.
export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: ['bench/window.spec.ts', 'screenshots/manual.spec.ts'],
  outputDir: '../test-results',
  timeout: 900_000,
  expect: { timeout: 120_000 },
});
