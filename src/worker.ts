import { Fault } from './errors.ts';
import { collectWhenAsked } from './pool/collect.ts';
import { sendTask } from './pool/idle-workers.ts';
import type { Workers } from './pool/pool.ts';
import type { Job, Outcome } from './pool/tasks.ts';
import { privateBuffers, Transferred } from './pool/transfer.ts';

// Loaded on first use, so that a command that draws nothing does not wait for Chart.js.
const modules = {
  charts: () => import('./charts/tasks.ts'),
  boundaries: () => import('./charts/atlas/boundaries.ts'),
  engine: () => import('./engine/tasks.ts'),
  ingest: () => import('./ingest/tasks.ts'),
  files: () => import('./ingest/column-file.ts'),
  grouping: () => import('./datasets/grouping.ts'),
  sources: () => import('./sources/canonical/table.ts'),
  records: () => import('./sources/records/tasks.ts'),
  recordGroups: () => import('./datasets/group-records.ts'),
  mortality: () => import('./mortality/summarize.ts'),
  pages: () => import('./web/page-job.ts'),
  demo: () => import('./sources/demo/generate.ts'),
};

type Modules = { [M in keyof typeof modules]: Awaited<ReturnType<(typeof modules)[M]>> };
declare module './pool/tasks.ts' {
  interface TaskModules extends Modules {}
}

/** Copying less than this takes no time, and spares a worker the loading of Piscina's main module. */
const MIN_MOVED_BYTES = 128 * 1024;

collectWhenAsked();

async function runTask({ module, name, input, idle }: Job): Promise<unknown> {
  const tasks = (await modules[module]()) as Record<string, (input: unknown, workers: Workers) => unknown>;
  return tasks[name]!(input, idle ? withIdleWorkers(idle) : thisWorker);
}

/** A task that has jobs of its own runs them here, with no message. */
const thisWorker: Workers = {
  size: 1,
  async run(module, name, input) {
    const output = await runTask({ module, name, input });
    return (output instanceof Transferred ? output.value : output) as never;
  },
};

function withIdleWorkers({ count, port }: NonNullable<Job['idle']>): Workers {
  const other: Workers = {
    size: 1,
    async run(module, name, input) {
      const done = await sendTask(port, { module, name, input });
      return done ? (done.value as never) : thisWorker.run(module, name, input);
    },
  };
  return { ...thisWorker, idle: Array(count).fill(other) };
}

export default async function runJob(job: Job): Promise<unknown> {
  try {
    const output = await runTask(job);
    if (!(output instanceof Transferred)) return { value: output } satisfies Outcome;
    const buffers = [...privateBuffers(output.value)];
    if (buffers.reduce((bytes, { byteLength }) => bytes + byteLength, 0) < MIN_MOVED_BYTES)
      return { value: output.value } satisfies Outcome;
    const { move, transferableSymbol, valueSymbol } = await import('piscina');
    return move({
      [transferableSymbol]: buffers,
      [valueSymbol]: { value: output.value } satisfies Outcome,
    } as never);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const { kind, wording, detail } = error;
    return { fault: { kind, wording, detail } } satisfies Outcome;
  }
}
