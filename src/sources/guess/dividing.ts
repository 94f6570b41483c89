// Finds the columns without a use that tell two rows of one cell apart.

import { sort } from 'd3-array';
import { cellReader } from '../../table/read.ts';
import { type Cell, type Column, columnNamed, findColumn } from '../../table/table.ts';
import {
  BOOKKEEPING_WORDS,
  FURTHER_NAMES,
  HEADER_WORDS,
  hasWordIn,
  isNameOf,
  LESSER_PLACES,
} from '../../vocabulary/headers.ts';
import { type Distinct, distinctRowsIn, labelsIn } from '../canonical/columns.ts';
import { unusedColumns } from '../recipe/columns.ts';
import { keyNames } from '../recipe/duplicates.ts';
import type { Role } from '../recipe/roles.ts';
import type { FileRecipe } from '../recipe/schema.ts';
import { type Evidence, headerKey } from './evidence.ts';

/** A repeat further down is found when the cells are made, which asks the same. */
const ROWS_LOOKED_AT = 100_000;
/** A column of numbers with more values than this holds figures. */
const MAX_NUMBERED_LABELS = 120;

const firstRowsOf = (column: Column): Column =>
  ({ ...column, data: column.data.subarray(0, ROWS_LOOKED_AT) }) as Column;

function keyColumns({ table }: Pick<Evidence, 'table'>, recipe: FileRecipe): Column[] {
  // The UN has some regions twice, under two numbers.
  return [
    ...keyNames(recipe).map((name) => findColumn(table, name)!),
    ...[columnNamed(table, 'LocID') ?? []].flat(),
  ];
}

/** How many rows are for a cell that an earlier row is for. */
export const repeatedRows = (file: Pick<Evidence, 'table'>, recipe: FileRecipe): number =>
  file.table.rowCount - distinctRowsIn(keyColumns(file, recipe), file.table.rowCount).firstRows.length;

export interface Dividing {
  name: string;
  /** Those of two rows that it tells apart. */
  values: Cell[];
  /** The role that its name suggests. */
  role?: Role;
}

function suggestedRole(name: string, { columns = {} }: FileRecipe): Role | undefined {
  const key = headerKey(name);
  if (LESSER_PLACES.test(key) || isNameOf('place', key) || FURTHER_NAMES.place.includes(key)) return 'place';
  return (['age', 'sex'] as const).find(
    (role) => !columns[role] && hasWordIn(name, [...HEADER_WORDS[role], ...FURTHER_NAMES[role]]),
  );
}

/** Gives as few as will do, and of two that say the same, the one with names. */
export function dividingColumns(file: Evidence, recipe: FileRecipe): Dividing[] {
  const unused = unusedColumns(file.table, recipe).filter(({ encoding }) => encoding !== 'float');
  if (unused.length === 0) return [];
  const rowCount = Math.min(file.table.rowCount, ROWS_LOOKED_AT);
  const keys = keyColumns(file, recipe).map(firstRowsOf);
  let cells: Distinct = distinctRowsIn(keys, rowCount);
  if (cells.firstRows.length === rowCount) return [];
  const sizeOf = (column: Column): number =>
    column.encoding === 'dictionary' ? column.maxCode : labelsIn(column).length;
  const likeliestFirst = sort(
    unused
      .map(firstRowsOf)
      .filter((column) => column.type !== 'number' || sizeOf(column) <= MAX_NUMBERED_LABELS),
    ({ name }) => hasWordIn(name, BOOKKEEPING_WORDS),
    ({ type }) => type === 'number',
    sizeOf,
  );
  const found: Dividing[] = [];
  for (const column of likeliestFirst) {
    const { firstRows, numbers } = cells;
    const row = numbers.findIndex((cell, at) => column.data[at] !== column.data[firstRows[cell]!]);
    if (row < 0) continue;
    found.push({
      name: column.name,
      values: [firstRows[numbers[row]!]!, row].map(cellReader(column)),
      role: suggestedRole(column.name, recipe),
    });
    keys.push(column);
    cells = distinctRowsIn(keys, rowCount);
    if (cells.firstRows.length === rowCount) break;
  }
  return found;
}
