// A mapping is what the user has said of some tables, by flags or on the page. A guess fills in the rest of their recipe.
import * as z from 'zod';
import { MORTALITY_ROLES, ROLE_NAMES, USES } from './roles.ts';
import { detailsSchema, headingSchema } from './schema.ts';
import { shapeOf, TABLE_SETTINGS } from './settings.ts';

const settings = shapeOf(TABLE_SETTINGS);

export const mappingSchema = z.object({
  ...settings,
  /** The same as `roles`, as the form's fields give them. An empty name means that no column has the role. */
  columns: z.partialRecord(z.enum(ROLE_NAMES), z.string()).optional(),
  /** What the values are in the files of given names. */
  measures: z.record(z.string(), TABLE_SETTINGS.measure.schema).optional(),
  /** The choice above each column of the page. One with a `file` is for the files that have its header. */
  uses: z
    .array(z.strictObject({ column: z.string(), use: z.enum(USES), file: z.string().optional() }))
    .optional(),
  /** These two keep what an uploaded recipe said that no field can. The details go by a file's name. */
  headings: z.array(headingSchema).optional(),
  details: z.array(z.strictObject({ file: z.string(), ...detailsSchema.shape })).optional(),
});

export type Mapping = z.infer<typeof mappingSchema>;

export function statedMeasure({ measure, measures = {} }: Mapping, file: string): Mapping['measure'] {
  return Object.hasOwn(measures, file) ? measures[file] : measure;
}

const keysSaid = (mapping: Mapping): string[] =>
  Object.entries(mapping).flatMap(([key, said]) =>
    (typeof said === 'object' ? Object.keys(said).length > 0 : said) ? key : [],
  );

export const saysNothing = (mapping: Mapping): boolean => keysSaid(mapping).length === 0;

/** Whether the user wants anything of the files kept from visitors. */
export const restricts = ({ records, minCount = 0 }: Mapping): boolean => Boolean(records) || minCount > 1;

/** Whether the user has said where a table's deaths or rates are, and so that it holds no records. */
export function namesFigures(mapping: Mapping): boolean {
  const { columns = {}, roles = [], uses = [], across = [], measure } = mapping;
  const said = [
    measure,
    ...Object.keys(columns),
    ...roles.map(({ role }) => role),
    ...uses.map(({ use }) => use),
  ];
  return across.length > 0 || MORTALITY_ROLES.some((role) => said.includes(role));
}

/** Programs gave these before there were recipes, and count on what they did then. */
const FIRST_SETTINGS = [
  'columns',
  'roles',
  'plain',
  'ratePer',
  'measure',
  'measures',
  'countsIn',
  'figures',
  'causes',
];

export const usesRecipeSettings = (mapping: Mapping): boolean =>
  keysSaid(mapping).some((key) => !FIRST_SETTINGS.includes(key));
