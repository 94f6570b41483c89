// Files become new tables in ClickHouse, and only when all are whole and checked does the registry point at them.

import type { Boundaries } from '../../charts/atlas/boundaries.ts';
import { TableWriter } from '../../engine/clickhouse/table-writer.ts';
import { Fault } from '../../errors.ts';
import { requireTypedColumns } from '../../ingest/forced-types.ts';
import type { SourceFile } from '../../ingest/open-file.ts';
import type { Sampled } from '../../sources/guess/guess.ts';
import { restricts, usesRecipeSettings } from '../../sources/recipe/mapping.ts';
import { mappingFor } from '../../sources/recipe/said.ts';
import { hasRecords } from '../../sources/recipe/schema.ts';
import { readBoundaries } from '../boundaries.ts';
import { importedIdFor } from '../dataset.ts';
import { asPlainTable, type Group, groupOfRecipe } from '../grouping.ts';
import type { Given } from '../inputs.ts';
import { prepare, prepareRecipe, requireValid, withNamesAsPaths } from '../prepare.ts';
import type { Prepared } from '../prepared.ts';
import { type Registration, Registry, type TableRole, tableNameOf, versionFor } from './registry.ts';
import { type Import, needsWholeFiles, sendCounts, sendGroup } from './send.ts';
import { type Examined, examine, sampleOf, withoutRows } from './streaming.ts';

export interface ImportRequest extends Given, Omit<Import, 'examined'> {
  /** The data set's id, when not the one that its first file's name gives. */
  name?: string;
}

/** Cells are stored in this order, since pages ask for one cause, and mostly for one place or one year. */
const CANONICAL_ORDER = ['cause', 'country_code', 'year'];
/** A longer file that nobody meant for the dashboard is not read into memory on a guess. */
export const MAX_ASSUMED_ROWS = 5_000_000;

/** The files of the recipes come after the others. */
async function groupsOf({
  files,
  mapping,
  recipes = [],
  workers,
  signal,
  onProgress,
}: ImportRequest): Promise<{ groups: Group[]; all: SourceFile[]; examined: Examined[] }> {
  const all = [...files, ...recipes.flatMap((one) => one.files)];
  const examined: Examined[] = [];
  for (const file of all)
    examined.push(
      await examine(file, {
        workers,
        signal,
        onProgress: (share) => onProgress(`Checking ${file.name}`, share),
      }),
    );
  const headers = examined.slice(0, files.length).map(withoutRows);
  requireTypedColumns(
    files,
    headers.map(({ report }) => report),
  );
  const samples: Sampled[] = [];
  for (const [at, file] of files.entries())
    samples.push(
      await sampleOf(file, examined[at]!, mappingFor(mapping, [headers[at]!], headers), { workers, signal }),
    );
  const guessed = await workers.run(
    'grouping',
    'groupFiles',
    { files: samples, mapping, arrival: 'imported' },
    { signal },
  );
  const stated = recipes.map(({ recipe, files: own }): Group => {
    const members = own.map((file) => all.indexOf(file));
    const theirs = members.map((member) => withoutRows(examined[member]!));
    return {
      ...groupOfRecipe({ files: theirs, recipe: withNamesAsPaths(recipe, own), isUsers: true }),
      members,
    };
  });
  return { groups: [...guessed, ...stated], all, examined };
}

/** Records are counted here, so that the server gets nothing else of them. */
async function countedOf(
  { files, mapping, recipes = [], workers, signal, onProgress }: ImportRequest,
  boundaries: Map<SourceFile, Boundaries | undefined>,
): Promise<Prepared[]> {
  const reader = { workers, signal, onProgress: (share: number) => onProgress('Counting', share) };
  const counted = mapping.records && files.length > 0 ? await prepare(files, mapping, reader) : [];
  for (const one of counted) one.boundaries = boundaries.get(files[0]!);
  for (const one of recipes.filter(({ recipe }) => hasRecords(recipe)))
    counted.push({
      ...(await prepareRecipe(one.files, one.recipe, reader)),
      boundaries: boundaries.get(one.files[0]!),
    });
  return counted;
}

