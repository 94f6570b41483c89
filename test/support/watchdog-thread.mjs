import { writeSync } from 'node:fs';
import { parentPort } from 'node:worker_threads';

const children = new Set();
let timer;

function giveUp(step, limitMs) {
  // The console of a thread writes through the main one, which is stuck.
  writeSync(2, `Stuck for ${limitMs / 1000} seconds, so its process is ended: ${step}\n`);
  for (const pid of children) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // It had ended already.
    }
  }
  process.kill(process.pid, 'SIGKILL');
}

parentPort.on('message', ({ step, limitMs, started, ended }) => {
  if (started) children.add(started);
  if (ended) children.delete(ended);
  if (!step) return;
  clearTimeout(timer);
  timer = setTimeout(giveUp, limitMs, step, limitMs);
});
