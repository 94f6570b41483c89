import { createHash } from 'node:crypto';
import type { Connection } from '../../engine/clickhouse/connection.ts';
import { quote, tableSql } from '../../engine/clickhouse/quote.ts';
import type { RemoteTable } from '../../engine/clickhouse/schema.ts';
import { destinationOf, dropTable } from '../../engine/clickhouse/table-writer.ts';
import { Fault } from '../../errors.ts';
import type { Contents } from '../dataset.ts';

export const REGISTRY_VERSION = 3;

/** An import has the earliest version whose servers neither show wrong figures for it (2), nor what it keeps back (3). */
export function versionFor({ facts = {} }: Contents): number {
  if (facts.counts || facts.minCount || facts.causeList) return REGISTRY_VERSION;
  return facts.groups || facts.spans || facts.markedPartial || facts.limitedTo || facts.periods?.yearsOfWeeks
    ? 2
    : 1;
}

/** Every release must go on reading each version that was ever written. */
interface RemoteManifest {
  version: number;
  cluster?: string;
  /** Absent for a data set that was dropped. */
  contents?: Contents<RemoteTable>;
}

export interface Registration {
  id: string;
  /** The stamp rises with each import of the id. */
  stamp: number;
  manifest: RemoteManifest;
}

const REGISTRY = 'graunt_datasets';

export type TableRole = 'table' | 'canonical' | 'periods' | 'people';

const prefixOf = (id: string): string =>
  `graunt_${createHash('sha1').update(id).digest('hex').slice(0, 12)}_`;
export const tableNameOf = (id: string, stamp: number, role: TableRole): string =>
  `${prefixOf(id)}${stamp}_${role}`;

/** Says which tables hold each data set. Its one new row is what makes an import take effect, all at once. */
export class Registry {
  private readonly table: string;

  constructor(private readonly server: Connection) {
    this.table = tableSql(server.database, REGISTRY);
  }

  /** The latest row of each id, in the order of their first import. */
  async read(signal?: AbortSignal): Promise<Registration[]> {
    if (!(await this.tables(this.server, signal)).includes(REGISTRY)) return [];
    const rows = await this.server.rows(
      `SELECT id, max(stamp), argMax(manifest, stamp) FROM ${this.table} GROUP BY id ORDER BY min(stamp), id`,
      signal,
    );
    return (rows as string[][]).map(([id, stamp, json]) => ({
      id: id!,
      stamp: Number(stamp),
      manifest: JSON.parse(json!),
    }));
  }

  /** The next stamp is later than the last, whatever this machine's clock says. */
  async latest(id: string): Promise<{ previous?: Registration; stamp: number }> {
    const previous = (await this.read()).find((entry) => entry.id === id);
    return {
      previous,
      stamp: Math.max(Date.now() * 1000 + (process.pid % 1000), (previous?.stamp ?? 0) + 1),
    };
  }

  /** All entries go in one insert, so that several data sets change together. */
  async write(entries: Registration[]): Promise<void> {
    await this.server.command(`CREATE DATABASE IF NOT EXISTS ${quote(this.server.database, 'name')}`);
    await this.server.command(
      `CREATE TABLE IF NOT EXISTS ${this.table} (id String, stamp UInt64, manifest String) ENGINE = MergeTree() ORDER BY (id, stamp)`,
    );
    const rows = entries.map(
      ({ id, stamp, manifest }) => `(${quote(id)}, ${quote(stamp)}, ${quote(JSON.stringify(manifest))})`,
    );
    await this.server.command(`INSERT INTO ${this.table} VALUES ${rows.join(', ')}`);
  }

  /** Drops the id's tables from before `stamp`, those of interrupted imports too, but not those of `spared`. */
  async clear(id: string, stamp: number, cluster: string | undefined, spared?: number): Promise<void> {
    const destination = await destinationOf(this.server, cluster);
    const names = (
      await Promise.all([this.server, ...destination.nodes].map((node) => this.tables(node)))
    ).flat();
    for (const table of new Set(
      names.filter((name) => name.startsWith(prefixOf(id))).map((name) => name.replace(/_shard$/, '')),
    )) {
      const made = Number(table.split('_')[2]);
      if (made < stamp && made !== spared) await dropTable(destination, table);
    }
  }

  /** A drop can be repeated, to finish on a shard that was down. */
  async drop(id: string): Promise<void> {
    const { previous, stamp } = await this.latest(id);
    if (!previous) throw new Fault('usage', `There is no data set "${id}" in ClickHouse.`);
    await this.write([{ id, stamp, manifest: { version: 1, cluster: previous.manifest.cluster } }]);
    await this.clear(id, stamp, previous.manifest.cluster);
  }

  private async tables(node: Connection, signal?: AbortSignal): Promise<string[]> {
    return (
      await node.rows(`SELECT name FROM system.tables WHERE database = ${quote(node.database)}`, signal)
    ).flat() as string[];
  }
}
