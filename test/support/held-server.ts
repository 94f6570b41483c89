import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { testPool } from './pool.ts';
import { startSite } from './site.ts';

/** A site whose two workers a test can keep busy for exactly as long as it wants. */
export async function heldServer(args) {
  const pool = testPool(2, join(import.meta.dirname, '../pool/faulty-worker.mjs'));
  return {
    ...(await startSite(args, { pool })),
    /** Fills the pool, or its background lane, and gives the function that frees it. */
    hold(workers = pool) {
      const flag = new Int32Array(new SharedArrayBuffer(4));
      const jobs = Array.from({ length: workers.size }, () => workers.run('engine', 'hold', flag));
      const release = () => {
        Atomics.store(flag, 0, 1);
        Atomics.notify(flag, 0);
        return Promise.all(jobs);
      };
      onTestFinished(release);
      return release;
    },
  };
}
