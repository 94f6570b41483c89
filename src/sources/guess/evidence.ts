import type { LoadedTable } from '../../ingest/report.ts';
import { type ColumnInfo, findColumn, squeezed } from '../../table/table.ts';
import { folded } from '../../vocabulary/labels.ts';
import { labelsIn } from '../canonical/columns.ts';
import type { Said } from '../recipe/said.ts';
import { withoutMultiple } from './prose.ts';

/** What a guess goes by. Of a file that is streamed it has the first rows, and the labels of all. */
export interface Evidence extends LoadedTable {
  said: Said;
  labels?: Map<string, string[]>;
  /** Without this, a guess keeps to the "usual" rules, which are those of release 69166bf, and so reads its files as it did. */
  usesNewerRules: boolean;
}

export const labelsOf = ({ table, labels }: Evidence, name: string): string[] =>
  labels?.get(name) ?? labelsIn(findColumn(table, name)!);

/** Reduces a header to the bare letters and digits that the vocabulary has. */
export const headerKey = (name: string): string => squeezed(folded(withoutMultiple(name)));

/** One bad cell makes a column of numbers text. It still counts, so that the cell is refused and not the column left out. */
export const mayHoldFigures = ({ type, flaw }: ColumnInfo): boolean => type === 'number' || Boolean(flaw);
