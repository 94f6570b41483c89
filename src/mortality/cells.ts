import type { Codes, Memory } from '../table/memory.ts';
import { takeRows } from '../table/reshape.ts';
import { type Column, type ColumnInfo, findColumn, type Relation, type Table } from '../table/table.ts';
import { groupKeysOf } from './dimensions.ts';
import { FIGURE_NAMES } from './observation.ts';
import { PERIOD_KEYS } from './period.ts';

/** The columns that name one cell, in the order in which cells are kept. So one schedule of ages is one run of rows. */
export const CELL_KEYS = ['cause', 'country_code', 'year', 'gender', 'age_group'];

/** The columns of cells that were added up from others. */
export const CELL_COLUMNS = [...CELL_KEYS, 'deaths', 'rate', 'population'].map(
  (name): ColumnInfo => ({ name, type: name === 'year' || !CELL_KEYS.includes(name) ? 'number' : 'text' }),
);

/** The keys of a table of years or of periods. Groups come first, so that one choice of them is one run of rows. */
export const cellKeysOf = (table: Relation): string[] => [
  ...groupKeysOf(table),
  ...(findColumn(table, 'period') ? PERIOD_KEYS : CELL_KEYS),
];

type Key = Column & { data: Codes; maxCode: number };

/** One pass of a counting sort, which keeps the order of equal keys. */
function sortBy({ data, maxCode }: Key, rows: Int32Array, sorted: Int32Array): void {
  const starts = new Int32Array(maxCode + 2);
  for (let row = 0; row < data.length; row++) starts[data[row]! + 1]!++;
  for (let code = 1; code < starts.length; code++) starts[code]! += starts[code - 1]!;
  for (let at = 0; at < rows.length; at++) sorted[starts[data[rows[at]!]!]!++] = rows[at]!;
}

function markChanges({ data }: Key, rows: Int32Array, startsCell: Uint8Array): void {
  for (let at = 1; at < rows.length; at++) if (data[rows[at]!] !== data[rows[at - 1]!]) startsCell[at] = 1;
}

/** A table's rows, cell by cell. Those of one cell stay in the table's order. */
export interface CellOrder {
  rows: Int32Array;
  /** 1 where `rows` comes to another cell. */
  startsCell: Uint8Array;
}

const varyingKeys = (table: Table, names: string[]): Key[] =>
  names.map((name) => findColumn(table, name) as Key).filter(({ maxCode }) => maxCode > 1);

/** The table's rows in the order of some columns, which must hold texts or small whole numbers. */
export function sortedRows(table: Table, names: string[]): Int32Array {
  let [rows, spare] = [new Int32Array(table.rowCount), new Int32Array(table.rowCount)];
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  for (const key of varyingKeys(table, names).toReversed()) {
    sortBy(key, rows, spare);
    [rows, spare] = [spare, rows];
  }
  return rows;
}

export function cellOrder(table: Table): CellOrder {
  const keys = cellKeysOf(table);
  const rows = sortedRows(table, keys);
  const startsCell = new Uint8Array(rows.length).fill(1, 0, 1);
  for (const key of varyingKeys(table, keys)) markChanges(key, rows, startsCell);
  return { rows, startsCell };
}

/** Whether each row names a later cell than the one before, as in a table that `joinCells` made. */
export function isInCellOrder(table: Table): boolean {
  const keys = CELL_KEYS.map((name) => findColumn(table, name)!.data);
  for (let row = 1; row < table.rowCount; row++) {
    let key = 0;
    while (key < keys.length - 1 && keys[key]![row] === keys[key]![row - 1]) key++;
    if (keys[key]![row]! <= keys[key]![row - 1]!) return false;
  }
  return true;
}

/** Writes for each cell the first of its rows that has a value in the column, or -1. */
function pickRows({ data, encoding }: Column, { rows, startsCell }: CellOrder, picked: Int32Array): void {
  const missingCode = encoding === 'float' ? Number.NaN : 0;
  for (let at = 0, cell = -1; at < rows.length; at++) {
    if (startsCell[at]) picked[++cell] = -1;
    const stored = data[rows[at]!]!;
    if (picked[cell] === -1 && stored !== missingCode && !Number.isNaN(stored)) picked[cell] = rows[at]!;
  }
}

/** One row for each cell. Files that give the count, the rate and the population on separate rows meet here. */
export function joinCells(table: Table, memory: Memory, order: CellOrder = cellOrder(table)): Table {
  const { rows, startsCell } = order;
  let rowCount = 0;
  for (let at = 0; at < startsCell.length; at++) rowCount += startsCell[at]!;
  const picked = rowCount < rows.length ? new Int32Array(rowCount) : rows;
  const isEmpty = ({ name, missing }: Column): boolean =>
    missing === table.rowCount && (FIGURE_NAMES as readonly string[]).includes(name);
  const columns = table.columns
    .filter((column) => !isEmpty(column))
    .map((column) => {
      if (picked !== rows) pickRows(column, order, picked);
      return takeRows(column, picked, memory);
    });
  return { rowCount, columns };
}
