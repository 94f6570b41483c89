// Turns an upload into data sets, each with the manifest that is to keep it.

import { advice } from '../advice.ts';
import { Fault } from '../errors.ts';
import { withOwnTypes } from '../ingest/forced-types.ts';
import { readTable, type TableReader } from '../ingest/read-table.ts';
import type { Source } from '../sources/downloads/source.ts';
import { mayHoldFigures } from '../sources/guess/evidence.ts';
import { mappingOf } from '../sources/recipe/as-mapping.ts';
import { type Mapping, usesRecipeSettings } from '../sources/recipe/mapping.ts';
import { mappingFor, roleAcross } from '../sources/recipe/said.ts';
import { withoutEmpty } from '../sources/recipe/schema.ts';
import { filesOf } from './cached-load.ts';
import { type Dataset, isRestricted } from './dataset.ts';
import { asPlainTable } from './grouping.ts';
import { type Manifest, parseManifest, RESTRICTED_VERSION, STORE_VERSION } from './manifest.ts';
import { prepare, prepareRecipe, problemOf, unfit } from './prepare.ts';
import { anyLooksLikeRecords } from './prepare-records.ts';
import type { Prepared } from './prepared.ts';
import { recipesAmong } from './uploaded-recipe.ts';

export type Settings = Pick<Manifest, 'options' | 'mapping'>;

export interface Upload extends Settings, Pick<Manifest, 'files' | 'holdsRecords' | 'boundaries'> {
  /** A person sent it from the page, and has not seen yet what it shows. So files that look like records are held. */
  isFromBrowser?: boolean;
  /** The folder that holds the files. */
  staging: string;
  name?: string;
  /** The id of the data set whose place it takes. */
  replace?: string;
  /** The source that the files were downloaded from. They must have its layout, and replace an earlier download of it. */
  source?: Source;
}

export interface Uploaded extends Settings, Pick<Manifest, 'files'> {
  contents: Prepared;
}

/** The manifest with the recipe that its files were just read by. */
export function withRecipe(manifest: Manifest, contents: Prepared): Manifest {
  const { recipe, assumptions, isAssumed, holdsRecords } = contents;
  const written = {
    ...manifest,
    version: isRestricted(contents) ? RESTRICTED_VERSION : STORE_VERSION,
    recipe,
    assumptions: recipe && assumptions,
    isAssumed: isAssumed || undefined,
    holdsRecords: holdsRecords || undefined,
  };
  // It is read back at once, so that it is sure to open, and has the same key in the cache as at the next start.
  return parseManifest(JSON.parse(JSON.stringify(written)));
}

async function byGuessing(
  { staging, files, options, mapping, replace, isFromBrowser, holdsRecords }: Upload,
  reader: TableReader,
): Promise<Uploaded[]> {
  const sources = filesOf({ files, options }, staging);
  const mayBeRecords =
    holdsRecords ||
    (isFromBrowser && !mapping.plain && !mapping.records && (await anyLooksLikeRecords(sources, reader)));
  const groups = await prepare(
    sources,
    mapping,
    reader,
    replace === undefined ? 'uploaded' : 'replacing',
    mayBeRecords,
  );
  const headersOf = ({ reports }: Prepared) => reports.map((report) => ({ report, table: report }));
  // Each file that was a plain table before there were newer rules keeps the id that it got as one.
  for (const { members, name, isAssumed } of replace === undefined ? [...groups] : [])
    for (const member of isAssumed ? members.slice(1) : []) {
      const file = await readTable(sources[member]!, reader);
      groups.push({
        ...asPlainTable(member, file, `The dashboard reads it as part of ${name}.`),
        table: file.table,
      });
    }
  return groups
    .sort((a, b) => a.members[0]! - b.members[0]!)
    .map((contents) => ({
      contents,
      files: contents.members.map((member) => files[member]!),
      options: withOwnTypes(options, contents.reports),
      mapping: withoutEmpty(mappingFor(mapping, headersOf(contents), groups.flatMap(headersOf))),
    }));
}

