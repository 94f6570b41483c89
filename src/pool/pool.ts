import { MessageChannel } from 'node:worker_threads';
import PQueue from 'p-queue';
import { Piscina } from 'piscina';
import { Fault } from '../errors.ts';
import { packagePath } from '../paths.ts';
import { takeTasks } from './idle-workers.ts';
import { defaultWorkers } from './machine.ts';
import type { Job, Outcome, TaskInput, TaskModule, TaskName, TaskOutput } from './tasks.ts';
import { privateBuffers } from './transfer.ts';

export interface JobOptions {
  signal?: AbortSignal;
  /** The private arrays to move to the worker: all of the input's, or a part's. The caller can no longer read them. */
  move?: boolean | object;
  /** The job may send tasks to the workers that are idle. */
  useIdle?: boolean;
}

/** What the rest of Graunt needs of a pool. */
export interface Workers {
  /** How many jobs can run at once. */
  readonly size: number;
  /** Inside a job with `useIdle`, there is one for each worker that was idle. A task that finds none free runs in the job. */
  readonly idle?: Workers[];
  run<M extends TaskModule, N extends TaskName<M>>(
    module: M,
    name: N,
    input: TaskInput<M, N>,
    options?: JobOptions,
  ): Promise<TaskOutput<M, N>>;
}

const FOREGROUND = 0;
const BACKGROUND = -1;

/** Stopping a job means replacing its worker, so a cancelled one that is nearly done may finish. */
const CANCEL_GRACE_MS = 300;

/**
 * Each picture leaves megabytes of pixels behind and few objects. With more room than this for young objects, the
 * pixels pile up between quick collections until they set off a full one, every dozen pages.
 */
const YOUNG_OBJECTS_MB = 12;

/** A place in a queue is given up when `signal` aborts, but a started job holds its slot until it has ended. */
async function enqueue<T>(
  queue: PQueue,
  job: () => Promise<T>,
  priority: number,
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  if (!signal || queue.pending < queue.concurrency) return queue.add(job, { priority });
  const waiting = new AbortController();
  const leave = (): void => waiting.abort(signal.reason);
  signal.addEventListener('abort', leave, { once: true });
  const start = (): Promise<T> => {
    signal.removeEventListener('abort', leave);
    return job();
  };
  return queue.add(start, { priority, signal: waiting.signal });
}

/** Workers keep no tables: each job names the shared memory that it reads, so a replacement worker lacks nothing. */
export class Pool implements Workers {
  private readonly piscina: Piscina<Job, Outcome>;
  private readonly queue: PQueue;
  private readonly backgroundQueue: PQueue;
  /** Loads and free-form queries run here. They wait behind pages, and leave them a worker where there are several. */
  readonly background: Workers;

  constructor(
    readonly size: number = defaultWorkers(),
    filename: string = packagePath('dist/worker.js'),
  ) {
    // The worker's entry is plain JavaScript, so it is given none of the loaders that a script may run under.
    // Native pixel buffers are freed only when the worker's event loop turns, which atomics would prevent.
    this.piscina = new Piscina({
      filename,
      minThreads: size,
      maxThreads: size,
      atomics: 'disabled',
      // The system's fonts take a tenth of a second to list, so charts load them only for a script that ours lacks.
      env: { ...process.env, DISABLE_SYSTEM_FONTS_LOAD: '1' } as Record<string, string>,
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_OBJECTS_MB },
    });
    // An idle worker that dies is replaced, and fails nobody's job.
    this.piscina.on('error', () => {});
    this.queue = new PQueue({ concurrency: size });
    this.backgroundQueue = new PQueue({ concurrency: Math.max(1, size - 1) });
    const run = this.runner(BACKGROUND);
    this.background = {
      size: this.backgroundQueue.concurrency,
      run: (module, name, input, options) =>
        enqueue(this.backgroundQueue, () => run(module, name, input, options), 0, options?.signal),
    };
  }

  readonly run: Workers['run'] = this.runner(FOREGROUND);

  get load(): { running: number; waiting: number } {
    return { running: this.queue.pending, waiting: this.queue.size + this.backgroundQueue.size };
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }

  private runner(priority: number): Workers['run'] {
    return (module, name, input, options = {}) =>
      enqueue(
        this.queue,
        () => this.execute({ module, name, input }, priority, options),
        priority,
        options.signal,
      ) as never;
  }

  private idleCount(priority: number): number {
    const queues = priority === BACKGROUND ? [this.queue, this.backgroundQueue] : [this.queue];
    return Math.min(...queues.map(({ concurrency, pending }) => concurrency - pending));
  }

  /** The tasks that a job sends have its priority, and are cancelled with it. */
  private channelToIdle(priority: number, signal?: AbortSignal): MessageChannel {
    const { run } = priority === BACKGROUND ? this.background : this;
    const channel = new MessageChannel();
    takeTasks(channel.port1, ({ module, name, input }) =>
      this.idleCount(priority) > 0 ? run(module, name as never, input as never, { signal }) : undefined,
    );
    return channel;
  }

  private async execute(job: Job, priority: number, { signal, move, useIdle }: JobOptions): Promise<unknown> {
    const count = useIdle ? this.idleCount(priority) : 0;
    const channel = count > 0 ? this.channelToIdle(priority, signal) : undefined;
    const idle = channel && { count, port: channel.port2 };
    const moved = move ? privateBuffers(move === true ? job.input : move) : [];
    const transferList = [...moved, ...(idle ? [idle.port] : [])] as never;
    const stop = signal && new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const stopSoon = (): void => {
      timer = setTimeout(() => stop!.abort(), CANCEL_GRACE_MS);
    };
    signal?.addEventListener('abort', stopSoon, { once: true });
    try {
      const outcome = await this.piscina.run({ ...job, idle }, { transferList, signal: stop?.signal });
      if ('fault' in outcome)
        throw new Fault(outcome.fault.kind, outcome.fault.wording, outcome.fault.detail);
      return outcome.value;
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      channel?.port1.close();
      clearTimeout(timer);
      signal?.removeEventListener('abort', stopSoon);
    }
  }
}

export function withPool<T>(size: number | undefined, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(size);
  return use(pool).finally(() => pool.close());
}
