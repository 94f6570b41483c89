import { bisectLeft, bisectRight, range } from 'd3-array';
import type { CellRange } from '../staged-file.ts';
import type { Book, Sheet } from './book.ts';
import { type Notice, SheetReader, type SheetRow } from './rows.ts';

/** A grid says where the cells of a sheet go in a table. Small gaps stay, so that lines and columns keep their numbers. */
export interface SheetGrid {
  sheet: Sheet;
  height: number;
  /** The sheet's column for each field. */
  columns: number[];
  /** The fields that hold something. */
  filled: Set<number>;
  /** The sides of these ranges count fields, and their tops and bottoms count rows of the sheet. */
  merges: CellRange[];
  notices: Map<Notice, string>;
  closesGaps: boolean;
}

const MAX_EMPTY_COLUMNS = 100;
const MAX_EMPTY_ROWS = 1000;

/** How many empty records stand for the gap between two rows. */
export function emptyRowsBetween(above: number, below: number): number {
  const gap = below - above - 1;
  return gap > MAX_EMPTY_ROWS ? 1 : gap;
}

export async function measureSheet(book: Book, sheet: Sheet): Promise<SheetGrid> {
  const reader = new SheetReader(book, sheet);
  const used = new Set<number>();
  let [height, lastRow] = [0, -1];
  for await (const rows of reader.batches()) {
    for (const { index, cells } of rows) {
      for (const { column } of cells) used.add(column);
      height += emptyRowsBetween(lastRow, index) + 1;
      lastRow = index;
    }
  }
  const sorted = [...used].sort((a, b) => a - b);
  const width = (sorted.at(-1) ?? -1) + 1;
  const columns = width - used.size > MAX_EMPTY_COLUMNS ? sorted : range(width);
  for (const merge of reader.merges) {
    // A range that starts in an empty column has no value to spread.
    merge.right = used.has(merge.left) ? bisectRight(columns, merge.right) - 1 : -1;
    merge.left = bisectLeft(columns, merge.left);
  }
  return {
    sheet,
    height,
    columns,
    filled: new Set(sorted.map((column) => bisectLeft(columns, column))),
    merges: reader.merges.filter(({ left, right }) => left <= right),
    notices: reader.notices,
    closesGaps: columns.length < width || height <= lastRow,
  };
}

export function fieldsOf({ columns }: SheetGrid, cells: SheetRow['cells']): string[] {
  const fields = columns.map(() => '');
  for (const { column, text } of cells) fields[bisectLeft(columns, column)] = text;
  return fields;
}
