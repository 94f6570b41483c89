import type { Express } from 'express';
import { destination, pino, stdTimeFunctions } from 'pino';
import { Fetcher } from '../datasets/fetch/fetcher.ts';
import { Role } from '../web/access/roles.ts';
import { WrongTokens } from '../web/access/wrong-tokens.ts';
import { createApp } from '../web/app.ts';
import { Cache } from '../web/cache.ts';
import { Gate } from '../web/gate.ts';
import type { Site } from '../web/site.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

const MB = 2 ** 20;
const QUEUE_PER_WORKER = 32;

export function createSite(
  settings: Settings,
  parts: Pick<Site, 'library' | 'uploads' | 'lanes' | 'pool' | 'stop'>,
): { site: Site; app: Express } {
  // Lines are dropped when nobody reads them, so that a stuck log cannot fill the memory.
  // They are written in batches, since each write wakes another thread.
  const output = destination({ sync: false, maxLength: 16 * MB, minLength: 4096, periodicFlush: 200 });
  const site = {
    ...parts,
    fetcher: parts.uploads && new Fetcher(parts.uploads, say, settings.mirror),
    publicUrl: settings.publicUrl,
    allowedOrigins: settings.allowOrigin,
    maxUploadBytes: settings.maxUploadMb * MB,
    cache: new Cache(settings.cacheMb * MB),
    gate: new Gate(settings.queue ?? QUEUE_PER_WORKER * parts.pool.size, settings.timeout),
    admin: new Role('admin', process.env.GRAUNT_ADMIN_TOKEN || undefined),
    reader: settings.private ? new Role('reader', process.env.GRAUNT_READ_TOKEN || undefined) : undefined,
    wrongTokens: new WrongTokens(),
    log: pino({ level: settings.logLevel, base: undefined, timestamp: stdTimeFunctions.isoTime }, output),
  };
  return { site, app: createApp(site) };
}
