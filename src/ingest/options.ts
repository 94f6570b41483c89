import * as z from 'zod';
import { SEPARATORS, type SeparatorName } from './separators.ts';

export const FORCED_TYPES = ['text', 'number', 'date'] as const;
export type ForcedType = (typeof FORCED_TYPES)[number];

/** These options are what the user says of a file. Each is worked out from the content when it is left out. */
export const readOptionsSchema = z.object({
  encoding: z.string().max(40).optional(),
  separator: z.enum(Object.keys(SEPARATORS) as SeparatorName[]).optional(),
  /** These two settle only the columns that could be read either way. */
  decimal: z.enum(['point', 'comma']).optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  /** 0 means that there is no header. */
  headerLine: z.int().min(0).optional(),
  /** 2 joins a row of group labels to the names below it. */
  headerRows: z.int().min(1).max(2).optional(),
  /** A member is a file in a zip, or a sheet in a workbook. */
  member: z.string().max(500).optional(),
  quotes: z.enum(['double', 'none']).optional(),
  /** These cells also mean "no value" among numbers, such as `<5` or `-999`. */
  missing: z.array(z.string().max(100)).max(50).optional(),
  strict: z.boolean().optional(),
  types: z.array(z.object({ column: z.string(), type: z.enum(FORCED_TYPES) })).optional(),
  /** Whether a time with an offset is moved to UTC, as by default, or taken as written. */
  timeZone: z.enum(['utc', 'keep']).optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
