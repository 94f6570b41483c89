import type { Cell, Relation, Table } from '../table/table.ts';
import type { ResultColumn } from './lineage.ts';
import type { Query } from './query.ts';

export interface Result {
  columns: ResultColumn[];
  rows: Cell[][];
  /** How many rows there were before `offset` and `limit`. */
  total: number;
}

export interface RunOptions {
  signal?: AbortSignal;
  /** A larger result is refused. */
  maxCells?: number;
}

export interface Engine {
  /** `tables` gives the names in the query their meaning, so a query keeps its data whatever is loaded meanwhile. */
  run(query: Query, tables: Record<string, Relation>, options?: RunOptions): Promise<Result>;
  /** Gives the result as typed columns, for rows that are to be computed with and not shown. */
  table(query: Query, tables: Record<string, Relation>, options?: RunOptions): Promise<Table>;
}

export function recordsOf({ columns, rows }: Pick<Result, 'columns' | 'rows'>): Record<string, Cell>[] {
  // Copying an empty record is quick, and keeps a column named __proto__ an ordinary key.
  const model: Record<string, Cell> = Object.fromEntries(columns.map(({ name }) => [name, null]));
  return rows.map((row) => {
    const record = { ...model };
    for (let index = 0; index < columns.length; index++) record[columns[index]!.name] = row[index]!;
    return record;
  });
}
