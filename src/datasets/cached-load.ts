import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { type Boundaries, MAX_BOUNDARY_BYTES } from '../charts/atlas/boundaries.ts';
import { Fault } from '../errors.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { readBoundaries } from './boundaries.ts';
import type { ColumnCache, HashedFile } from './column-cache.ts';
import { isRestricted } from './dataset.ts';
import { asPlainTable } from './grouping.ts';
import type { RecipeFiles } from './inputs.ts';
import type { Manifest, StoredFile } from './manifest.ts';
import { attemptAt, prepare, prepareRecipe, problemOf, Unfit } from './prepare.ts';
import type { Prepared } from './prepared.ts';

type Reader = TableReader & { maxBytes: number };

export function filesOf(
  { files, options }: Pick<Manifest, 'files' | 'options'>,
  folder: string,
): HashedFile[] {
  return files.map(({ name, sha256 }) => ({ name, sha256, options, path: join(folder, sha256) }));
}

/** A caller gives no `key` when the result must not be kept. */
async function cached(
  key: string | undefined,
  cache: ColumnCache,
  reader: Reader,
  make: () => Promise<Prepared[]>,
): Promise<Prepared[]> {
  const known = key && (await cache.load(key, reader.maxBytes, reader.workers));
  if (known) return known;
  const prepared = await make();
  if (key) cache.save(key, prepared);
  return prepared;
}

/** Standard input has no hash, and so no key. */
async function keyOfGiven(
  files: SourceFile[],
  settings: object,
  { workers }: Reader,
  cache: ColumnCache,
): Promise<string | undefined> {
  const hashed = await Promise.all(
    files.map(async (file) => ({
      ...file,
      sha256: (await workers.run('files', 'sha256Of', file.path)) ?? '',
    })),
  );
  return hashed.every(({ sha256 }) => sha256) ? cache.keyOf(hashed, settings) : undefined;
}

export async function loadGiven(
  files: SourceFile[],
  mapping: Mapping,
  reader: Reader,
  cache: ColumnCache,
): Promise<Prepared[]> {
  return cached(await keyOfGiven(files, { given: mapping }, reader, cache), cache, reader, () =>
    prepare(files, mapping, reader, 'given'),
  );
}

export async function loadRecipe(
  { files, recipe }: RecipeFiles,
  reader: Reader,
  cache: ColumnCache,
): Promise<Prepared[]> {
  return cached(await keyOfGiven(files, recipe, reader, cache), cache, reader, async () => [
    await prepareRecipe(files, recipe, reader),
  ]);
}

const AS_BOUNDARIES = { boundaries: true };

export const keyOfBoundaries = (file: StoredFile, cache: ColumnCache): string =>
  cache.keyOf(filesOf({ files: [file], options: {} }, ''), AS_BOUNDARIES);

/** Simplifying a large file takes seconds, so its result is kept as a data set's is. */
export async function loadBoundaries(
  file: SourceFile | undefined,
  reader: Reader,
  cache: ColumnCache,
): Promise<Boundaries | undefined> {
  if (!file) return undefined;
  // A file past the limit is refused before it is hashed.
  const fits = ((await stat(file.path).catch(() => undefined))?.size ?? 0) <= MAX_BOUNDARY_BYTES;
  const key = fits ? await keyOfGiven([file], AS_BOUNDARIES, reader, cache) : undefined;
  const [kept] = await cached(key, cache, reader, async () => [
    { table: { rowCount: 0, columns: [] }, boundaries: await readBoundaries(file, reader) } as never,
  ]);
  return kept!.boundaries;
}

export const keyOfStored = (manifest: Manifest, cache: ColumnCache): string => {
  const { version, mapping, recipe, assumptions, isAssumed } = manifest;
  return cache.keyOf(filesOf(manifest, ''), { version, mapping, recipe, assumptions, isAssumed });
};

export async function requireStoredFiles(
  folder: string,
  manifest: Manifest,
  { workers }: Reader,
): Promise<void> {
  for (const { path, name, sha256 } of filesOf(manifest, folder)) {
    if ((await workers.run('files', 'sha256Of', path)) !== sha256)
      throw new Fault(
        'data',
        `The stored copy of ${name} is missing or damaged. ${manifest.fetched ? 'Download' : 'Upload'} it again.`,
      );
  }
}

/** Reads stored files by a new guess, with the settings in `manifest`. */
export async function guessStored(folder: string, manifest: Manifest, reader: Reader): Promise<Prepared> {
  const all = await prepare(
    filesOf(manifest, folder),
    manifest.mapping,
    reader,
    manifest.version === 1 ? 'migrated' : 'stored as one',
    manifest.holdsRecords,
  );
  const [contents, other] = all;
  if (!other) return contents!;
  const wording =
    all.map(problemOf).find(Boolean) ?? 'With these settings the files no longer belong together.';
  throw new Unfit({ kind: 'data', wording }, attemptAt(all));
}

/**
 * A data set with no recipe was a plain table when it was stored, or is of version 1, which kept none. What was a plain
 * table stays one, and its page offers what the guess has found.
 */
async function readStored(folder: string, manifest: Manifest, reader: Reader): Promise<Prepared> {
  const { version, recipe, files } = manifest;
  if (recipe) return prepareRecipe(filesOf(manifest, folder), recipe, reader, manifest);
  const contents = await guessStored(folder, manifest, reader);
  if (!contents.layout || isRestricted(contents)) return contents;
  if (version === 1 && (!contents.isAssumed || files.length > 1))
    return { ...contents, isAssumed: undefined };
  const { table, reports, outlines } = contents;
  const problem = `${reports[0]!.file}: it was stored as a plain table. The dashboard can read it, once the choices on its page are saved.`;
  return { ...asPlainTable(0, { report: reports[0]! }, problem, { awaits: 'columns', outlines }), table };
}

export async function loadStored(
  folder: string,
  manifest: Manifest,
  reader: Reader,
  cache: ColumnCache,
): Promise<Prepared> {
  await requireStoredFiles(folder, manifest, reader);
  const known = await cache.load(keyOfStored(manifest, cache), reader.maxBytes, reader.workers);
  if (known) return known[0]!;
  const contents = await readStored(folder, manifest, reader);
  // A data set of version 1 is about to get another key.
  if (manifest.version > 1) cache.save(keyOfStored(manifest, cache), [contents]);
  return contents;
}
