import { ClickHouseEngine } from '../../engine/clickhouse/clickhouse-engine.ts';
import type { RemoteTable } from '../../engine/clickhouse/schema.ts';
import { type Destination, TableWriter } from '../../engine/clickhouse/table-writer.ts';
import { Fault } from '../../errors.ts';
import type { Reader } from '../../ingest/chunks.ts';
import { requireTypedColumns } from '../../ingest/forced-types.ts';
import type { SourceFile } from '../../ingest/open-file.ts';
import { readTable } from '../../ingest/read-table.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { withoutClaims } from '../../sources/canonical/claims.ts';
import type { People } from '../../sources/canonical/table.ts';
import { type Findings, findingsOf, type Header, newImportState } from '../../sources/layout.ts';
import type { Mapping } from '../../sources/mapping.ts';
import { isPopulation, recognize } from '../../sources/recognize.ts';
import { type Contents, importedIdFor } from '../dataset.ts';
import { type Group, groupFiles } from '../grouping.ts';
import { areMeantForDashboard, asPlainTable } from '../meant-for-dashboard.ts';
import { requireValid } from '../prepare.ts';
import { type Registration, Registry, tableNameOf } from './registry.ts';
import { refuseRepeats } from './repeats.ts';
import { type Examined, examine, streamFile } from './streaming.ts';

export interface ImportRequest extends Omit<Reader, 'onProgress'> {
  files: SourceFile[];
  mapping: Mapping;
  destination: Destination;
  /** The data set's id, when not the one that its first file's name gives. */
  name?: string;
  onProgress(label: string, share: number): void;
}

/** Cells are stored in this order, since pages ask for one cause, and mostly for one place or one year. */
const CANONICAL_ORDER = ['cause', 'country_code', 'year'];

async function withMissingCounts(
  engine: ClickHouseEngine,
  table: RemoteTable,
): Promise<Contents<RemoteTable>['table']> {
  const { rows } = await engine.run(
    { from: 'table', aggregates: table.columns.map(({ name }) => ({ op: 'missing', columns: [name] })) },
    { table },
  );
  return {
    ...table,
    columns: table.columns.map((column, index) => ({ ...column, missing: rows[0]![index] as number })),
  };
}

/** Where periods or causes are added up, any row may complete a total. Such files are read whole, as `serve` reads them. */
async function sendWhole(
  input: { files: LoadedTable[]; mapping: Mapping; people?: People },
  { workers, signal }: ImportRequest,
  { plain, forDashboard, periods }: { plain?: TableWriter; forDashboard: TableWriter; periods: TableWriter },
): Promise<Findings> {
  const {
    cells,
    periodCells,
    stacked: _,
    ...findings
  } = await workers.run('sources', 'canonicalTable', input, { signal });
  await plain?.add(input.files[0]!.table);
  await forDashboard.add(cells);
  if (periodCells) await periods.add(periodCells);
  return findings;
}

async function sendGroup(
  request: ImportRequest,
  group: Group,
  examined: Examined[],
  plain?: TableWriter,
  forDashboard?: TableWriter,
  periods?: TableWriter,
): Promise<Contents<RemoteTable>> {
  const { files, mapping, workers, signal, destination } = request;
  const headerOf = (member: number): Header => ({
    report: examined[member]!.report,
    table: examined[member]!.report,
  });
  const readerOf = (member: number): Reader => ({
    workers,
    signal,
    onProgress: (share) => request.onProgress(`Sending ${files[member]!.name}`, share),
  });
  const ofPeople = group.members.filter((member) => forDashboard && isPopulation(headerOf(member), mapping));
  const streamed = group.members.filter((member) => !ofPeople.includes(member));
  const scanned = streamed.map((member) => examined[member]!.scanned);
  let state = {
    ...newImportState(),
    amongStates: scanned.some(({ amongStates }) => amongStates),
    ageLabels: new Set(scanned.flatMap(({ ageLabels }) => [...ageLabels])),
  };
  // Any chunk of deaths may need any population, so those are held in memory.
  const held: LoadedTable[] = [];
  for (const member of ofPeople) held.push(await readTable(files[member]!, readerOf(member)));
  const people =
    held.length > 0
      ? await workers.run('sources', 'readPopulations', { files: held.splice(0), mapping }, { signal })
      : undefined;
  const send = async (file: LoadedTable): Promise<void> => {
    const [canonical] = await Promise.all([
      forDashboard && workers.run('sources', 'canonicalChunk', { file, mapping, state, people }, { signal }),
      plain?.add(file.table),
    ]);
    state = canonical?.state ?? state;
    if (canonical?.table) await forDashboard!.add(canonical.table);
  };
  const whole: LoadedTable[] = [];
  for (const member of streamed) {
    if (periods) whole.push(await readTable(files[member]!, readerOf(member)));
    else if (forDashboard && recognize(headerOf(member), mapping)?.needsWholeFile)
      await send(await readTable(files[member]!, readerOf(member)));
    else await streamFile(files[member]!, examined[member]!, readerOf(member), send);
  }
  const engine = new ClickHouseEngine(destination.entry);
  const findings = periods
    ? await sendWhole({ files: whole, mapping, people }, request, {
        plain,
        forDashboard: forDashboard!,
        periods,
      })
    : findingsOf(state, mapping);
  if (forDashboard?.rowCount === 0)
    throw new Fault(
      'data',
      [`${group.name}: there are no rows of deaths or death rates by age.`, ...findings.remarks].join(' '),
    );
  const canonical = await forDashboard?.finish();
  if (canonical && !periods) await refuseRepeats(engine, canonical, group.name, signal);
  const table = await plain?.finish();
  if (table && table.rowCount !== group.reports[0]!.rowCount)
    throw new Fault('data', `${group.name} changed while it was read.`);
  const { members: _, invalid: __, ...description } = group;
  return {
    ...description,
    ...findings,
    canonical,
    periodCells: periods?.rowCount ? await periods.finish() : undefined,
    table: await withMissingCounts(
      engine,
      table ? { ...table, columns: group.reports[0]!.columns } : withoutClaims(canonical!),
    ),
  };
}

