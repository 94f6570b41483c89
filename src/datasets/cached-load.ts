import { join } from 'node:path';
import { Fault } from '../errors.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import type { Mapping } from '../sources/mapping.ts';
import type { ColumnCache, HashedFile } from './column-cache.ts';
import { type Arrival, type Prepared, prepare } from './prepare.ts';
import type { Manifest } from './store.ts';

type Reader = TableReader & { maxBytes: number };

export function filesOf(
  { files, options }: Pick<Manifest, 'files' | 'options'>,
  folder: string,
): HashedFile[] {
  return files.map(({ name, sha256 }) => ({ name, sha256, options, path: join(folder, sha256) }));
}

/** A caller gives no `cache` when the result must not be kept. */
async function load(
  files: HashedFile[],
  mapping: Mapping,
  reader: Reader,
  cache: ColumnCache | undefined,
  arrival: Arrival,
): Promise<Prepared[]> {
  if (!cache) return prepare(files, mapping, reader, arrival);
  const key = cache.keyOf(files, mapping);
  const known = await cache.load(key, reader.maxBytes, reader.workers);
  // The cache may hold these files from an upload or from the command line, and only the latter may split them or excuse a fault.
  if (known && (arrival === 'given' ? !known.some(({ invalid }) => invalid) : known.length === 1))
    return known;
  const prepared = await prepare(files, mapping, reader, arrival);
  cache.save(key, prepared);
  return prepared;
}

export async function loadGiven(
  files: SourceFile[],
  mapping: Mapping,
  reader: Reader,
  cache: ColumnCache,
): Promise<Prepared[]> {
  const hashed = await Promise.all(
    files.map(async (file) => ({
      ...file,
      sha256: (await reader.workers.run('files', 'sha256Of', file.path)) ?? '',
    })),
  );
  return load(hashed, mapping, reader, hashed.every(({ sha256 }) => sha256) ? cache : undefined, 'given');
}

export async function loadStored(
  folder: string,
  manifest: Manifest,
  reader: Reader,
  cache?: ColumnCache,
): Promise<Prepared> {
  const files = filesOf(manifest, folder);
  for (const { path, name, sha256 } of files) {
    if ((await reader.workers.run('files', 'sha256Of', path)) !== sha256)
      throw new Fault(
        'data',
        `The stored copy of ${name} is missing or damaged. ${manifest.fetched ? 'Download' : 'Upload'} it again.`,
      );
  }
  const [contents, other] = await load(files, manifest.mapping, reader, cache, 'stored as one');
  if (other)
    throw new Fault(
      'data',
      contents!.problem ?? other.problem ?? 'With these settings the files no longer belong together.',
    );
  return contents!;
}
