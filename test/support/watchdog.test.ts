import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';

const STUCK = `
  const thread = new worker_threads.Worker(process.argv[1], { execArgv: [] });
  const server = child_process.spawn('sleep', ['600'], { stdio: 'inherit' });
  thread.postMessage({ started: server.pid });
  thread.postMessage({ step: 'a loop', limitMs: 10 });
  thread.on('online', () => { while (true); });`;

test('a process that never yields is named and ended, with what it started', async () => {
  const stuck = spawn(process.execPath, ['-e', STUCK, join(import.meta.dirname, 'watchdog-thread.mjs')]);
  // The server holds the same pipe, so the text ends only when both have ended.
  const [said, [, signal]] = await Promise.all([text(stuck.stderr), once(stuck, 'exit')]);
  expect([said, signal]).toEqual([expect.stringMatching(/^Stuck .*: a loop\n$/), 'SIGKILL']);
});
