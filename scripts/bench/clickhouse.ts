import { availableParallelism } from 'node:os';
import { importFiles } from '../../src/datasets/remote/import.ts';
import { ClickHouseEngine } from '../../src/engine/clickhouse/clickhouse-engine.ts';
import { Connection } from '../../src/engine/clickhouse/connection.ts';
import { destinationOf } from '../../src/engine/clickhouse/table-writer.ts';
import type { Engine } from '../../src/engine/engine.ts';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { readTable } from '../../src/ingest/read-table.ts';
import { type Pool, withPool } from '../../src/pool/pool.ts';
import { tableBytes } from '../../src/table/read.ts';
import type { Relation } from '../../src/table/table.ts';
import { CLUSTER_NAME, startCluster } from '../clickhouse/cluster.ts';
import { inTurns, residentMb, spread, timed } from './figures.ts';
import { scratchFolder, shuffledFile } from './inputs.ts';
import { recordTable } from './results.ts';
import type { Suite } from './suites.ts';
import { QUERIES, requireSameRows } from './workload.ts';

const ROW_COUNT = 50_000_000;

interface Contender {
  engine: Engine;
  table: Relation;
  seconds: number;
  bytes: number;
  peakMb: number;
}

async function loaded(load: () => Promise<Omit<Contender, 'seconds' | 'peakMb'>>): Promise<Contender> {
  const started = performance.now();
  return {
    ...(await load()),
    seconds: (performance.now() - started) / 1000,
    peakMb: residentMb(process.pid).peak,
  };
}

async function compare(path: string, url: string, workers: Pool): Promise<void> {
  const file = { path, name: 'shuffled' };
  const server = new Connection({ url });
  const imported = (cluster?: string): Promise<Contender> =>
    loaded(async () => {
      const destination = await destinationOf(server, cluster);
      const [made] = await importFiles({
        files: [file],
        mapping: {},
        destination,
        workers,
        name: cluster ?? 'single',
        onProgress() {},
      });
      const { table } = made!.manifest.contents!;
      const stored = await Promise.all(
        destination.nodes.map((node) =>
          node.rows(
            `SELECT sum(bytes_on_disk) FROM system.parts WHERE active AND table LIKE '${table.table}%'`,
          ),
        ),
      );
      return {
        engine: new ClickHouseEngine(server),
        table,
        bytes: stored.flat(2).reduce((sum: number, bytes) => sum + Number(bytes), 0),
      };
    });
  // The imports come first, since a process keeps its highest mark of memory.
  const remote = [await imported(), await imported(CLUSTER_NAME)];
  const local = await loaded(async () => {
    const { table } = await readTable(file, { workers });
    return { engine: new LocalEngine(workers), table, bytes: tableBytes(table) };
  });
  const contenders = [local, ...remote];
  const version = (await server.rows('SELECT version()')).join();
  const rows = [
    [`${ROW_COUNT / 1e6} million rows, ClickHouse ${version}`, 'Embedded', 'One shard', 'Two shards'],
    ['Load or import, s', ...contenders.map(({ seconds }) => seconds.toFixed(0))],
    ["Graunt's peak memory meanwhile, MB", ...contenders.map(({ peakMb }) => peakMb.toFixed(0))],
    ['Table in memory or on disk, MB', ...contenders.map(({ bytes }) => (bytes / 1e6).toFixed(0))],
  ];
  for (const { name, query } of QUERIES) {
    const runs = contenders.map(
      ({ engine, table }) =>
        async () =>
          (await engine.run({ from: 'table', ...query }, { table })).rows,
    );
    for (const run of runs.slice(1)) requireSameRows(name, await runs[0]!(), await run());
    rows.push([
      `${name}, ms`,
      ...(
        await inTurns(
          5,
          runs.map((run) => () => timed(run)),
        )
      ).map((times) => spread(times, 0)),
    ]);
  }
  recordTable(rows);
}

async function measure(): Promise<void> {
  const path = await shuffledFile(ROW_COUNT);
  const { url, stop } = await startCluster(scratchFolder(), { threads: availableParallelism() });
  await withPool(undefined, (workers) => compare(path, url, workers)).finally(() => stop());
}

export const clickhouse: Suite = {
  about:
    'The shuffled rows and the queries of `queries` at five times the size, in the embedded engine and in ClickHouse. Both shards share the same cores, so the table shows what distribution costs and not what more machines gain.',
  measure,
};