async function readFiles(upload: Upload, reader: TableReader): Promise<Uploaded[]> {
  const { recipes, others } = await recipesAmong(upload.files, upload.staging, Boolean(upload.boundaries));
  const made: Uploaded[] = [];
  for (const { recipe, files } of recipes) {
    const contents = await prepareRecipe(filesOf({ files, options: {} }, upload.staging), recipe, reader);
    // The form has one set of reading options for all files.
    const [first, ...further] = recipe.files.map(({ read = {} }) => read);
    const shared = Object.entries(first!).filter(([key, value]) =>
      further.every((read) => JSON.stringify(read[key as never]) === JSON.stringify(value)),
    );
    made.push({ contents, files, options: Object.fromEntries(shared), mapping: mappingOf(contents.recipe!) });
  }
  return others.length > 0 ? [...made, ...(await byGuessing({ ...upload, files: others }, reader))] : made;
}

/** Where all the headings were said to be years, causes or the like, so are a newer edition's further columns of numbers. */
function furtherHeadings({ contents, mapping }: Uploaded, old: Dataset): NonNullable<Mapping['uses']> {
  const [use, other] = new Set([
    ...(mapping.uses ?? []).flatMap((one) => (roleAcross(one.use) ? one.use : [])),
    ...(mapping.across ?? []).map(({ role }) => `across_${role}` as const),
  ]);
  if (!use || other) return [];
  const known = new Set([
    ...old.reports.flatMap(({ columns }) => columns.map(({ name }) => name)),
    ...(mapping.uses ?? []).map(({ column }) => column),
  ]);
  return (contents.recipe?.files ?? []).flatMap(({ across, leaveOut = [] }, at) =>
    contents.reports[at]!.columns.filter(mayHoldFigures)
      .filter(({ name }) => across && leaveOut.includes(name) && !known.has(name))
      .map(({ name }) => ({ column: name, use })),
  );
}

/** `old` is the data set whose place the upload takes. */
export async function readUpload(upload: Upload, reader: TableReader, old?: Dataset): Promise<Uploaded[]> {
  const made = await readFiles(upload, reader);
  const further = old ? furtherHeadings(made[0]!, old) : [];
  if (further.length === 0) return made;
  const { mapping } = upload;
  return readFiles(
    { ...upload, mapping: { ...mapping, uses: [...(mapping.uses ?? []), ...further] } },
    reader,
  );
}

/** The page of a table that shows no sign of deaths sends its guess back with any change. That is no answer. */
export function withoutUntouchedGuess(settings: Settings, old?: Dataset): Settings {
  const { uses = [], ...mapping } = settings.mapping;
  const guessed = new Map(
    old?.outlines?.flatMap(({ columns }) => columns.map(({ name, use }) => [name, use])),
  );
  const isUntouched =
    old &&
    !old.layout &&
    !old.awaits &&
    !old.invalid &&
    uses.every(({ column, use }) => guessed.get(column) === use);
  return isUntouched ? { ...settings, mapping } : settings;
}

/** A change must not turn a data set into a plain table by accident. Nor is an answer kept that does not settle its file. */
export function requireNoLoss(
  old: Dataset | undefined,
  contents: Prepared,
  { mapping }: Settings,
  isAnswer: boolean,
): void {
  const { layout, invalid, awaits } = contents;
  if (layout || (mapping.plain && !contents.isHeld)) return;
  const isRefused = contents.isHeld
    ? (isAnswer && old?.isHeld) || old?.layout
    : old?.layout
      ? invalid || awaits === 'columns' || !isAnswer || usesRecipeSettings(mapping)
      : isAnswer && awaits !== 'deaths' && (usesRecipeSettings(mapping) || (invalid && mapping.columns));
  if (isRefused) throw unfit(contents);
}

export function requireOneDataset(made: Uploaded[]): void {
  if (made.length < 2) return;
  const all = made.map(({ contents }) => contents);
  const why =
    all.map(problemOf).find(Boolean) ?? `${all[0]!.name} and ${all[1]!.name} are of different layouts.`;
  throw new Fault('usage', advice`${why} So the files do not form one data set, and nothing was changed.`);
}
