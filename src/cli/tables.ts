import { existsSync } from 'node:fs';
import { type Dataset, importedIdFor } from '../datasets/dataset.ts';
import { sourceFiles } from '../datasets/inputs.ts';
import { loadDatasets } from '../datasets/load.ts';
import { queryBudget } from '../engine/local/budget.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { type Pool, withPool } from '../pool/pool.ts';
import { interruptible } from './interruption.ts';
import { printReports, progressPrinter } from './load-report.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

export type TableSettings = Settings<'workers' | 'engine' | 'memoryMb' | 'queryMemoryMb'> & {
  options: ReadOptions;
};

type Use = (datasets: Dataset[], pool: Pool, signal: AbortSignal) => Promise<void>;

export const commandEngine = (pool: Pool, { queryMemoryMb }: TableSettings): LocalEngine =>
  new LocalEngine(pool, queryBudget(queryMemoryMb * 2 ** 20));

async function withImported(
  names: string[],
  url: string,
  pool: Pool,
  use: (datasets: Dataset[]) => Promise<void>,
): Promise<void> {
  const [{ connect }, { RemoteLibrary }] = await Promise.all([
    import('./remote.ts'),
    import('../datasets/remote/remote-library.ts'),
  ]);
  const library = new RemoteLibrary(connect(url), pool);
  try {
    // Whoever has the server's address can read its tables in any case.
    const snapshot = (await library.snapshot()).forAdmin;
    const datasets = names.map((name) =>
      snapshot.find(snapshot.ids.includes(name) ? name : importedIdFor(name), '--engine'),
    );
    // Someone who has forgotten that GRAUNT_ENGINE is set may think that the local file is read.
    for (const [index, name] of names.entries())
      if (existsSync(name))
        say(
          `Reading "${datasets[index]!.id}" from ClickHouse, not the file ${name}. Without --engine and GRAUNT_ENGINE the file is read.`,
        );
    await use(names.length > 0 ? datasets : snapshot.datasets);
  } finally {
    await library.close();
  }
}

/** Opens what a command names as plain tables: files, or with --engine imported data sets. */
export function withTables(names: string[], settings: TableSettings, use: Use): Promise<void> {
  const { workers, engine, memoryMb, options } = settings;
  return withPool(workers, (pool) =>
    interruptible('command', async (signal) => {
      if (engine) return withImported(names, engine, pool, (datasets) => use(datasets, pool, signal));
      const progress = progressPrinter();
      const reader = {
        workers: pool,
        signal,
        maxBytes: memoryMb * 2 ** 20,
        onProgress: (share: number) => progress('Reading', share),
      };
      const datasets = await loadDatasets(sourceFiles(names, options), reader, { plain: true });
      datasets.forEach(printReports);
      const local = commandEngine(pool, settings);
      return use(
        datasets.map((dataset) => ({ ...dataset, engine: local })),
        pool,
        signal,
      );
    }),
  );
}
