import type { FigureName } from '../mortality/observation.ts';
import type { Cell } from '../table/table.ts';

/** A sample is a few rows of a file, beside the cells that were made from them, as plain JSON. */
export interface Sample {
  file: string;
  /** The file's columns that are shown. */
  columns: string[];
  /** These columns say which place, year, age, sex or cause a figure is for. */
  labelColumns: string[];
  rows: SampleRow[];
  /** A population that is not yet the mid-year one was counted on this date. */
  populationOn?: string;
  /** The file's figures were multiplied by these factors, where the rows show it. */
  factors: Partial<Record<FigureName, number>>;
}

interface SampleRow {
  line: number;
  /** The values are in the order of `columns`. */
  values: Cell[];
  /** These are the first of the row's cells, with the keys of an Observation. */
  cells: Record<string, Cell>[];
  cellCount: number;
}
