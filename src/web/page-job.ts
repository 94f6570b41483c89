// Where a page's job runs.
import { withShare } from '../engine/local/budget.ts';
import { mayBeShared } from '../engine/local/split.ts';
import { Fault } from '../errors.ts';
import type { Workers } from '../pool/pool.ts';
import { Transferred } from '../pool/transfer.ts';
import { type Answer, answer, type PageJob, type Thread } from './answer.ts';
import { entryFor } from './pages.ts';
import { type Encoding, type Packed, pack } from './reply.ts';

type PackedAnswer = Packed & Pick<Answer, 'refusal'>;

async function onThisThread(job: PageJob, encoding: Encoding, thread: Thread): Promise<PackedAnswer> {
  const reply = await answer(job, thread);
  return { ...(await pack(reply, encoding)), refusal: reply.refusal };
}

/** The task that a worker runs for `onWorker`. */
export async function answerPage(
  { job, encoding }: { job: PageJob; encoding: Encoding },
  workers: Workers,
): Promise<Transferred<PackedAnswer>> {
  return new Transferred(await onThisThread(job, encoding, { workers }));
}

async function onWorker(job: PageJob, encoding: Encoding, thread: Thread): Promise<PackedAnswer> {
  const { workers, signal } = thread;
  try {
    // This thread closes the job's share of the memory, since a worker that is stopped cannot.
    return await withShare(job.budget, (budget) =>
      workers.run('pages', 'answerPage', { job: { ...job, budget }, encoding }, { signal, useIdle: true }),
    );
  } catch (error) {
    const ranOutOfTime = error === signal?.reason && error instanceof Fault && error.kind === 'limit';
    if (!ranOutOfTime) throw error;
    // Here the job stops at its first query, and so gives the page's form with the refusal.
    return onThisThread(job, encoding, thread);
  }
}

function suitsOneWorker({ route, format, chosen }: PageJob, { size }: Workers): boolean {
  const { tables = [], mortality = [] } = chosen.handles;
  // A page that reads no rows is made sooner than it could be sent.
  if (mortality.length === 0 && tables.every(({ table }) => table.rowCount === 0)) return false;
  // Waiting for ClickHouse must not hold a worker, and only the request thread has the cache.
  if ([...tables, ...mortality].some(({ clickHouse }) => clickHouse) || entryFor(route).sharesContent)
    return false;
  // Only the request thread can share a long scan among workers, but writing out a long result would hold it up.
  return (
    format === 'csv' || format === 'json' || !tables.some(({ table }) => mayBeShared(table.rowCount, size))
  );
}

/** `thread` is the request thread, with the pool or its background as its workers. */
export function runPageJob(job: PageJob, encoding: Encoding, thread: Thread): Promise<PackedAnswer> {
  const run = suitsOneWorker(job, thread.workers) ? onWorker : onThisThread;
  return run(job, encoding, thread);
}

/** A worker runs this at the start, so that the first page does not wait for the code to load. */
export const prepareForPages = (_: undefined, workers: Workers): Promise<void> =>
  workers.run('charts', 'prepareToDraw', undefined);
