import type { Request } from 'express';
import type { Logger } from 'pino';
import type { Fetcher } from '../datasets/fetch/fetcher.ts';
import type { LocalLibrary } from '../datasets/local-library.ts';
import type { DatasetSnapshot, Library } from '../datasets/snapshot.ts';
import type { Pool } from '../pool/pool.ts';
import type { Access } from './access/roles.ts';
import type { Cache } from './cache.ts';
import type { Gate, Lanes } from './gate.ts';

/** What the routes share. */
export interface Site extends Access {
  library: Library;
  /** `uploads` and `fetcher` are absent when the data sets are in ClickHouse, where a server changes nothing. */
  uploads?: LocalLibrary;
  fetcher?: Fetcher;
  /** An origin, with no trailing slash. */
  publicUrl?: string;
  /** The sites whose scripts may read downloads. */
  allowedOrigins: string[];
  maxUploadBytes: number;
  pool: Pool;
  lanes: Lanes;
  cache: Cache;
  gate: Gate;
  log: Logger;
  stop(): void;
}

/** The data sets as this request may see them. Only the pages about data sets ask, since no other differs for the admin. */
export async function snapshotFor({ library, admin }: Site, request: Request): Promise<DatasetSnapshot> {
  const snapshot = await library.snapshot();
  return admin.accepts(request) ? snapshot.forAdmin : snapshot;
}
