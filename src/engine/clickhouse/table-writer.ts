import { Fault } from '../../errors.ts';
import type { Workers } from '../../pool/pool.ts';
import type { ColumnInfo, Table } from '../../table/table.ts';
import type { Connection } from './connection.ts';
import { quote, tableSql } from './quote.ts';
import { type RemoteTable, ROW_NUMBER, storedName, storedType } from './schema.ts';

/** Where tables go: one server, or every node of a cluster. */
export interface Destination {
  entry: Connection;
  nodes: Connection[];
  cluster?: string;
}

/** Each insert becomes a part on disk, so small ones are gathered. */
const INSERT_BYTES = 16 * 2 ** 20;
const shardName = (table: string): string => `${table}_shard`;

/** Nodes are addressed one by one, because ON CLUSTER needs ZooKeeper and plain MergeTree does not. */
export async function destinationOf(entry: Connection, cluster?: string): Promise<Destination> {
  if (!cluster) return { entry, nodes: [entry] };
  const members = (await entry.rows('SELECT cluster, host_name FROM system.clusters')) as [string, string][];
  const hosts = members.filter(([name]) => name === cluster).map(([, host]) => host);
  const known = [...new Set(members.map(([name]) => name))].join(', ') || 'none';
  if (hosts.length === 0)
    throw new Fault('usage', `--cluster: ClickHouse knows no cluster "${cluster}". It knows ${known}.`);
  if (new Set(hosts).size < hosts.length)
    throw new Fault('usage', `--cluster: each node of "${cluster}" needs a host name of its own.`);
  return { entry, cluster, nodes: hosts.map((host) => entry.node(host)) };
}

export async function dropTable({ entry, nodes }: Destination, table: string): Promise<void> {
  await entry.command(`DROP TABLE IF EXISTS ${tableSql(entry.database, table)}`);
  const drops = await Promise.allSettled(
    nodes.map((node) => node.command(`DROP TABLE IF EXISTS ${tableSql(entry.database, shardName(table))}`)),
  );
  for (const drop of drops) if (drop.status === 'rejected') throw drop.reason;
}

/** Fills a new table. Nothing reads it until the registry names it. */
export class TableWriter {
  private columns?: ColumnInfo[];
  rowCount = 0;
  private gathered: Uint8Array[] = [];
  private sending: Promise<void> = Promise.resolve();

  /** `order` names the columns that queries filter on most. */
  constructor(
    private readonly destination: Destination,
    readonly table: string,
    private readonly workers: Workers,
    private readonly order: string[] = [],
  ) {}

  async add(table: Table): Promise<void> {
    if (!this.columns) await this.create(table.columns.map(({ name, type }) => ({ name, type })));
    this.gathered.push(await this.workers.run('engine', 'rowBinary', { table, firstRow: this.rowCount }));
    this.rowCount += table.rowCount;
    if (this.gathered.reduce((bytes, piece) => bytes + piece.length, 0) >= INSERT_BYTES) await this.send();
  }

  async finish(): Promise<RemoteTable> {
    const { entry } = this.destination;
    await this.send();
    await this.sending;
    const stored = Number(
      (await entry.rows(`SELECT count() FROM ${tableSql(entry.database, this.table)}`))[0]![0],
    );
    if (stored !== this.rowCount)
      throw new Fault('unavailable', `ClickHouse holds ${stored} rows where ${this.rowCount} were sent.`);
    return { table: this.table, rowCount: this.rowCount, columns: this.columns! };
  }

  async discard(): Promise<void> {
    await this.sending.catch(() => {});
    await dropTable(this.destination, this.table);
  }

  /** One insert is sent while the rows of the next are gathered. */
  private async send(): Promise<void> {
    const { entry } = this.destination;
    const rows = Buffer.concat(this.gathered.splice(0));
    await this.sending;
    if (rows.length === 0) return;
    this.sending = entry.insert(tableSql(entry.database, this.table), rows);
    this.sending.catch(() => {});
  }

  private async create(columns: ColumnInfo[]): Promise<void> {
    this.columns = columns;
    const { entry, nodes, cluster } = this.destination;
    const { database } = entry;
    const shape = [
      ...columns.map((column, index) => `${storedName(index)} ${storedType(column)}`),
      `${ROW_NUMBER} UInt64`,
    ].join(', ');
    const order = [
      ...this.order.map((key) => storedName(columns.findIndex(({ name }) => name === key))),
      ROW_NUMBER,
    ];
    const stored = cluster ? shardName(this.table) : this.table;
    for (const node of nodes) {
      await node.command(`CREATE DATABASE IF NOT EXISTS ${quote(database, 'name')}`);
      await node.command(
        `CREATE TABLE ${tableSql(database, stored)} (${shape}) ENGINE = MergeTree() ORDER BY (${order.join(', ')})`,
      );
    }
    if (!cluster) return;
    const target = [cluster, database, stored].map((name) => quote(name)).join(', ');
    await entry.command(
      `CREATE TABLE ${tableSql(database, this.table)} (${shape}) ENGINE = Distributed(${target}, ${ROW_NUMBER})`,
    );
  }
}
