// Reads files, and makes the cells of those that hold mortality data.

import { sum } from 'd3-array';
import { advice, type Message, mentionsIn, setting, withFlags } from '../advice.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import { requireTypedColumns } from '../ingest/forced-types.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import { readTable, type TableReader } from '../ingest/read-table.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { precompute } from '../mortality/cell-queries.ts';
import { describeCells } from '../mortality/describe-cells.ts';
import { collectEverywhere } from '../pool/collect.ts';
import type { Canonical } from '../sources/canonical/table.ts';
import { isPopulation, stacksRows } from '../sources/layouts.ts';
import { type Mapping, namesFigures, restricts, usesRecipeSettings } from '../sources/recipe/mapping.ts';
import { hasRecords, type Recipe } from '../sources/recipe/schema.ts';
import { tableBytes } from '../table/read.ts';
import type { Table } from '../table/table.ts';
import type { Contents, Description } from './dataset.ts';
import { describeFindings } from './findings.ts';
import { type Arrival, asPlainTable, type Group } from './grouping.ts';
import { prepareRecords, readForCounting, withCounts } from './prepare-records.ts';
import type { Guessed, Prepared } from './prepared.ts';
import { readPeople } from './read-people.ts';

/** Files that could not be made a data set. It has what was made of them, so that a page can ask its questions. */
export class Unfit extends Fault {
  constructor(
    { kind, wording }: Pick<Fault, 'kind' | 'wording'>,
    readonly attempt: Pick<Description, 'outlines' | 'wording'>,
  ) {
    super(kind, wording);
  }
}

export function memoryOf(contents: Contents<Table>): number {
  const { table, canonical, periodCells, peopleCells, summedCells, summaries } = contents;
  const parts = [table, canonical, periodCells, peopleCells, summedCells, summaries];
  return tableBytes({ ...table, columns: parts.flatMap((part) => part?.columns ?? []) });
}

const COLLECT_ABOVE_BYTES = 128 * 2 ** 20;

/** A data set of several files keeps only their cells, so each file's table is dropped as soon as it has been used. */
function release(files: LoadedTable[]): void {
  const bytes = sum(files, ({ table }) => tableBytes(table));
  for (const file of files) file.table = { rowCount: 0, columns: [] };
  if (bytes > COLLECT_ABOVE_BYTES) collectEverywhere();
}

async function canonicalOf(
  files: LoadedTable[],
  recipe: Recipe,
  { workers, signal }: TableReader,
): Promise<Canonical> {
  const all = files.map((file, at) => ({ file, recipe: recipe.files[at]! }));
  const others = all.filter((input) => !isPopulation(input.file, input.recipe));
  const shared = { recipe, ofDeaths: others.map((input) => input.recipe) };
  const inputs = others.length > 0 && !stacksRows(recipe) ? others : all;
  const ofPeople = all.filter((input) => !inputs.includes(input));
  const people = await readPeople({ ...shared, inputs: ofPeople }, { workers, signal });
  release(ofPeople.map(({ file }) => file));
  const canonical = await workers.run('sources', 'canonicalTable', { ...shared, inputs, people }, { signal });
  if (all.length > 1) release(inputs.map(({ file }) => file));
  return canonical;
}

/** The files that are being prepared. A table that was released is read again if it turns out to be needed. */
interface Loaded {
  files: LoadedTable[];
  tableOf(position: number): Promise<Table>;
}

async function readAll(sources: SourceFile[], reader: TableReader): Promise<Loaded> {
  const files: LoadedTable[] = [];
  let { maxBytes = Number.POSITIVE_INFINITY } = reader;
  for (const source of sources) {
    const onProgress = (share: number): void => reader.onProgress?.((files.length + share) / sources.length);
    files.push(await readTable(source, { ...reader, maxBytes, onProgress }));
    maxBytes -= tableBytes(files.at(-1)!.table);
  }
  // Standard input cannot be read again.
  const kept = files.map(({ table }, at) => (sources[at]!.path === '-' ? table : undefined));
  return {
    files,
    async tableOf(at) {
      const { table } = files[at]!;
      return table.columns.length > 0 ? table : (kept[at] ?? (await readTable(sources[at]!, reader)).table);
    },
  };
}

/** The cells of a group's files, and their summaries. With `mayBeAssumed`, it is assumed if reading them takes newer rules. */
async function withCells(
  group: Group,
  loaded: Loaded,
  reader: TableReader,
  mayBeAssumed: boolean,
): Promise<Prepared> {
  const { workers, signal } = reader;
  const files = group.members.map((member) => loaded.files[member]!);
  const { cells, periodCells, stacked, ...findings } = await canonicalOf(files, group.recipe!, reader);
  const engine = new LocalEngine(workers);
  const described = await describeCells(engine, cells, group.source, findings.facts);
  const { catalog } = described;
  const isAssumed = group.isAssumed || (mayBeAssumed && findings.byNewerRules) || undefined;
  const { version, files: ofFiles, ...ofAll } = group.recipe!;
  const isKindStated =
    ofFiles.every(({ layout }) => layout) || (!findings.facts.kind && catalog.kind === 'unknown');
  return {
    ...group,
    ...describeFindings(findings, group.assumptions),
    recipe: isKindStated
      ? group.recipe
      : { version, ...ofAll, figures: catalog.kind as Recipe['figures'], files: ofFiles },
    isAssumed,
    // The columns of several files need not match, so Explore shows their rows in the dashboard's columns.
    table: files.length > 1 && !isAssumed ? (stacked ?? cells) : await loaded.tableOf(group.members[0]!),
    canonical: cells,
    periodCells,
    ...(await precompute({ cells, catalog, engine, workers }, signal)),
    described,
  };
}

