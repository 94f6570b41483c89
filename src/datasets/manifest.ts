// What the store keeps of a data set beside its files. Every release must go on reading each version that was ever written.
import * as z from 'zod';
import { Fault } from '../errors.ts';
import { mappingSchema } from '../sources/recipe/mapping.ts';
import { recipeSchema } from '../sources/recipe/schema.ts';
import { READ_SETTINGS, shapeOf } from '../sources/recipe/settings.ts';

export const MANIFEST = 'manifest.json';
export const SHA256 = /^[0-9a-f]{64}$/;
/** Version 1 has no recipe, so its files are read by the guesses of the releases that wrote it. */
export const STORE_VERSION = 2;
/** A data set with records or a minimum count has this version, so that no earlier release opens it and shows all. */
export const RESTRICTED_VERSION = 3;

const mention = z.object({ flag: z.string() }).catchall(z.string().optional());

const storedFile = z.object({ name: z.string(), sha256: z.string().regex(SHA256), bytes: z.int() });

const manifestSchema = z.object({
  version: z.literal([1, STORE_VERSION, RESTRICTED_VERSION]),
  name: z.string(),
  added: z.iso.datetime(),
  files: z.array(storedFile).min(1),
  /** These two are what the user said. Newer files are guessed with them. */
  options: z.object(shapeOf(READ_SETTINGS)),
  mapping: mappingSchema,
  /** The id of the source that it was downloaded from. */
  fetched: z.string().optional(),
  /** The files are read by this, in its order. A plain table has none. */
  recipe: recipeSchema.optional(),
  /** What the guess behind the recipe assumed, for the data set's page. */
  assumptions: z.array(z.union([z.string(), z.array(z.union([z.string(), mention]))])).optional(),
  isAssumed: z.boolean().optional(),
  /** Its files are records, or look like them. It never becomes a plain table unless the user says so. */
  holdsRecords: z.boolean().optional(),
  /** The GeoJSON or TopoJSON that its places are mapped on. */
  boundaries: storedFile.optional(),
});

export type Manifest = z.infer<typeof manifestSchema>;
export type StoredFile = Manifest['files'][number];

/** The names of all the files in a data set's folder, but for the manifest. */
export const hashesIn = ({ files, boundaries }: Pick<Manifest, 'files' | 'boundaries'>): string[] =>
  [...files, ...(boundaries ? [boundaries] : [])].map(({ sha256 }) => sha256);

export function parseManifest(json: { version?: number; naming?: number } | undefined): Manifest {
  if (Number(json?.version) > RESTRICTED_VERSION)
    throw new Fault('data', 'It was stored by a later version of Graunt.');
  const { data } = manifestSchema.safeParse(json);
  if (!data || (data.recipe && data.recipe.files.length !== data.files.length))
    throw new Fault('data', `Its ${MANIFEST} is missing or damaged.`);
  // The first release read every header as one row, and wrote no `naming`.
  return data.version > 1 || json!.naming ? data : { ...data, options: { headerRows: 1, ...data.options } };
}
