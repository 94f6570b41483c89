import type { Result } from '../engine/engine.ts';
import { counted, formatNumber } from '../format.ts';
import type { Cell } from '../table/table.ts';

/** A download is put together in memory, so it is smaller than what `graunt query` may print. */
export const MAX_WEB_CELLS = 1_000_000;
export const MAX_SHOWN_COLUMNS = 200;
export const MAX_SHOWN_CHARACTERS = 1000;

const isLong = (cell: Cell): cell is string => typeof cell === 'string' && cell.length > MAX_SHOWN_CHARACTERS;

const cutIfLong = (cell: Cell): Cell =>
  isLong(cell) ? `${cell.slice(0, MAX_SHOWN_CHARACTERS).toWellFormed()}…` : cell;

export const withShortTexts = (rows: Cell[][]): Cell[][] =>
  rows.map((row) => (row.some(isLong) ? row.map(cutIfLong) : row));

/** Cuts rows to what a page shows, and gives notes on the rest. `columnCount` includes columns that were not fetched. */
export function excerptOf(whole: Result, columnCount: number): { result: Result; notes: string[] } {
  const rows = whole.rows.map((row) => row.slice(0, MAX_SHOWN_COLUMNS));
  const notes = [
    columnCount > MAX_SHOWN_COLUMNS &&
      `The table shows the first ${MAX_SHOWN_COLUMNS} of ${counted(columnCount, 'column')}. In Explore, "Only these columns" chooses others, and a download has them all.`,
    rows.some((row) => row.some(isLong)) &&
      `The table shows the first ${formatNumber(MAX_SHOWN_CHARACTERS)} characters of a text. A download from Explore has all of it.`,
  ];
  return {
    result: {
      ...whole,
      columns: whole.columns.slice(0, MAX_SHOWN_COLUMNS),
      rows: withShortTexts(rows),
    },
    notes: notes.filter((note) => note !== false),
  };
}