/** The boundaries that go with each file, where there are any. */
async function boundariesOf(request: ImportRequest): Promise<Map<SourceFile, Boundaries | undefined>> {
  const found = new Map<SourceFile, Boundaries | undefined>();
  for (const { files, boundaries } of [request, ...(request.recipes ?? [])]) {
    const shapes = await readBoundaries(boundaries, request);
    for (const file of files) found.set(file, shapes);
  }
  return found;
}

export async function importFiles(whole: ImportRequest): Promise<Registration[]> {
  const boundaries = await boundariesOf(whole);
  const counted = await countedOf(whole, boundaries);
  const request = {
    ...whole,
    files: whole.mapping.records ? [] : whole.files,
    recipes: whole.recipes?.filter(({ recipe }) => !hasRecords(recipe)),
  };
  const { mapping, destination, workers, signal } = request;
  const registry = new Registry(destination.entry);
  const { groups, all, examined } = await groupsOf(request);
  groups.push(...counted);
  groups.forEach(requireValid);
  if (request.name && groups.length > 1)
    throw new Fault('usage', '--name: these files are separate tables, so they cannot share a name.');

  const job: Import = { ...request, files: all, examined };
  const writers: TableWriter[] = [];
  const made: (Registration & { spared?: number })[] = [];
  try {
    for (let group = groups.shift(); group; group = groups.shift()) {
      const { members, recipe, reports } = group;
      const id = importedIdFor(
        request.name ?? recipe?.name ?? reports[0]!.file,
        made.map((entry) => entry.id),
      );
      const { previous, stamp } = await registry.latest(id);
      // A plain table never takes the place of a data set that the dashboard shows, unless the user says so.
      const wasShown = previous?.manifest.contents?.canonical;
      if (wasShown && group.awaits === 'columns') throw new Fault('data', group.problem!);
      if (!recipe && restricts(mapping))
        throw new Fault('data', `${group.problem} With --min-count, no plain table is imported.`);
      const ofRecords = counted.find((one) => one === group);
      const isWhole =
        recipe !== undefined &&
        !ofRecords &&
        needsWholeFiles(
          recipe,
          members.map((member) => examined[member]!),
        );
      const writerOf = (role: TableRole): TableWriter =>
        new TableWriter(
          destination,
          tableNameOf(id, stamp, role),
          workers,
          role === 'table' ? undefined : ofRecords ? CANONICAL_ORDER.slice(1) : CANONICAL_ORDER,
        );
      const tables = {
        plain: members.length === 1 && !ofRecords ? writerOf('table') : undefined,
        forDashboard: recipe && writerOf('canonical'),
        periods: isWhole || ofRecords?.periodCells ? writerOf('periods') : undefined,
        people: ofRecords?.peopleCells && writerOf('people'),
      };
      const own = Object.values(tables).filter((writer) => writer !== undefined);
      writers.push(...own);
      try {
        if (isWhole && group.isAssumed && reports[0]!.rowCount > MAX_ASSUMED_ROWS)
          throw new Fault(
            'data',
            `${group.name}: for the dashboard it must be read whole, which is done only with a recipe.`,
          );
        const { byNewerRules, ...contents } = await (ofRecords
          ? sendCounts(job, ofRecords, tables)
          : sendGroup(job, group, tables));
        const mayBeAssumed = members[0]! < request.files.length && !usesRecipeSettings(mapping);
        // A data set that pages could open on does not lose that by an import.
        const wasPreferred = wasShown && !previous.manifest.contents!.isAssumed;
        contents.isAssumed =
          (!wasPreferred && (group.isAssumed || (mayBeAssumed && byNewerRules))) || undefined;
        if (recipe)
          contents.boundaries = ofRecords ? ofRecords.boundaries : boundaries.get(all[members[0]!]!);
        made.push({
          id,
          stamp,
          spared: previous?.stamp,
          manifest: { version: versionFor(contents), cluster: destination.cluster, contents },
        });
      } catch (error) {
        const mustFit = wasShown || (request.name && members.length > 1) || group.mustFit;
        if (!recipe || mustFit || !(error instanceof Fault && error.kind === 'data')) throw error;
        await Promise.all(own.map((writer) => writer.discard()));
        groups.unshift(...members.map((member) => asPlainTable(member, examined[member]!, error.wording)));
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
