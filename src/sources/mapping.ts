import * as z from 'zod';
import { ROLES, type Role } from './tidy/role-names.ts';

export const STATED_MEASURES = ['deaths', 'rate', 'population'] as const;
const measureSchema = z.enum(STATED_MEASURES);

/** A mapping is what the user says of a table whose headers do not settle it. An empty name means that no column has the role. */
export const mappingSchema = z.object({
  columns: z.partialRecord(z.enum(Object.keys(ROLES) as Role[]), z.string()).optional(),
  /** A plain table is not for the dashboard, whatever its columns are called. */
  plain: z.boolean().optional(),
  ratePer: z.number().positive().optional(),
  /** These say what the values are where a table does not name them: in every file, and in the files of given names. */
  measure: measureSchema.optional(),
  measures: z.record(z.string(), measureSchema).optional(),
  /** This is 1000 for counts in thousands. */
  countsIn: z.number().positive().optional(),
  figures: z.enum(['counted', 'estimated']).optional(),
  /** Whether every death is under exactly one of the causes, for a table with no row for all causes. */
  causes: z.enum(['complete', 'partial']).optional(),
});

export type Mapping = z.infer<typeof mappingSchema>;

export function statedMeasure({ measure, measures = {} }: Mapping, file: string): Mapping['measure'] {
  return Object.hasOwn(measures, file) ? measures[file] : measure;
}

export const saysNothing = (mapping: Mapping): boolean =>
  Object.values(mapping).every((said) => (typeof said === 'object' ? Object.keys(said).length === 0 : !said));
