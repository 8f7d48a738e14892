import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/install/**'],
    testTimeout: 300_000,
    hookTimeout: 120_000,
  },
});
