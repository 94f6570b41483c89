// Reads files of records and their population, and makes a data set that has only the counts.

import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import { readFirstRows } from '../ingest/first-rows.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import { readTable, type TableReader } from '../ingest/read-table.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { describeCells } from '../mortality/describe-cells.ts';
import { collectEverywhere } from '../pool/collect.ts';
import type { Outline } from '../sources/guess/outline.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import type { Recipe } from '../sources/recipe/schema.ts';
import { reconciliationInWords } from '../sources/records/flaws.ts';
import type { Table } from '../table/table.ts';
import { countFile, Tallies } from './count-records.ts';
import { describeFindings } from './findings.ts';
import type { Group } from './grouping.ts';
import type { Prepared } from './prepared.ts';
import { readPeople } from './read-people.ts';

const COLLECT_ABOVE_ROWS = 3_000_000;

async function inTurn<T>(
  sources: SourceFile[],
  read: (source: SourceFile, at: number) => Promise<T>,
): Promise<T[]> {
  if (sources.some(({ path }) => path === '-'))
    throw new Fault('usage', 'Records are read twice, so they cannot come from standard input.');
  const results: T[] = [];
  for (const [at, source] of sources.entries()) results.push(await read(source, at));
  return results;
}

/** A data set that is counted keeps no row of a person, and no label that was not made a cell's. */
const withoutPeople = (outline: Outline): Outline => ({
  ...outline,
  rows: [],
  labels: outline.labels.filter(({ role }) => role !== 'cause' && role !== 'age'),
});

/** `files` are the first rows of those of records, and the whole of the others. */
export async function withCounts(
  group: Group,
  sources: SourceFile[],
  files: LoadedTable[],
  reader: TableReader,
): Promise<Prepared> {
  const { workers, signal } = reader;
  const recipe = group.recipe!;
  const all = files.map((file, at) => ({ file, recipe: recipe.files[at]! }));
  const [inputs, ofPeople] = [
    all.filter((one) => one.recipe.records),
    all.filter((one) => !one.recipe.records),
  ];
  const people = await readPeople(
    { inputs: ofPeople, recipe, ofDeaths: inputs.map((one) => one.recipe) },
    reader,
  );
  const countings = await workers.run('records', 'countingsOf', { inputs, recipe, people }, { signal });
  const tallies = new Tallies(reader);
  const reports = await inTurn(sources, async (source, at) => {
    const counting = countings[inputs.indexOf(all[at]!)];
    return counting ? countFile(source, files[at]!, counting, tallies, reader) : files[at]!.report;
  });
  if (tallies.parts.length === 0)
    throw new Fault(
      'data',
      `${group.name}: no death was counted. ${reports.flatMap(({ records }) => (records ? reconciliationInWords(records) : [])).join(' ')}`,
    );

  const { keys, state } = await workers.run(
    'records',
    'withPlacesSettled',
    {
      parts: tallies.parts.splice(0),
      recipe,
      report: reports[0]!,
      spellings: [...(people?.placeNames.values() ?? [])],
    },
    { signal, move: true },
  );
  const counted = { keys, state, recipe, people, days: [...tallies.days], counting: countings[0]! };
  // Each sum needs room for all the keys again, so one waits until the other's is free.
  const summedOver = (...summed: string[]): Promise<Table> => {
    if (keys.rowCount > COLLECT_ABOVE_ROWS) collectEverywhere();
    return workers.run('records', 'summedOver', { keys, summed }, { signal });
  };
  const [counts, { people: peopleCells, ...findings }] = await Promise.all([
    summedOver('month', 'week'),
    workers.run('records', 'describeCounts', counted, { signal }),
  ]);
  return {
    ...group,
    ...describeFindings(findings, group.assumptions),
    layout: 'Death records',
    holdsRecords: true,
    reports,
    outlines: group.outlines!.map((outline, at) =>
      recipe.files[at]!.records ? withoutPeople(outline) : outline,
    ),
    table: counts,
    canonical: counts,
    periodCells: findings.facts.periods && (await summedOver('cause')),
    peopleCells,
    described: await describeCells(new LocalEngine(workers), counts, group.source, findings.facts),
  };
}

/** A file that cannot be read is left to the usual reading, which says why. */
export async function anyLooksLikeRecords(sources: SourceFile[], reader: TableReader): Promise<boolean> {
  const files = await inTurn(sources, (source) =>
    readFirstRows(source, reader).catch((error) =>
      error instanceof Fault && error.kind === 'data' ? [] : Promise.reject(error),
    ),
  );
  return reader.workers.run('recordGroups', 'anyLooksLikeRecords', files.flat(), { signal: reader.signal });
}

/** Counts the files if `mapping` says that they are records and leaves no question open. Otherwise they are held. */
export async function prepareRecords(
  sources: SourceFile[],
  mapping: Mapping,
  reader: TableReader,
): Promise<Prepared> {
  const { workers, signal } = reader;
  const first = await inTurn(sources, (source) => readFirstRows(source, reader));
  const ofPeople = await workers.run(
    'recordGroups',
    'populationsAmong',
    { files: first, mapping },
    { signal },
  );
  const files = await inTurn(sources, async (source, at) =>
    ofPeople[at] ? readTable(source, reader) : first[at]!,
  );
  const group = await workers.run('recordGroups', 'groupRecords', { files, mapping, ofPeople }, { signal });
  return group.recipe
    ? withCounts(group, sources, files, reader)
    : { ...group, table: { rowCount: 0, columns: [] } };
}

/** Reads the first rows of a recipe's records, and the whole of its other files. */
export const readForCounting = (
  sources: SourceFile[],
  recipe: Recipe,
  reader: TableReader,
): Promise<LoadedTable[]> =>
  inTurn(sources, (source, at) => (recipe.files[at]!.records ? readFirstRows : readTable)(source, reader));
