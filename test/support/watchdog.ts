// Vitest's time limit is a timer, which an endless loop never lets fire. So another thread keeps a second limit.
import { subscribe } from 'node:diagnostics_channel';
import { url as debuggerUrl } from 'node:inspector';
import { Worker } from 'node:worker_threads';
import { STUCK_MS } from './time-limits.ts';

const thread = new Worker(new URL('watchdog-thread.mjs', import.meta.url), { execArgv: [] });
thread.unref();

// The servers that a stuck process started must not outlive it.
subscribe('child_process', ({ process: child }) => {
  child.once('spawn', () => thread.postMessage({ started: child.pid }));
  child.once('exit', () => thread.postMessage({ ended: child.pid }));
});

/** Ends this process and its children, naming `step`, unless the next step begins in time. */
export function watch(step) {
  if (!debuggerUrl()) thread.postMessage({ step, limitMs: STUCK_MS });
}
