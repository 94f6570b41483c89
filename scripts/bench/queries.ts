import { availableParallelism } from 'node:os';
import { DuckDBInstance } from '@duckdb/node-api';
import { least, mean } from 'd3-array';
import { LocalEngine } from '../../src/engine/local/local-engine.ts';
import { readTable } from '../../src/ingest/read-table.ts';
import { withPool } from '../../src/pool/pool.ts';
import { inTurns, middle, spread, timed } from './figures.ts';
import { shuffledFile } from './inputs.ts';
import { recordTable, verdict } from './results.ts';
import type { Suite } from './suites.ts';
import { QUERIES, ROW_COUNT, requireSameRows } from './workload.ts';

const WARM_UP_ROUNDS = 5;
const ROUNDS = 15;
const TEXTS = ['person', 'place', 'cause'];

async function measure(): Promise<void> {
  const threads = availableParallelism();
  const path = await shuffledFile(ROW_COUNT);
  const duck = await (
    await DuckDBInstance.create(':memory:', {
      threads: String(threads),
      autoinstall_known_extensions: 'false',
    })
  ).connect();
  await duck.run(
    "CREATE TABLE texts AS SELECT * FROM read_csv($1, types = {'year': 'SMALLINT', 'deaths': 'INTEGER'})",
    [path],
  );
  for (const name of TEXTS)
    await duck.run(`CREATE TYPE ${name}_enum AS ENUM (SELECT DISTINCT ${name} FROM texts ORDER BY 1)`);
  const withEnums = (names: string[]): string =>
    `SELECT * REPLACE (${names.map((name) => `${name}::${name}_enum AS ${name}`).join(', ')}) FROM texts`;
  await duck.run(`CREATE TABLE enums AS ${withEnums(TEXTS)}`);
  await duck.run(`CREATE TABLE small_enums AS ${withEnums(TEXTS.slice(1))}`);

  await withPool(threads, async (workers) => {
    const { table } = await readTable({ path, name: 'shuffled' }, { workers });
    const engine = new LocalEngine(workers);
    const rows = [['Query', 'Graunt ms', 'DuckDB ms', 'Graunt ÷ DuckDB', 'Target']];
    const ratios: number[] = [];
    for (const { name, query, sql } of QUERIES) {
      const contenders = [
        async () => (await engine.run({ from: 'table', ...query }, { table })).rows,
        ...['texts', 'enums', 'small_enums'].map(
          (own) => async () => (await duck.runAndReadAll(sql.replace('FROM t', `FROM ${own}`))).getRows(),
        ),
      ];
      requireSameRows(name, await contenders[0]!(), await contenders[1]!());
      const [ours, ...theirs] = (
        await inTurns(
          WARM_UP_ROUNDS + ROUNDS,
          contenders.map((run) => () => timed(run)),
        )
      ).map((times) => times.slice(WARM_UP_ROUNDS));
      const best = least(theirs, middle)!;
      ratios.push(middle(ours!) / middle(best));
      rows.push([
        name,
        spread(ours!),
        spread(best),
        ratios.at(-1)!.toFixed(2),
        verdict('at most 2', ratios.at(-1)! <= 2),
      ]);
    }
    const overall = Math.exp(mean(ratios, Math.log)!);
    recordTable([
      ...rows,
      ['Geometric mean', '', '', overall.toFixed(2), verdict('at most 1', overall <= 1)],
    ]);
  });
  duck.closeSync();
}

export const queries: Suite = {
  about:
    "Five queries on ten million shuffled rows with a million distinct keys, whose answers must equal DuckDB's. DuckDB has the table in memory three times, with all, some and none of its texts as ENUM, and its fastest counts.",
  measure,
};
