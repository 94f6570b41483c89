// A recipe says what some files mean. Uploads store theirs, so every release must go on reading each version alike.

import * as z from 'zod';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { DEFAULT_MIN_COUNT } from '../../mortality/suppression.ts';
import { didYouMean } from '../../suggest.ts';
import { ACROSS_ROLES, EVERY_ROLES, FIGURE_ROLES, LABEL_ROLES, ROLE_NAMES } from './roles.ts';
import { READ_SETTINGS, shapeOf, TABLE_SETTINGS } from './settings.ts';

/** An object with any of these keys, and no other. */
const withKeys = <Key extends string, Value extends z.ZodType>(keys: readonly Key[], value: Value) =>
  z.strictObject(
    Object.fromEntries(keys.map((key) => [key, value.optional()])) as Record<Key, z.ZodOptional<Value>>,
  );

const settings = shapeOf(TABLE_SETTINGS);
const unit = z.number().positive();
const sentences = z.array(z.string());

/** A heading holds the figures of one year, age, sex or the like: `Males mx` is the rate of one sex. */
export const headingSchema = z.strictObject({
  column: z.string(),
  measure: z.enum(FIGURE_ROLES).optional(),
  ...withKeys(ACROSS_ROLES, z.string()).shape,
  unit: unit.optional(),
});

/** The keys of a file's part that no flag sets. */
export const detailsSchema = z.strictObject({
  /** The place, year, age, sex or cause of every row, where no column has it. */
  every: withKeys(EVERY_ROLES, z.string().min(1)).optional(),
  /** Counts are in so many people, and rates are per so many. */
  units: withKeys(FIGURE_ROLES, unit).optional(),
  /** When in its year a population that stands alone was counted. */
  populationOn: z.enum(['January', 'mid-year', 'December']).optional(),
  /** Codes of places that are shorter have lost their leading zeros. */
  codeLength: z.int().min(1).max(20).optional(),
  /** What else every row is confined to, which stands in each subtitle. */
  limitedTo: sentences.optional(),
  /** These stand under every figure. */
  notes: sentences.optional(),
});

const fileSchema = z.strictObject({
  path: z.string().min(1),
  read: z.strictObject(shapeOf(READ_SETTINGS)).optional(),
  /** A publisher's layout, which says what the columns are. */
  layout: z.string().optional(),
  records: settings.records,
  measure: settings.measure,
  where: settings.where,
  columns: withKeys(ROLE_NAMES, z.string().min(1)).optional(),
  across: z.array(headingSchema).optional(),
  groups: settings.groups,
  sumOver: settings.sumOver,
  /** These columns have one value, which stands in each subtitle. */
  only: z.record(z.string(), z.string()).optional(),
  leaveOut: settings.leaveOut,
  labels: withKeys(LABEL_ROLES, z.record(z.string(), z.string().min(1))).optional(),
  duplicates: settings.duplicates,
  weeks: settings.weeks,
  summedPopulation: settings.summedPopulation,
  pooledPopulation: settings.pooledPopulation,
  ...detailsSchema.shape,
});

export const recipeSchema = z.strictObject({
  version: z.literal(1),
  name: z.string().min(1).max(200).optional(),
  source: settings.source,
  figures: settings.figures,
  projectedFrom: settings.projectedFrom,
  causes: settings.causes,
  absent: settings.absent,
  causeList: settings.causeList,
  minCount: settings.minCount,
  /** The path of the GeoJSON or TopoJSON that its places are mapped on. */
  boundaries: z.string().min(1).optional(),
  files: z.array(fileSchema).min(1),
});

export type Recipe = z.infer<typeof recipeSchema>;
export type FileRecipe = Recipe['files'][number];
export type Heading = z.infer<typeof headingSchema>;

/** What a recipe says that a label means, or else the label. One such as `constructor` must not find what all objects have. */
export const meaningOf = (label: string, meanings: Record<string, string> = {}): string =>
  Object.hasOwn(meanings, label) ? meanings[label]! : label;

export const hasRecords = ({ files }: Recipe): boolean => files.some(({ records }) => records);

/** There is none where nothing is withheld. */
export function minCountOf(recipe: Recipe): number | undefined {
  const { minCount = hasRecords(recipe) ? DEFAULT_MIN_COUNT : 0 } = recipe;
  return minCount > 1 ? minCount : undefined;
}

/** The keys that the schema allows at a path. */
function keysAt(path: PropertyKey[]): string[] {
  const inner = (schema: z.ZodType): z.ZodType =>
    schema instanceof z.ZodOptional ? (schema.unwrap() as z.ZodType) : schema;
  const found = path.reduce<z.ZodType>((schema, step) => {
    const outer = inner(schema);
    return outer instanceof z.ZodArray ? outer.element : (outer as z.ZodObject).shape[step as string];
  }, recipeSchema);
  return Object.keys((inner(found) as z.ZodObject).shape);
}

function complaintOf(issues: z.core.$ZodIssue[]): string {
  // A misspelt key also makes the right one absent, and is the more useful to hear of.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]!;
  const where = z.core.toDotPath(issue.path);
  if (issue.code !== 'unrecognized_keys') return `${where || 'the recipe'}: ${issue.message}.`;
  const [[key], known] = [issue.keys, keysAt(issue.path)];
  const hint = didYouMean(key!, known) || ` The keys are ${known.join(', ')}.`;
  return `there is no key ${quoted(key!)}${where && ` in ${where}`}.${hint}`;
}

/** `name` is what an error calls the recipe. */
export function parseRecipe(text: string, name: string): Recipe {
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    // The parser's own message quotes the text, which may be that of any file.
    const position = /at position (\d+)/.exec((error as Error).message)?.[1];
    const line = position ? `, line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new Fault('data', `${name}${line}: a recipe is JSON, and this is not.`);
  }
  if (Number(json?.version) > 1)
    throw new Fault(
      'data',
      `${name}: this recipe is of version ${Number(json!.version)}, which needs a later Graunt.`,
    );
  const { data, error } = recipeSchema.safeParse(json);
  if (error) throw new Fault('data', `${name}: ${complaintOf(error.issues)}`);
  return data;
}

/** Drops the keys that say nothing, so that a recipe is short to read. */
export function withoutEmpty<T extends object>(values: T): T {
  const saysNothing = (value: unknown): boolean =>
    value === undefined || value === false || (typeof value === 'object' && Object.keys(value!).length === 0);
  return Object.fromEntries(Object.entries(values).filter(([, value]) => !saysNothing(value))) as T;
}

/** The settings that hold for all the files of a recipe, and that a mapping has under the same keys. */
export function settingsOfAll(given: Omit<Recipe, 'version' | 'files'>): Omit<Recipe, 'version' | 'files'> {
  const { source, figures, projectedFrom, causes, absent, causeList, minCount } = given;
  return withoutEmpty({ source, figures, projectedFrom, causes, absent, causeList, minCount });
}

export const recipeText = (recipe: Recipe): string => `${JSON.stringify(recipe, null, 2)}\n`;
