import type { SeparatorName } from './separators.ts';

export const FORCED_TYPES = ['text', 'number', 'date'] as const;
export type ForcedType = (typeof FORCED_TYPES)[number];

/** These options are what the user says of a file. Each is worked out from the content when it is left out. */
export interface ReadOptions {
  encoding?: string;
  separator?: SeparatorName;
  /** These two settle only the columns that could be read either way. */
  decimal?: 'point' | 'comma';
  dateOrder?: 'dmy' | 'mdy';
  /** 0 means that there is no header. */
  headerLine?: number;
  /** 2 joins a row of group labels to the names below it. */
  headerRows?: number;
  /** A member is a file in a zip, or a sheet in a workbook. */
  member?: string;
  quotes?: 'double' | 'none';
  /** These cells also mean "no value" among numbers, such as `<5` or `-999`. */
  missing?: string[];
  strict?: boolean;
  types?: { column: string; type: ForcedType }[];
  /** Whether a time with an offset is moved to UTC, as by default, or taken as written. */
  timeZone?: 'utc' | 'keep';
}
