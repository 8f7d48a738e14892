import { defineConfig } from 'vitest/config';

// Apart from the other tests, since these install packages and so need the registry and some minutes.
export default defineConfig({
  test: { include: ['test/install/*.test.ts'], testTimeout: 900_000, maxWorkers: 3 },
});
