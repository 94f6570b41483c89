// Test files share their modules, so a hook at the top of any other file here would serve only the first of them.
// Vitest runs this one again before each file.
import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { closeBusyPools } from './pool.ts';
import { removeScratch } from './scratch.ts';
import { killChildren } from './server.ts';
import { takeShortcuts } from './shortcuts.ts';
import { watch } from './watchdog.ts';

takeShortcuts();

watch(`the start of ${expect.getState().testPath}`);
beforeEach(({ task }) => watch(task.fullName));
afterEach(({ task }) => watch(`what follows ${task.fullName}`));

afterAll(async () => {
  await Promise.all([killChildren(), closeBusyPools()]);
  removeScratch();
});
