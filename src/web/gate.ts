import { setMaxListeners } from 'node:events';
import type { Resources } from '../datasets/handles.ts';
import { Fault } from '../errors.ts';
import { counted } from '../format.ts';
import { nextTurn } from '../turns.ts';

/** Free-form queries have a lane of their own, so that they cannot crowd out the dashboard's pages. */
export type Lane = 'dashboard' | 'explore';
export type Lanes = Record<Lane, Resources>;

/**
 * Bounds the pool's queue. It counts requests and not jobs, since a page refused
 * at its last job would have wasted the earlier ones. Each lane has its own capacity.
 */
export class Gate {
  readonly admitted: Record<Lane, number> = { dashboard: 0, explore: 0 };
  refused = 0;
  private readonly capacity: Record<Lane, number>;
  /** Every refusal throws this one object, since making a stack trace for each would slow a server that is already full. */
  private readonly busy = new Fault(
    'unavailable',
    'The server has more requests than it can take right now.',
  );

  constructor(
    capacity: number,
    private readonly timeoutSeconds: number,
  ) {
    this.capacity = { dashboard: capacity, explore: Math.ceil(capacity / 8) };
  }

  /** `work` is stopped when `signal` aborts or the time is up. */
  async admit<T>(lane: Lane, work: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.admitted[lane] >= this.capacity[lane]) {
      this.refused++;
      throw this.busy;
    }
    this.admitted[lane]++;
    const control = new AbortController();
    setMaxListeners(0, control.signal);
    const cancel = (): void => control.abort(signal!.reason);
    const timer = setTimeout(() => control.abort(this.timeoutFault(lane)), this.timeoutSeconds * 1000);
    signal?.addEventListener('abort', cancel, { once: true });
    try {
      if (lane === 'explore') await nextTurn(control.signal);
      return await work(control.signal);
    } catch (error) {
      // The request has failed, so its other jobs are cancelled.
      control.abort(error);
      throw error;
    } finally {
      this.admitted[lane]--;
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
    }
  }

  private timeoutFault(lane: Lane): Fault {
    const limit = `It took longer than the limit of ${counted(this.timeoutSeconds, 'second')}.`;
    return lane === 'explore'
      ? new Fault('limit', `The query was stopped. ${limit} Filter the rows, or use "graunt query".`)
      : new Fault('unavailable', `The page was given up. ${limit}`);
  }
}
