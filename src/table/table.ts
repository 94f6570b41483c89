import type { Dictionary } from './dictionary.ts';
import type { Codes } from './memory.ts';

/** Dates and times are stored as milliseconds since 1970, UTC. */
export type ColumnType = 'number' | 'text' | 'date' | 'datetime';

/** A cell is a value outside a table. Dates read `2020-03-13` or `2020-03-13 20:48:18`, and a missing value is null. */
export type Cell = number | string | null;

export interface ColumnInfo {
  name: string;
  type: ColumnType;
  /** The flaw says why a column that is mostly numbers or dates is text. Its order as text would mislead. */
  flaw?: string;
}

interface StoredColumn extends ColumnInfo {
  missing: number;
  /** A zone is the lowest and the highest entry of `data` in one block, missing values aside. */
  zones: Float64Array;
}

/** NaN is missing. */
export interface FloatColumn extends StoredColumn {
  encoding: 'float';
  data: Float64Array;
}

/** This holds whole numbers in a narrow range: the value is `base + code`, and code 0 is missing. */
export interface OffsetColumn extends StoredColumn {
  encoding: 'offset';
  data: Codes;
  maxCode: number;
  base: number;
}

/** Code 0 is missing. The dictionary is sorted, so codes compare as their texts do. */
export interface TextColumn extends StoredColumn {
  encoding: 'dictionary';
  data: Codes;
  maxCode: number;
  dictionary: Dictionary;
}

export type Column = FloatColumn | OffsetColumn | TextColumn;

/** A relation is what is known of a table wherever its rows are kept. */
export interface Relation {
  rowCount: number;
  columns: ColumnInfo[];
}

/** A table is plain, immutable data, so that it can be posted to a worker. */
export interface Table extends Relation {
  columns: Column[];
}

/** A zone, and a batch of a scan, has this many rows, which is few enough for the processor's cache. */
export const BLOCK_ROWS = 2048;

export const isTime = ({ type }: ColumnInfo): boolean => type === 'date' || type === 'datetime';

/**
 * Finds the first column whose name has the same key. Each list is indexed once, since a query may name each of
 * thousands of columns. A list may grow afterwards, but not change otherwise.
 */
export function positionFinder(
  keyOf: (name: string) => string,
): (columns: ColumnInfo[], name: string) => number | undefined {
  const indexes = new WeakMap<ColumnInfo[], { positions: Map<string, number>; length: number }>();
  return (columns, name) => {
    let index = indexes.get(columns);
    if (!index) {
      index = { positions: new Map(), length: 0 };
      indexes.set(columns, index);
    }
    const wanted = keyOf(name);
    for (; index.length < columns.length && !index.positions.has(wanted); index.length++) {
      const key = keyOf(columns[index.length]!.name);
      if (!index.positions.has(key)) index.positions.set(key, index.length);
    }
    return index.positions.get(wanted);
  };
}

export const columnPosition = positionFinder((name) => name);

export function findColumn<C extends ColumnInfo>({ columns }: { columns: C[] }, name: string): C | undefined {
  return columns[columnPosition(columns, name) ?? -1];
}

/** Strips a header of its case, spacing and punctuation. */
export const squeezed = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

const squeezedPosition = positionFinder(squeezed);

/** The column with the first of these names that the table has, in any case or spacing. The exact spelling wins. */
export function columnNamed<T extends { columns: ColumnInfo[] } = Table>(
  table: T,
  ...names: string[]
): T['columns'][number] | undefined {
  const alike = (name: string): ColumnInfo | undefined =>
    squeezed(name) === '' ? undefined : table.columns[squeezedPosition(table.columns, name) ?? -1];
  return names.map((name) => findColumn(table, name) ?? alike(name)).find(Boolean);
}