async function asPlainTables(
  group: Group,
  loaded: Loaded,
  fault: Fault,
  more: Partial<Group>,
): Promise<Prepared[]> {
  const prepared: Prepared[] = [];
  for (const [at, member] of group.members.entries()) {
    const plain = asPlainTable(member, loaded.files[member]!, fault.wording, {
      outlines: [group.outlines![at]!],
      ...more,
    });
    prepared.push({ ...plain, table: await loaded.tableOf(member) });
  }
  return prepared;
}

async function prepareTables(
  sources: SourceFile[],
  mapping: Mapping,
  reader: TableReader,
  arrival: Arrival,
): Promise<Prepared[]> {
  const { workers, signal } = reader;
  const loaded = await readAll(sources, reader);
  requireTypedColumns(
    sources,
    loaded.files.map(({ report }) => report),
  );
  const prepared: Prepared[] = [];
  // Guessing runs on a worker, since every layout looks at every column, which is slow in a wide table.
  const groups = await workers.run(
    'grouping',
    'groupFiles',
    { files: loaded.files, mapping, arrival },
    { signal },
  );
  for (const group of groups) {
    try {
      prepared.push(
        group.recipe
          ? await withCells(group, loaded, reader, !usesRecipeSettings(mapping))
          : { ...group, table: loaded.files[group.members[0]!]!.table },
      );
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const mayBePlain =
        !group.mustFit &&
        error.kind === 'data' &&
        (arrival === 'given' || (arrival === 'uploaded' && group.isAssumed));
      // Several files that were uploaded as one data set cannot fall back on being one plain table.
      if (!mayBePlain && group.members.length > 1)
        throw new Unfit(error, {
          outlines: group.outlines,
          wording: { remarks: [], questions: [error.wording] },
        });
      const more: Partial<Group> = mayBePlain ? { awaits: 'columns' } : { invalid: true };
      prepared.push(...(await asPlainTables(group, loaded, error, more)));
    }
  }
  return prepared;
}

/** A plain table has no counts to withhold, and would show its rows. */
function held(contents: Prepared, holdsRecords?: boolean): Prepared {
  const problem = advice`${problemOf(contents)!}${holdsRecords ? '' : advice` With ${setting('min-count')}, no plain table is shown.`}`;
  const wording = { remarks: [], questions: contents.wording?.questions ?? [problem], problem };
  return { ...contents, problem: withFlags(problem), wording, invalid: true, isHeld: true, holdsRecords };
}

/** Reads files by guessing their recipes, around what `mapping` says. Those that `mayBeRecords` are held until the user says what they are. */
export async function prepare(
  sources: SourceFile[],
  mapping: Mapping,
  reader: TableReader,
  arrival: Arrival = 'uploaded',
  mayBeRecords = false,
): Promise<Prepared[]> {
  const isInDoubt = mayBeRecords && !mapping.plain;
  if (mapping.records || (isInDoubt && !namesFigures(mapping)))
    return [await prepareRecords(sources, mapping, reader)];
  const prepared = await prepareTables(sources, mapping, reader, arrival);
  return prepared.map((one) =>
    !one.layout && (isInDoubt || restricts(mapping)) ? held(one, isInDoubt) : one,
  );
}

/** A data set knows its files by their names, wherever the recipe found them. */
export const withNamesAsPaths = (recipe: Recipe, sources: SourceFile[]): Recipe => ({
  ...recipe,
  files: recipe.files.map((file, at) => ({ ...file, path: sources[at]!.name })),
});

/** Reads files as a recipe says. They must be in its order. */
export async function prepareRecipe(
  sources: SourceFile[],
  recipe: Recipe,
  reader: TableReader,
  stored?: Guessed,
): Promise<Prepared> {
  const { workers, signal } = reader;
  const asStated = sources.map((source, at) => ({ ...source, options: recipe.files[at]!.read }));
  const groupOf = async (files: LoadedTable[]): Promise<Group> => {
    const group = await workers.run(
      'grouping',
      'groupOfRecipe',
      { files, recipe: withNamesAsPaths(recipe, sources), isUsers: !stored },
      { signal },
    );
    return { ...group, assumptions: stored?.assumptions ?? group.assumptions };
  };
  if (hasRecords(recipe)) {
    const files = await readForCounting(asStated, recipe, reader);
    return withCounts(await groupOf(files), asStated, files, reader);
  }
  const loaded = await readAll(asStated, reader);
  const group = { ...(await groupOf(loaded.files)), isAssumed: stored?.isAssumed };
  return withCells(group, loaded, reader, false).catch((error) => {
    if (!(error instanceof Fault) || mentionsIn(error.wording).length === 0) throw error;
    throw new Fault(
      error.kind,
      advice`${error.wording} The files are read by a recipe, so write that again with the answer, or edit it.`,
    );
  });
}

/** Why the dashboard cannot read a group, with the settings that this names as data. */
export const problemOf = ({ wording, problem }: Group): Message | undefined => wording?.problem ?? problem;

/** The questions that some groups leave open, and their rows. */
export const attemptAt = (groups: Group[]): Unfit['attempt'] => ({
  outlines: groups.flatMap(({ outlines = [] }) => outlines),
  wording: {
    remarks: [],
    questions: groups.flatMap(({ problem, wording }) => (problem ? wording!.questions : [])),
  },
});

export const unfit = (group: Group): Unfit =>
  new Unfit({ kind: 'data', wording: problemOf(group)! }, attemptAt([group]));

export function requireValid(group: Group): void {
  if (group.invalid) throw unfit(group);
}
