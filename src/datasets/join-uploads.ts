import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import { type Mapping, statedMeasure } from '../sources/recipe/mapping.ts';
import { nameOfFiles } from './grouping.ts';
import type { LocalLibrary } from './local-library.ts';
import { type Manifest, RESTRICTED_VERSION, type StoredFile } from './manifest.ts';
import type { Settings } from './uploads.ts';

/** Another upload, whose files a data set is to take in, and what its values are. */
export interface Join {
  id: string;
  measure?: Mapping['measure'];
}

/** Drops files with the same bytes and numbers those with the same name, since settings tell files apart by name. */
export function distinctFiles(files: StoredFile[]): StoredFile[] {
  const kept: StoredFile[] = [];
  for (const file of files) {
    if (kept.some(({ sha256 }) => sha256 === file.sha256)) continue;
    let { name } = file;
    for (let copy = 2; kept.some((other) => other.name === name); copy++)
      name = file.name.replace(/(\.\w+)*$/, ` (${copy})$&`);
    kept.push({ ...file, name });
  }
  return kept;
}

const nameByFiles = (files: StoredFile[]): string => nameOfFiles(files.map(({ name }) => name));

/** Reads a data set again together with the files of another upload, which stays as it is. */
export function joinUploads(
  library: LocalLibrary,
  id: string,
  { options, mapping }: Settings,
  other: Join,
): Promise<string[]> {
  const { store } = library;
  const [own, theirs] = [id, other.id].map((one) => {
    const manifest = library.manifestOf(one);
    if (!manifest) throw new Fault('usage', `There is no upload ${quoted(one)}.`);
    return manifest;
  }) as [Manifest, Manifest];
  if (theirs.version === RESTRICTED_VERSION && own.version !== RESTRICTED_VERSION)
    throw new Fault('usage', `${theirs.name} is kept from visitors, so join the two on its page.`);

  return store.staging(async (staging) => {
    const files = distinctFiles([...own.files, ...theirs.files]);
    const measures = new Map<string, NonNullable<Mapping['measure']>>();
    for (const { name, sha256 } of files) {
      const isOwn = own.files.some((file) => file.sha256 === sha256);
      const oldName = (isOwn ? own : theirs).files.find((file) => file.sha256 === sha256)!.name;
      const measure = isOwn
        ? statedMeasure(mapping, oldName)
        : (other.measure ?? statedMeasure(theirs.mapping, oldName));
      if (measure) measures.set(name, measure);
      await store.receive(
        staging,
        name,
        createReadStream(join(store.folderOf(isOwn ? id : other.id), sha256)),
      );
    }
    return library.add({
      staging,
      files,
      replace: id,
      name: own.name === nameByFiles(own.files) ? nameByFiles(files) : own.name,
      options,
      mapping: {
        ...mapping,
        measure: undefined,
        measures: measures.size > 0 ? Object.fromEntries(measures) : undefined,
      },
    });
  });
}
