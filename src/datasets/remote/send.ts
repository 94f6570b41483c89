// Sends one data set's files to ClickHouse: in chunks where each row stands alone, and otherwise whole.

import { ClickHouseEngine } from '../../engine/clickhouse/clickhouse-engine.ts';
import type { RemoteTable } from '../../engine/clickhouse/schema.ts';
import type { Destination, TableWriter } from '../../engine/clickhouse/table-writer.ts';
import { Fault } from '../../errors.ts';
import type { Reader } from '../../ingest/chunks.ts';
import type { SourceFile } from '../../ingest/open-file.ts';
import { readTable } from '../../ingest/read-table.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { withoutClaims } from '../../sources/canonical/claims.ts';
import { type Findings, findingsOf } from '../../sources/canonical/findings.ts';
import { mergedSex } from '../../sources/canonical/labels.ts';
import { noRowsFault } from '../../sources/canonical/table.ts';
import { readYears } from '../../sources/canonical/years.ts';
import { newImportState } from '../../sources/import-state.ts';
import type { Input } from '../../sources/layout.ts';
import { isPopulation, layoutOf } from '../../sources/layouts.ts';
import type { FileRecipe, Recipe } from '../../sources/recipe/schema.ts';
import { meaningOf } from '../../sources/recipe/schema.ts';
import type { Table } from '../../table/table.ts';
import type { Contents } from '../dataset.ts';
import { describeFindings } from '../findings.ts';
import type { Group } from '../grouping.ts';
import type { Prepared } from '../prepared.ts';
import { readPeople } from '../read-people.ts';
import { refuseRepeats } from './repeats.ts';
import { type Examined, streamFile, withoutRows } from './streaming.ts';

export interface Import extends Omit<Reader, 'onProgress'> {
  files: SourceFile[];
  examined: Examined[];
  destination: Destination;
  onProgress(label: string, share: number): void;
}

/** A data set has `periods` only if it is read whole. */
type Writers = Partial<Record<'plain' | 'forDashboard' | 'periods' | 'people', TableWriter>>;

function addsUpRows(recipe: FileRecipe, { labels }: Examined): boolean {
  const { where, duplicates, groups, sumOver, across = [], columns = {}, every } = recipe;
  const meaningsOf = (role: 'year' | 'sex' | 'age' | 'cause' | 'place'): string[] =>
    [
      ...(labels.get(columns[role] ?? '') ?? []),
      ...new Set(across.flatMap((heading) => (role === 'place' ? [] : (heading[role] ?? [])))),
    ].map((label) => meaningOf(label, recipe.labels?.[role]));
  const hasSpans = [...meaningsOf('year'), every?.year ?? '']
    .map(readYears)
    .some((years) => years && years.last > years.first);
  const sexes = meaningsOf('sex').map(mergedSex);
  const mergesLabels = [sexes, ...(['age', 'cause', 'place'] as const).map(meaningsOf)].some(
    (all) => new Set(all).size < all.length,
  );
  return (
    Boolean(where ?? duplicates ?? groups ?? sumOver ?? layoutOf(recipe).hasPeriods?.(recipe)) ||
    across.some(({ group }) => group) ||
    hasSpans ||
    mergesLabels
  );
}

/** Where rows are added up or left out, any row may complete a total. Such files are read whole, as `serve` reads them. */
export const needsWholeFiles = (
  { causes, absent, causeList, files }: Recipe,
  examined: Examined[],
): boolean =>
  causes === 'complete' ||
  absent === 'zero' ||
  causeList !== undefined ||
  files.some((file, at) => addsUpRows(file, examined[at]!));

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

const readerOf = ({ files, workers, signal, onProgress }: Import, member: number): Reader => ({
  workers,
  signal,
  onProgress: (share) => onProgress(`Sending ${files[member]!.name}`, share),
});

