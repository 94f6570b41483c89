import { type Advice, advice, setting } from '../advice.ts';
import { counted, quoted } from '../format.ts';
import type { ColumnInfo, Table } from '../table/table.ts';
import type { ReadOptions } from './options.ts';

/** Two ways in which a file writes one number, such as 410.1 and 410.10. */
export type Spellings = [string, string];

export interface SpelledColumn extends ColumnInfo {
  spellings?: Spellings;
}

export interface ColumnReport extends SpelledColumn {
  missing: number;
  /** The unit is the column's cell in the row of units under the header. */
  unit?: string;
  /** For a text column, the first value that kept it from being numbers, and what to do about it. */
  firstNonNumber?: {
    line: number;
    value: string;
    advice?: string;
    /** The same advice as data, where it names a setting. */
    wording?: Advice;
  };
  /** Some of its missing numbers are marked by more than an empty cell or a dash, and so may be withheld counts. */
  hasWithheld?: boolean;
  /** Some of its missing numbers are dashes, which many offices write for zero. */
  hasDashes?: boolean;
}

export const MAX_LISTED_ROWS = 100;

export interface SkippedRow {
  line: number;
  reason: string;
  text: string;
}

/** How many rows have one flaw, and the first of their lines. */
interface FlawedRows {
  reason: string;
  count: number;
  lines: number[];
}

/** Every row of a file of records is counted as a death, or left out. Those that are `incomplete` are counted. */
export interface Reconciliation {
  read: number;
  counted: number;
  leftOut: FlawedRows[];
  incomplete: FlawedRows[];
}

/** A report holds what a load found, as plain JSON. */
export interface LoadReport {
  /** The file's name as the user knows it. */
  file: string;
  rowCount: number;
  columns: ColumnReport[];
  headerLine?: number;
  /** The lines above the header, such as a title. */
  preamble: string[];
  /** The first of the notes below the data. */
  footnotes?: string[];
  /** Broken rows are left out. The report counts them, and lists the first few. */
  skipped: { count: number; rows: SkippedRow[] };
  /** Sentences on how the file was read: encoding, separator, number style, notes passed over. */
  remarks: string[];
  /** Those of the remarks that name settings. */
  advice?: Advice[];
  records?: Reconciliation;
}

/** A line map holds pairs of a row and its line in the file, one wherever the lines stop following the rows. */
export type LineMap = Float64Array;

export interface LoadedTable {
  table: Table;
  report: LoadReport;
  lines: LineMap;
  /** The reading options that were given, and those that were worked out. With them no later reading need guess. */
  options?: ReadOptions;
}

/** The line of the file, counted from 1, on which a row of the table starts. */
export function lineOfRow(lines: LineMap, row: number): number {
  let at = 0;
  while (at + 2 < lines.length && lines[at + 2]! <= row) at += 2;
  return lines[at + 1]! + row - lines[at]!;
}

export function spellingsNote(name: string, [one, other]: Spellings): Advice {
  return advice`In ${quoted(name)}, ${one} and ${other} are read as one number, and so count as the same value. If they are different codes, set ${{ ...setting('type', quoted(`${name}=text`)), field: 'type_text' }}.`;
}

export function brokenRowNotes({ file, skipped: { count } }: LoadReport): string[] {
  return count > 0
    ? [
        `${counted(count, 'broken row')} of ${file} could not be read, and ${count === 1 ? 'is' : 'are'} left out.`,
      ]
    : [];
}

/** Says that rows were left out, but not how many. */
export function lostRowNotes({ file, skipped, records }: LoadReport): string[] {
  const hasLost = skipped.count > 0 || records?.leftOut.some(({ reason }) => reason !== 'filtered');
  return hasLost ? [`Some rows of ${file} could not be read, and are left out.`] : [];
}
