import { Pool } from '../../src/pool/pool.ts';

const pools = new Map();

/** A pool that the test files of one process share, since warming its workers takes longer than most tests. */
export function testPool(size = 2, workerFile = undefined) {
  const key = `${size} ${workerFile}`;
  if (!pools.has(key)) pools.set(key, new Pool(size, workerFile));
  return pools.get(key);
}

/** A job that a failed test left running would hold up the files after it, so they get a new pool. */
export async function closeBusyPools() {
  for (const [key, pool] of pools) {
    if (pool.load.running === 0) continue;
    pools.delete(key);
    await pool.close();
  }
}
