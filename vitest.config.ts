import { defineConfig } from 'vitest/config';
import { POLL_MS, TEST_MS } from './test/support/time-limits.ts';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    tags: [{ name: 'long', description: 'Left out of npm test, and run by npm run test:all.' }],
    globalSetup: 'test/support/each-run.ts',
    setupFiles: 'test/support/each-file.ts',
    reporters: ['default', './test/support/skip-reporter.ts'],
    // Each process keeps its modules and its pools from one file to the next.
    isolate: false,
    maxWorkers: 2,
    unstubEnvs: true,
    // A site in the tests' own process reports each load, which matters only when a test fails.
    silent: 'passed-only',
    testTimeout: TEST_MS,
    hookTimeout: TEST_MS,
    expect: { poll: { timeout: POLL_MS } },
  },
});
