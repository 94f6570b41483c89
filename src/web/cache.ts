import { setMaxListeners } from 'node:events';
import { LRUCache } from 'lru-cache';

interface Pending {
  value: Promise<object>;
  waiters: number;
  control: AbortController;
}

/**
 * Keeps results, charts and pages within one budget of bytes. A budget of 0 keeps nothing.
 * Either way, those who ask for a value while it is being made share the work.
 */
export class Cache {
  readonly counts = { hit: 0, shared: 0, miss: 0 };
  private readonly entries?: LRUCache<string, object>;
  private readonly pending = new Map<string, Pending>();

  constructor(maxBytes: number) {
    if (maxBytes >= 1) this.entries = new LRUCache({ maxSize: Math.floor(maxBytes) });
  }

  get bytes(): number {
    return this.entries?.calculatedSize ?? 0;
  }

  find<T extends object>(key: string): T | undefined {
    const known = this.entries?.get(key);
    if (known) this.counts.hit++;
    return known as T | undefined;
  }

  /** `produce` is cancelled once everyone who waits for it has left. */
  remember<T extends object>(
    key: string,
    produce: (signal: AbortSignal) => Promise<T>,
    bytesOf: (value: T) => number,
    signal?: AbortSignal,
  ): Promise<T> {
    const known = this.find<T>(key);
    if (known) return Promise.resolve(known);
    if (signal?.aborted) return Promise.reject(signal.reason);
    this.counts[this.pending.has(key) ? 'shared' : 'miss']++;
    const work = this.pending.get(key) ?? this.start(key, produce, bytesOf);
    work.waiters++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal!.reason);
        if (--work.waiters > 0) return;
        this.pending.delete(key);
        work.control.abort(signal!.reason);
      };
      signal?.addEventListener('abort', leave, { once: true });
      (work.value as Promise<T>)
        .finally(() => signal?.removeEventListener('abort', leave))
        .then(resolve, reject);
    });
  }

  private start<T extends object>(
    key: string,
    produce: (signal: AbortSignal) => Promise<T>,
    bytesOf: (value: T) => number,
  ): Pending {
    const control = new AbortController();
    setMaxListeners(0, control.signal);
    const value = produce(control.signal)
      .then((made) => {
        this.entries?.set(key, made, { size: 2 * key.length + bytesOf(made) });
        return made;
      })
      .finally(() => this.pending.get(key) === work && this.pending.delete(key));
    const work: Pending = { value, waiters: 0, control };
    this.pending.set(key, work);
    return work;
  }
}
