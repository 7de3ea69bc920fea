import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    maxWorkers: 2,
    testTimeout: 120_000,
    // Node loads the build itself: the test runner's module wrappers would slow the hot loops severalfold.
    server: { deps: { external: [/\/dist\//] } },
  },
});
