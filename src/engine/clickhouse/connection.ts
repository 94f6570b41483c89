import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { type ClickHouseClient, ClickHouseLogLevel, createClient } from '@clickhouse/client';
import { errorCode, Fault, type FaultKind } from '../../errors.ts';
import { quote } from './quote.ts';

/** What the engine needs of a server. */
export interface SqlRunner {
  readonly database: string;
  rows(sql: string, signal?: AbortSignal): Promise<unknown[][]>;
}

export interface ServerAddress {
  /** The URL may name the user and the database, but never the password. */
  url: string;
  password?: string;
  /** The server gives up on a query after this long, even if Graunt is no longer there to stop it. */
  timeoutSeconds?: number;
}

const REQUEST_TIMEOUT_MS = 3_600_000;
const LIMITS: Record<number, string> = {
  158: 'rows read',
  159: 'time',
  160: 'speed',
  167: "a query's depth",
  168: "a query's size",
  191: "a set's size",
  241: 'memory',
  307: 'bytes read',
  396: "a result's size",
};
/** These codes say that a connection from the server broke, and it connects only to other shards. */
const SHARD_CODES = [32, 209, 210, 279];
const UNSUPPORTED_CODES = [43, 46, 48, 62, 115];

/** The server's own sentence, without its stack trace or the query. */
function causeOf(error: unknown): { code: number; text: string } {
  const { message } = error as Error;
  const code = Number(errorCode(error) ?? /Code: (\d+)/.exec(message)?.[1]);
  const text = (message || String(errorCode(error))).replace(
    /Code: \d+[,.] |e\.displayText\(\) = |DB::\w+: |, e\.what\(\).*|Stack trace.*/gs,
    '',
  );
  return {
    code,
    text: text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      .slice(0, 300),
  };
}

function kindAndMessageOf(code: number): [FaultKind, message: string] {
  if (LIMITS[code]) return ['limit', `ClickHouse stopped the query at its limit on ${LIMITS[code]}.`];
  if (UNSUPPORTED_CODES.includes(code)) return ['usage', 'This ClickHouse server cannot run the query.'];
  if (SHARD_CODES.includes(code))
    return [
      'unavailable',
      'A shard of the ClickHouse cluster cannot be reached, and totals would be partial without it.',
    ];
  if (code === 164)
    return [
      'unavailable',
      'ClickHouse refused this user. Serving needs readonly = 2, and importing needs a user who may write.',
    ];
  return ['unavailable', 'ClickHouse could not answer.'];
}

export class Connection implements SqlRunner {
  private static readonly shared = new Map<string, Connection>();
  readonly database: string;
  readonly host: string;
  private readonly client: ClickHouseClient;

  /** This thread's one connection to an address, so that all its jobs use the same sockets. */
  static to(address: ServerAddress): Connection {
    const key = JSON.stringify(address);
    if (!Connection.shared.has(key)) Connection.shared.set(key, new Connection(address));
    return Connection.shared.get(key)!;
  }

  constructor(readonly address: ServerAddress) {
    const url = new URL(address.url);
    this.database = decodeURIComponent(url.pathname.slice(1)) || 'graunt';
    this.host = url.host;
    this.client = createClient({
      url: url.origin,
      username: decodeURIComponent(url.username) || 'default',
      password: address.password ?? '',
      request_timeout: REQUEST_TIMEOUT_MS,
      max_open_connections: 64,
      log: { level: ClickHouseLogLevel.OFF },
    });
  }

  /** The same user and HTTP port on another node of the cluster. */
  node(hostname: string): Connection {
    return new Connection({
      ...this.address,
      url: Object.assign(new URL(this.address.url), { hostname }).href,
    });
  }

  async rows(sql: string, signal?: AbortSignal): Promise<unknown[][]> {
    signal?.throwIfAborted();
    const query_id = randomUUID();
    // A closed connection alone would leave the query running.
    const kill = (): void =>
      void this.command(`KILL QUERY WHERE query_id = ${quote(query_id)} ASYNC`).catch(() => {});
    signal?.addEventListener('abort', kill, { once: true });
    try {
      const settings = {
        skip_unavailable_shards: 0,
        join_use_nulls: 0,
        max_execution_time: this.address.timeoutSeconds ?? 0,
      } as const;
      // The server holds its answer back until the query ends, so a failure comes as an error and never as fewer rows.
      const clickhouse_settings = { ...settings, wait_end_of_query: 1 } as const;
      const answer = await this.client.query({
        query: sql,
        format: 'JSONCompact',
        query_id,
        abort_signal: signal,
        clickhouse_settings,
      });
      return (await answer.json<unknown[]>()).data;
    } catch (error) {
      throw signal?.aborted ? signal.reason : this.faultOf(error);
    } finally {
      signal?.removeEventListener('abort', kill);
    }
  }

  async command(sql: string): Promise<void> {
    await this.client.command({ query: sql }).catch((error) => Promise.reject(this.faultOf(error)));
  }

  /** Returns once every shard has its rows. */
  async insert(table: string, rowBinary: Uint8Array): Promise<void> {
    try {
      const { stream } = await this.client.exec({
        query: `INSERT INTO ${table} FORMAT RowBinary`,
        values: Readable.from([rowBinary], { objectMode: false }),
        clickhouse_settings: { insert_distributed_sync: 1 },
      });
      await stream.toArray();
    } catch (error) {
      throw this.faultOf(error);
    }
  }

  close(): Promise<void> {
    const key = JSON.stringify(this.address);
    if (Connection.shared.get(key) === this) Connection.shared.delete(key);
    return this.client.close();
  }

  /** The server's words can hold addresses, paths, users and SQL, so they go only into the detail. */
  private faultOf(error: unknown): Fault {
    const { code, text } = causeOf(error);
    const cause = this.address.password ? text.replaceAll(this.address.password, '…') : text;
    return new Fault(...kindAndMessageOf(code), `From ${this.host}: ${cause}`);
  }
}
