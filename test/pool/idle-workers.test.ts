import { MessageChannel } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { sendTask, takeTasks } from '../../src/pool/idle-workers.ts';

test.each([
  ['is done gives its value', async ({ input }) => 2 * input, { value: 6 }],
  ['finds no idle worker is left to its job', () => undefined, undefined],
  ['fails is left to its job', () => Promise.reject(new Error('lost')), undefined],
])('a task that %s', async (_, run, outcome) => {
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  takeTasks(port1, run);
  expect(await sendTask(port2, { module: 'charts', name: 'double', input: 3 })).toEqual(outcome);
});
