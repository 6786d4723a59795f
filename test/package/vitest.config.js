import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/package/*.slow.ts'],
    testTimeout: 1_800_000,
    // Removing the installs takes a while too.
    hookTimeout: 1_800_000,
    maxWorkers: 1,
  },
});
