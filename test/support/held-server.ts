import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openLibrary } from '../../src/cli/open-library.ts';
import { SETTINGS } from '../../src/cli/settings.ts';
import { createSite } from '../../src/cli/site.ts';
import { Pool } from '../../src/pool/pool.ts';
import { WebServer } from '../../src/web/server.ts';
import { scratchFolder } from './scratch.ts';
import { clientOf } from './server.ts';

/** A server in this process, whose two workers a test can keep busy for exactly as long as it wants. */
export async function heldServer(given = {}) {
  const defaults = Object.entries(SETTINGS).map(([name, { schema }]) => [name, schema.parse(undefined)]);
  const settings = {
    ...Object.fromEntries(defaults),
    store: scratchFolder(),
    logLevel: 'silent',
    timeout: 600,
    ...given,
  };
  const pool = new Pool(2, join(import.meta.dirname, '../pool/faulty-worker.mjs'));
  const data = await openLibrary(settings, {}, {}, pool);
  const { site, app } = createSite(settings, { ...data, pool, stop() {} });
  const server = new WebServer(Promise.resolve(app), settings.timeout);
  const releases = [];
  onTestFinished(async () => {
    await Promise.all(releases.map((release) => release()));
    await server.close();
    await data.library.close();
    await pool.close();
  });
  return {
    ...clientOf(await server.listen('127.0.0.1', 0)),
    site,
    app,
    /** Fills the pool, or its background lane, and gives the function that frees it. */
    hold(workers = pool) {
      const flag = new Int32Array(new SharedArrayBuffer(4));
      const jobs = Array.from({ length: workers.size }, () => workers.run('engine', 'hold', flag));
      const release = () => {
        Atomics.store(flag, 0, 1);
        Atomics.notify(flag, 0);
        return Promise.all(jobs);
      };
      releases.push(release);
      return release;
    },
  };
}
