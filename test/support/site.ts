import { Command } from 'commander';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { openLibrary } from '../../src/cli/open-library.ts';
import { useMapping, useReadOptions } from '../../src/cli/reading-flags.ts';
import { SETTINGS, useSettings } from '../../src/cli/settings.ts';
import { createSite } from '../../src/cli/site.ts';
import { WebServer } from '../../src/web/server.ts';
import { testPool } from './pool.ts';
import { clientOf } from './server.ts';
import { enterSurroundings } from './surroundings.ts';

/** A site outlives this call, so only what `read` does at once can be given the surroundings. */
function withVariables(env, read) {
  const leave = enterSurroundings({ env: { GRAUNT_LOG_LEVEL: 'silent', GRAUNT_TIMEOUT: '600', ...env } });
  try {
    return read();
  } finally {
    leave();
  }
}

function readFlags(args) {
  const command = new Command().exitOverride();
  const readers = [useSettings(command, Object.keys(SETTINGS)), useReadOptions(command), useMapping(command)];
  command.parse(args, { from: 'user' });
  return readers.map((read) => read());
}

/**
 * Serves as `graunt serve` does with these flags, but in this process and on workers that are already warm.
 * A test of signals, exit codes, the terminal's text or --fetch needs `startServer` instead.
 */
async function openSite(args = [], { env = {}, pool = testPool() } = {}) {
  const [settings, options, mapping] = withVariables(env, () => readFlags(args));
  const data = await withVariables(env, () => openLibrary(settings, options, mapping, pool));
  const { site, app } = withVariables(env, () => createSite(settings, { ...data, pool, stop() {} }));
  const server = new WebServer(Promise.resolve(app), settings.timeout);
  // A test that computes for long delays this timer, which would then close a connection just as it is used again.
  server.server.keepAliveTimeout = 0;
  return {
    ...clientOf(await server.listen('127.0.0.1', 0)),
    site,
    app,
    async stop() {
      await server.close();
      await Promise.all([site.fetcher?.close(), site.library.close()]);
    },
  };
}

/** A site that lasts as long as the test, unless the test stops it sooner. */
export async function startSite(args, options) {
  const server = await openSite(args, options);
  onTestFinished(() => server.stop());
  return server;
}

/** A site for the whole suite. Its members exist once the suite has started. */
export function suiteSite(args, options) {
  const server = {};
  beforeAll(async () => {
    Object.assign(server, await openSite(typeof args === 'function' ? await args() : args, options));
  });
  afterAll(() => server.stop?.());
  return server;
}
