import { LocalEngine } from '../engine/local/local-engine.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { withCauseHierarchy } from './cause-hierarchy.ts';
import { type Dataset, datasetOf, idFor, oneEngine } from './dataset.ts';
import { prepare, requireValid } from './prepare.ts';

/** Loads files for a command that reads them once, with no store and no cache. */
export async function loadDatasets(
  files: SourceFile[],
  reader: TableReader,
  mapping: Mapping = {},
): Promise<Dataset[]> {
  const engine = new LocalEngine(reader.workers);
  const ids: string[] = [];
  const datasets = (await prepare(files, mapping, reader)).map((contents) => {
    requireValid(contents);
    ids.push(idFor(contents.reports[0]!.file, ids));
    return datasetOf(ids.at(-1)!, 'command line', contents, oneEngine(engine, reader.workers));
  });
  return withCauseHierarchy(datasets);
}
