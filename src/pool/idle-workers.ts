// How a job on one worker has a task done by another. Workers cannot reach each other, so the task goes by the pool.
import { once } from 'node:events';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type { Job } from './tasks.ts';

interface Request {
  task: Job;
  reply: MessagePort;
}

/** Nothing comes back when no worker took the task, or it failed there. */
type Done = { value: unknown } | undefined;

/** The pool's side. `run` gives nothing when no worker is idle, since a job that waited in the queue could block the pool. */
export function takeTasks(port: MessagePort, run: (task: Job) => Promise<unknown> | undefined): void {
  port.on('message', async ({ task, reply }: Request) => {
    const done: Done = await run(task)?.then(
      (value) => ({ value }),
      () => undefined,
    );
    reply.postMessage(done);
    reply.close();
  });
}

/** The job's side. */
export async function sendTask(port: MessagePort, task: Job): Promise<Done> {
  const { port1, port2: reply } = new MessageChannel();
  port.postMessage({ task, reply } satisfies Request, [reply]);
  const [done] = await once(port1, 'message');
  return done;
}
