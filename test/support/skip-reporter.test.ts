import { expect, onTestFinished, test, vi } from 'vitest';
import SkipReporter from './skip-reporter.ts';

const skipped = (fullName, tags) => ({ fullName, tags, result: () => ({ state: 'skipped' }) });
const [QUICK, LONG] = [skipped('quick', []), skipped('long', ['long'])];

test.each([
  ['npm test', ['!long'], LONG, undefined],
  ['npm test', ['!long'], QUICK, 1],
  ['test:long', ['long'], QUICK, undefined],
  ['test:long', ['long'], LONG, 1],
  ['test:all', undefined, LONG, 1],
])('with no skips allowed, %s fails only for a test that it asked for (%#)', (_, tagsFilter, one, code) => {
  vi.stubEnv('GRAUNT_TEST_NO_SKIPS', '1');
  onTestFinished(() => {
    process.exitCode = undefined;
  });
  const reporter = new SkipReporter();
  reporter.onInit({ config: { tagsFilter } });
  reporter.onTestRunEnd([{ children: { allTests: () => [one] } }]);
  expect(process.exitCode).toBe(code);
});
