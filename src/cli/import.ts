import { withFlags } from '../advice.ts';
import { importedIdFor, isClosed } from '../datasets/dataset.ts';
import { givenFiles } from '../datasets/inputs.ts';
import { importFiles } from '../datasets/remote/import.ts';
import { Registry } from '../datasets/remote/registry.ts';
import { exposureWarning } from '../datasets/understood.ts';
import { destinationOf } from '../engine/clickhouse/table-writer.ts';
import { Fault } from '../errors.ts';
import { counted } from '../format.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { withPool } from '../pool/pool.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { interruptible } from './interruption.ts';
import { printReports, printUnderstood, progressPrinter } from './load-report.ts';
import { connect } from './remote.ts';
import type { Settings } from './settings.ts';

interface ImportFlags extends Settings<'workers' | 'engine' | 'recipe'> {
  cluster?: string;
  name?: string;
  options: ReadOptions;
  mapping: Mapping;
}

export async function importCommand(
  paths: string[],
  { engine, cluster, name, options, mapping, recipe, workers: size }: ImportFlags,
): Promise<void> {
  if (paths.includes('-'))
    throw new Fault('usage', 'An import reads each file twice, so it cannot take standard input.');
  if (paths.length + recipe.length === 0)
    throw new Fault('usage', 'Name the files to import, or their --recipe.');
  const [entry, given] = [connect(engine), givenFiles(paths, recipe, options, mapping)];
  const destination = await destinationOf(entry, cluster);
  const job = { ...given, destination, name, onProgress: progressPrinter() };
  const made = await withPool(size, (workers) =>
    interruptible('import', (signal) => importFiles({ ...job, workers, signal })),
  ).finally(() => Promise.all([entry, ...destination.nodes].map((node) => node.close())));
  for (const { id, manifest } of made) {
    const contents = manifest.contents!;
    printReports(contents);
    await printUnderstood(contents);
    if (contents.problem && !mapping.plain) console.error(`  ${contents.problem.replaceAll('\n', '\n  ')}`);
    if (contents.exposesRecords) console.error(`Warning: ${withFlags(exposureWarning(contents))}`);
    const use = contents.layout
      ? `for the dashboard${isClosed(contents) ? '' : ' and Explore'}`
      : 'a plain table for Explore';
    console.error(
      `Imported ${counted(contents.table.rowCount, 'row')}${contents.facts?.counts ? ' of counts' : ''} as "${id}", ${use}.`,
    );
  }
}

export async function dropCommand(name: string, { engine }: Settings<'engine'>): Promise<void> {
  const id = /^[a-z0-9-]+$/.test(name) ? name : importedIdFor(name);
  const server = connect(engine);
  await new Registry(server).drop(id).finally(() => server.close());
  console.error(`Dropped "${id}".`);
}
