import { Fault } from '../../errors.ts';
import { memoryInUse, tooMuchMemory } from '../limits.ts';

/** A budget is the memory for all running queries. It is plain data around a shared counter, so any thread can use it. */
export interface QueryBudget {
  /** No query of this budget may bring `used` above it. */
  maxBytes: number;
  used: BigInt64Array;
}

/** A share is one query's part of a budget. Whoever opens it closes it, so a job that is killed leaves nothing behind. */
export interface Share extends QueryBudget {
  /** The count of bytes held is negative once the share is closed. */
  held: BigInt64Array;
}

const CLOSED = -(2n ** 62n);
const KEPT_FOR_PAGES = 1 / 8;

const counter = (): BigInt64Array => new BigInt64Array(new SharedArrayBuffer(8));

export const queryBudget = (maxBytes: number): QueryBudget => ({ maxBytes, used: counter() });

/** Lowers a budget's limit, for queries that must leave room for the dashboard's pages. */
export function leavingRoomForPages({ maxBytes, used }: QueryBudget): QueryBudget {
  return { maxBytes: maxBytes * (1 - KEPT_FOR_PAGES), used };
}

export const usedBytes = ({ used }: QueryBudget): number => Number(Atomics.load(used, 0));

export const openShare = (budget: QueryBudget): Share => ({ ...budget, held: counter() });

export function closeShare({ used, held }: Share): void {
  Atomics.sub(used, 0, Atomics.exchange(held, 0, CLOSED));
}

/** Gives back what a query held, and keeps the share open for the next. */
function emptyShare({ used, held }: Share): void {
  const bytes = Atomics.load(held, 0);
  if (bytes > 0n && Atomics.compareExchange(held, 0, bytes, 0n) === bytes) Atomics.sub(used, 0, bytes);
}

/** Lends a share until `use` ends. Inside a job the budget is the job's own share, which only its sender closes. */
export function withShare<T>(budget: QueryBudget | Share, use: (share: Share) => Promise<T>): Promise<T> {
  if ('held' in budget) return use(budget).finally(() => emptyShare(budget));
  const share = openShare(budget);
  return use(share).finally(() => closeShare(share));
}

/** Counts one job's memory against its query's share. A job reserves before it allocates. */
export class Meter {
  /** The job holds `bytes` now, and has held `peakBytes` at most. */
  bytes = 0;
  peakBytes = 0;
  /** This much of `bytes` was reserved for later steps, and is not yet in use. */
  private aheadBytes = 0;

  constructor(private readonly share: Share) {}

  /** Reserves for later steps too, so that a query is refused before its work and not half-way through. */
  reserveAhead(bytes: number): void {
    if (bytes <= this.aheadBytes) return;
    this.take(bytes - this.aheadBytes);
    this.aheadBytes = bytes;
  }

  reserve(bytes: number): void {
    this.reserveAhead(bytes);
    this.aheadBytes -= bytes;
  }

  /** Reserves memory that is garbage once `work` returns. */
  during<T>(bytes: number, work: () => T): T {
    const scanned = Math.min(bytes, this.aheadBytes);
    this.reserve(bytes);
    const result = work();
    this.aheadBytes += scanned;
    this.release(bytes - scanned);
    return result;
  }

  private take(bytes: number): void {
    const { used, held, maxBytes } = this.share;
    if (Number(Atomics.load(held, 0)) + bytes > maxBytes) throw tooMuchMemory(maxBytes);
    const more = BigInt(Math.ceil(bytes));
    // Adding the bytes first and taking them back on failure would, for that moment, refuse other queries that fit.
    for (let before = Atomics.load(used, 0); ; before = Atomics.load(used, 0)) {
      if (before + more > maxBytes) throw memoryInUse();
      if (Atomics.compareExchange(used, 0, before, before + more) === before) break;
    }
    if (Atomics.add(held, 0, more) < 0n) {
      Atomics.sub(used, 0, more);
      throw new Fault('unavailable', 'The query was stopped.');
    }
    this.bytes += Number(more);
    this.peakBytes = Math.max(this.peakBytes, this.bytes);
  }

  release(bytes: number): void {
    const less = BigInt(Math.ceil(bytes));
    if (Atomics.sub(this.share.held, 0, less) >= 0n) Atomics.sub(this.share.used, 0, less);
    this.bytes -= Number(less);
  }
}
