import { existsSync } from 'node:fs';
import { withFlags } from '../advice.ts';
import { irisDataset } from '../datasets/built-in.ts';
import type { Engines } from '../datasets/dataset.ts';
import { type GivenMapping, givenFiles } from '../datasets/inputs.ts';
import { LocalLibrary } from '../datasets/local-library.ts';
import type { Library } from '../datasets/snapshot.ts';
import { exposureWarning } from '../datasets/understood.ts';
import { leavingRoomForPages, queryBudget } from '../engine/local/budget.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import type { ReadOptions } from '../ingest/options.ts';
import type { Pool } from '../pool/pool.ts';
import type { Lanes } from '../web/gate.ts';
import { printReports, printUnderstood, progressPrinter } from './load-report.ts';
import { fetchedDataPath } from './main-file.ts';
import { say } from './say.ts';
import type { Settings } from './settings.ts';

export type LibrarySettings = Settings<
  'data' | 'store' | 'engine' | 'memoryMb' | 'queryMemoryMb' | 'timeout'
> &
  Partial<Settings<'recipe'>>;

export function dataPaths({ data, recipe = [], store }: LibrarySettings): string[] {
  return data.length > 0 || recipe.length > 0
    ? data
    : ['data/mortality_age.csv', fetchedDataPath(store)].filter(existsSync).slice(0, 1);
}

async function openLocal(
  library: LocalLibrary,
  settings: LibrarySettings,
  options: ReadOptions,
  mapping: GivenMapping,
): Promise<Library> {
  const progress = progressPrinter();
  await library.open(givenFiles(dataPaths(settings), settings.recipe ?? [], options, mapping), (share) =>
    progress('Reading', share),
  );
  const { datasets, unready } = library.snapshot().forAdmin;
  for (const dataset of datasets.filter(({ origin, partOf }) => origin === 'command line' && !partOf)) {
    printReports(dataset);
    await printUnderstood(dataset);
    if (dataset.problem) say(`  A plain table, for Explore. ${dataset.problem.replaceAll('\n', '\n  ')}`);
  }
  for (const dataset of datasets)
    if (dataset.exposesRecords) say(`Warning: ${withFlags(exposureWarning(dataset))}`);
  for (const { name, failure } of unready)
    if (failure) say(`Warning: the stored data set ${name} cannot be opened. ${failure}`);
  return library;
}

/** The server starts even when ClickHouse is down, and serves once ClickHouse is back. */
async function openRemote({ engine, timeout }: LibrarySettings, local: Engines): Promise<Library> {
  const [{ connect }, { RemoteLibrary }] = await Promise.all([
    import('./remote.ts'),
    import('../datasets/remote/remote-library.ts'),
  ]);
  const library = new RemoteLibrary(connect(engine, timeout + 1), local.workers, [irisDataset(local)]);
  await library.snapshot().catch((error) => console.error(`Warning: ${error.withDetail ?? error.message}`));
  return library;
}

export async function openLibrary(
  settings: LibrarySettings,
  options: ReadOptions,
  mapping: GivenMapping,
  pool: Pool,
): Promise<{ library: Library; uploads?: LocalLibrary; lanes: Lanes }> {
  if (settings.engine && settings.data.length + (settings.recipe?.length ?? 0) > 0)
    throw new Fault(
      'usage',
      `--${settings.data.length > 0 ? 'data' : 'recipe'} and --engine do not go together. Add files with "graunt import".`,
    );
  if (settings.engine && mapping.boundaries)
    throw new Fault('usage', '--boundaries and --engine do not go together. Give them to "graunt import".');
  const budget = queryBudget(settings.queryMemoryMb * 2 ** 20);
  const lanes = {
    dashboard: { workers: pool, budget },
    explore: { workers: pool.background, budget: leavingRoomForPages(budget) },
  };
  const engines = {
    dashboard: new LocalEngine(lanes.dashboard.workers, lanes.dashboard.budget),
    explore: new LocalEngine(lanes.explore.workers, lanes.explore.budget),
    workers: pool,
  };
  if (settings.engine) return { library: await openRemote(settings, engines), lanes };
  const uploads = new LocalLibrary(settings.store, pool, settings.memoryMb * 2 ** 20, engines);
  return { library: await openLocal(uploads, settings, options, mapping), uploads, lanes };
}