async function sendCells(
  job: Import,
  { members, recipe: given }: Group,
  { plain, forDashboard, periods }: Writers,
): Promise<Findings> {
  const { files, examined, workers, signal } = job;
  const recipe = given!;
  const recipeOf = (member: number): FileRecipe => recipe.files[members.indexOf(member)]!;
  const readWhole = async (some: number[]): Promise<Input[]> => {
    const inputs: Input[] = [];
    for (const member of some)
      inputs.push({ file: await readTable(files[member]!, readerOf(job, member)), recipe: recipeOf(member) });
    return inputs;
  };
  const ofPeople = members.filter((member) => isPopulation(withoutRows(examined[member]!), recipeOf(member)));
  const others = members.filter((member) => !ofPeople.includes(member));
  const shared = { recipe, ofDeaths: others.map(recipeOf) };
  // Any chunk of deaths may need any population, so those are held in memory.
  const people = await readPeople({ ...shared, inputs: await readWhole(ofPeople) }, job);
  if (periods) {
    const inputs = await readWhole(others);
    const {
      cells,
      periodCells,
      stacked: _,
      ...findings
    } = await workers.run('sources', 'canonicalTable', { ...shared, inputs, people }, { signal });
    await plain?.add(inputs[0]!.file.table);
    await forDashboard!.add(cells);
    if (periodCells) await periods.add(periodCells);
    return findings;
  }

  let state = {
    ...newImportState(recipe),
    amongStates: others.some((member) => examined[member]!.amongStates),
  };
  for (const member of others) {
    const send = async (file: LoadedTable): Promise<void> => {
      const input = { file, recipe: recipeOf(member) };
      const [canonical] = await Promise.all([
        workers.run('sources', 'canonicalChunk', { input, state, people }, { signal }),
        plain?.add(file.table),
      ]);
      state = canonical.state;
      if (canonical.table) await forDashboard!.add(canonical.table);
    };
    if (layoutOf(recipeOf(member)).needsWholeFile) await send((await readWhole([member]))[0]!.file);
    else await streamFile(files[member]!, examined[member]!, readerOf(job, member), send);
  }
  // Whether absent rows matter can be told only from all of them.
  state.questions.delete('absent');
  return findingsOf(state, recipe, shared.ofDeaths);
}

export async function sendGroup(
  job: Import,
  group: Group,
  writers: Writers,
): Promise<Contents<RemoteTable> & { byNewerRules?: boolean }> {
  const { plain, forDashboard, periods } = writers;
  const { members, assumptions, invalid, mustFit, outlines, ...description } = group;
  const [first] = members as [number];
  const findings = forDashboard && (await sendCells(job, group, writers));
  if (!findings)
    await streamFile(job.files[first]!, job.examined[first]!, readerOf(job, first), ({ table }) =>
      plain!.add(table),
    );
  if (forDashboard?.rowCount === 0) throw noRowsFault(group.name, findings!);
  const engine = new ClickHouseEngine(job.destination.entry);
  const canonical = await forDashboard?.finish();
  if (canonical && !periods) await refuseRepeats(engine, canonical, group.name, job.signal);
  const table = await plain?.finish();
  if (table && table.rowCount !== group.reports[0]!.rowCount)
    throw new Fault('data', `${group.name} changed while it was read.`);
  return {
    ...description,
    ...(findings && describeFindings(findings, assumptions)),
    byNewerRules: findings?.byNewerRules,
    canonical,
    periodCells: periods?.rowCount ? await periods.finish() : undefined,
    table: await withMissingCounts(
      engine,
      table ? { ...table, columns: group.reports[0]!.columns } : withoutClaims(canonical!),
    ),
  };
}

export async function sendCounts(
  { destination }: Import,
  { members, assumptions, mustFit, holdsRecords, outlines, described, ...counted }: Prepared,
  { forDashboard, periods, people }: Writers,
): Promise<Contents<RemoteTable> & { byNewerRules?: boolean }> {
  const sent = async (writer?: TableWriter, table?: Table): Promise<RemoteTable | undefined> => {
    await writer?.add(table!);
    return writer?.finish();
  };
  const canonical = (await sent(forDashboard, counted.canonical))!;
  return {
    ...counted,
    canonical,
    periodCells: await sent(periods, counted.periodCells),
    peopleCells: await sent(people, counted.peopleCells),
    table: await withMissingCounts(new ClickHouseEngine(destination.entry), canonical),
  };
}
