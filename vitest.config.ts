import { defineConfig } from 'vitest/config';

// These replace a module, so each needs a process of its own.
const MOCKING = [
  'test/cli/inputs.test.ts',
  'test/cli/life-funds.test.ts',
  'test/cli/study.test.ts',
  'test/threads/serve.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: 2,
    testTimeout: 120_000,
    tags: [{ name: 'slow', description: 'Studies over many seeds, brute force, fuzzing and clusters.' }],
    // The engine's set-up makes many short-lived objects, and a larger nursery collects them less often.
    execArgv: ['--min-semi-space-size=64'],
    // Node loads the build itself: the test runner's module wrappers would slow the hot loops severalfold.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // Files that share a process share its compiled engines and optimised code.
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: 'apart', include: MOCKING } },
    ],
  },
});