/** Streams files into new tables, and only when all are whole and checked points the registry at them. */
export async function importFiles(request: ImportRequest): Promise<Registration[]> {
  const { files, mapping, destination, workers, signal } = request;
  const registry = new Registry(destination.entry);
  const examined: Examined[] = [];
  for (const file of files)
    examined.push(
      await examine(file, mapping, {
        workers,
        signal,
        onProgress: (share) => request.onProgress(`Checking ${file.name}`, share),
      }),
    );
  requireTypedColumns(
    files,
    examined.map(({ report }) => report),
  );
  const headers = examined.map(({ report }) => ({ report, table: report }));
  const groups = groupFiles(headers, mapping);
  groups.forEach(requireValid);
  if (request.name && groups.length > 1)
    throw new Fault('usage', '--name: these files are separate tables, so they cannot share a name.');

  const writers: TableWriter[] = [];
  const made: (Registration & { spared?: number })[] = [];
  try {
    for (let group = groups.shift(); group; group = groups.shift()) {
      const id = importedIdFor(
        request.name ?? group.reports[0]!.file,
        made.map((entry) => entry.id),
      );
      const { previous, stamp } = await registry.latest(id);
      const plain =
        group.members.length === 1
          ? new TableWriter(destination, tableNameOf(id, stamp, 'table'), workers)
          : undefined;
      const forDashboard = group.layout
        ? new TableWriter(destination, tableNameOf(id, stamp, 'canonical'), workers, CANONICAL_ORDER)
        : undefined;
      const hasPeriods = (member: number): boolean | undefined =>
        recognize(headers[member]!, mapping)?.hasPeriods?.(headers[member]!, mapping);
      const periods =
        group.layout && (mapping.causes === 'complete' || group.members.some(hasPeriods))
          ? new TableWriter(destination, tableNameOf(id, stamp, 'periods'), workers, CANONICAL_ORDER)
          : undefined;
      const own = [plain, forDashboard, periods].filter((writer) => writer !== undefined);
      writers.push(...own);
      try {
        const contents = await sendGroup(request, group, examined, plain, forDashboard, periods);
        const manifest = { version: 1 as const, cluster: destination.cluster, contents };
        made.push({ id, stamp, spared: previous?.stamp, manifest });
      } catch (error) {
        const { members } = group;
        // A plain table never takes the place of a data set that the dashboard shows.
        const mustFit =
          previous?.manifest.contents?.canonical ||
          (request.name && members.length > 1) ||
          areMeantForDashboard(
            members.map((member) => headers[member]!),
            mapping,
          );
        if (!forDashboard || mustFit || !(error instanceof Fault && error.kind === 'data')) throw error;
        await Promise.all(own.map((writer) => writer.discard()));
        groups.unshift(...members.map((member) => asPlainTable(member, headers[member]!, error.message)));
      }
    }
    signal?.throwIfAborted();
  } catch (error) {
    await Promise.allSettled(writers.map((writer) => writer.discard()));
    throw error;
  }
  await registry.write(made);
  // Servers may still be reading the version just replaced. What cannot be cleared now is cleared by the next import.
  for (const { id, stamp, spared } of made)
    await registry.clear(id, stamp, destination.cluster, spared).catch(() => {});
  return made;
}
