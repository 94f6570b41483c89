import { sum } from 'd3-array';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import { requireTypedColumns } from '../ingest/forced-types.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import { readTable, type TableReader } from '../ingest/read-table.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { precompute } from '../mortality/cell-queries.ts';
import { describeCells } from '../mortality/describe-cells.ts';
import { collectEverywhere } from '../pool/collect.ts';
import type { Workers } from '../pool/pool.ts';
import type { Canonical } from '../sources/canonical/table.ts';
import type { Mapping } from '../sources/mapping.ts';
import { isPopulation, stacksRows } from '../sources/recognize.ts';
import { tableBytes } from '../table/read.ts';
import type { Table } from '../table/table.ts';
import type { Contents } from './dataset.ts';
import type { Group } from './grouping.ts';
import { areMeantForDashboard, asPlainTable } from './meant-for-dashboard.ts';

export type Prepared = Contents<Table> & Group;

export function memoryOf({ table, canonical, periodCells, summedCells, summaries }: Contents<Table>): number {
  return tableBytes({
    ...table,
    columns: [table, canonical, periodCells, summedCells, summaries].flatMap((part) => part?.columns ?? []),
  });
}

const COLLECT_ABOVE_BYTES = 128 * 2 ** 20;

/** A data set of several files keeps only their cells, so each file's table is dropped as soon as it has been used. */
function release(files: LoadedTable[]): void {
  const bytes = sum(files, ({ table }) => tableBytes(table));
  for (const file of files) file.table = { rowCount: 0, columns: [] };
  if (bytes > COLLECT_ABOVE_BYTES) collectEverywhere();
}

async function canonicalOf(
  all: LoadedTable[],
  mapping: Mapping,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Canonical> {
  const others = all.filter((file) => !isPopulation(file, mapping));
  const files = others.length > 0 && !stacksRows(all, mapping) ? others : all;
  const ofPeople = all.filter((file) => !files.includes(file));
  const people =
    ofPeople.length > 0
      ? await workers.run('sources', 'readPopulations', { files: ofPeople, mapping }, { signal })
      : undefined;
  release(ofPeople);
  const canonical = await workers.run('sources', 'canonicalTable', { files, mapping, people }, { signal });
  if (all.length > 1) release(files);
  return canonical;
}

/** The cells of mortality files, and their summaries. */
async function cellsAndSummaries(
  files: LoadedTable[],
  group: Group,
  mapping: Mapping,
  workers: Workers,
  signal?: AbortSignal,
): Promise<Partial<Prepared>> {
  const { cells, stacked, ...notes } = await canonicalOf(files, mapping, workers, signal);
  const engine = new LocalEngine(workers);
  const described = await describeCells(engine, cells, group.source, notes.facts);
  const { catalog } = described;
  const made = await precompute({ cells, catalog, engine, workers }, signal);
  // The columns of several files need not match, so Explore shows their rows in the dashboard's columns.
  return {
    ...notes,
    ...(files.length > 1 && { table: stacked ?? cells }),
    canonical: cells,
    ...made,
    described,
  };
}

/** Files that were `stored as one` stay together. Those `given` on the command line may become separate plain tables. */
export type Arrival = 'uploaded' | 'stored as one' | 'given';

async function readAll(files: SourceFile[], reader: TableReader): Promise<LoadedTable[]> {
  const loaded: LoadedTable[] = [];
  let { maxBytes = Number.POSITIVE_INFINITY } = reader;
  for (const file of files) {
    const onProgress = (share: number): void => reader.onProgress?.((loaded.length + share) / files.length);
    loaded.push(await readTable(file, { ...reader, maxBytes, onProgress }));
    maxBytes -= tableBytes(loaded.at(-1)!.table);
  }
  return loaded;
}

/** Reads files and fits those that hold mortality data to the dashboard. */
export async function prepare(
  files: SourceFile[],
  mapping: Mapping,
  reader: TableReader,
  arrival: Arrival = 'uploaded',
): Promise<Prepared[]> {
  const { workers, signal } = reader;
  const loaded = await readAll(files, reader);
  requireTypedColumns(
    files,
    loaded.map(({ report }) => report),
  );
  const prepared: Prepared[] = [];
  // Grouping runs on a worker, since every layout looks at every column, which is slow in a wide table.
  const grouping = { files: loaded, mapping, storedAsOne: arrival === 'stored as one' };
  for (const group of await workers.run('grouping', 'groupOnWorker', grouping, { signal })) {
    const members = group.members.map((member) => loaded[member]!);
    try {
      const mortality = group.layout && (await cellsAndSummaries(members, group, mapping, workers, signal));
      prepared.push({ ...group, table: members[0]!.table, ...mortality });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const headers = members.map(({ report }) => ({ report, table: report }));
      if (arrival === 'given' && error.kind === 'data' && !areMeantForDashboard(headers, mapping)) {
        for (const member of group.members) {
          const isReleased = loaded[member]!.table.columns.length === 0;
          const file = isReleased ? await readTable(files[member]!, reader) : loaded[member]!;
          prepared.push({ ...asPlainTable(member, file, error.message), table: file.table });
        }
      } else if (members.length === 1)
        prepared.push({
          ...group,
          table: members[0]!.table,
          layout: undefined,
          problem: error.message,
          invalid: true,
        });
      // A group of several files cannot fall back on being one plain table.
      else throw error;
    }
  }
  return prepared;
}

export function requireValid({ invalid, problem }: Group): void {
  if (invalid) throw new Fault('data', problem!);
}
