import { sum } from 'd3-array';
import { BLOCK_ROWS, type Column, type Table } from '../../table/table.ts';
import { AGGREGATES } from '../aggregates.ts';
import type { Plan } from '../plan.ts';

/** Reading one column in batches takes arrays of this size. */
export const READER_BYTES = 12 * BLOCK_ROWS;

// A result stands three times at once: as arrays in the worker, as a message, and as arrays in the caller.
const RESULT_ROW_BYTES = 128;
const RESULT_CELL_BYTES = 48;
const RESULT_TEXT_COPIES = 3;

/** Counts the bytes of one row of these columns. A copy of a text column shares its dictionary. */
export const rowBytes = (columns: Column[]): number => sum(columns, ({ data }) => data.BYTES_PER_ELEMENT);

export function dictionaryBytes(column: Column): number {
  if (column.encoding !== 'dictionary') return 0;
  return column.dictionary.bytes.byteLength + column.dictionary.offsets.byteLength;
}

/** Stacking columns into one takes the widest encoding, and for texts a merged dictionary and each part's new codes. */
export const stackedBytes = (parts: Column[]): number =>
  sum(parts, (part) => 8 * part.data.length + 2 * dictionaryBytes(part));

/**
 * Estimates what each input row will cost in new columns, and in values kept for medians and the like. A filter may
 * leave no values to keep. `presentShare` is the share of a column's values that are not missing, where that is known.
 */
export function laterRowBytes(
  { derive, where, grouping }: Plan,
  presentShare: (name: string) => number = () => 1,
): number {
  const collected = (where.length === 0 && grouping ? grouping.aggregates : []).filter(
    ({ op }) => typeof AGGREGATES[op].local === 'function',
  );
  return (
    8 * derive.length +
    sum(collected, ({ columns }) => (4 + 8 * columns.length) * Math.min(...columns.map(presentShare)))
  );
}

/** A message repeats a text for each cell that holds it. */
function textBytes(column: Column): number {
  if (column.encoding !== 'dictionary') return 0;
  const { offsets } = column.dictionary;
  let bytes = 0;
  for (const code of column.data) if (code !== 0) bytes += offsets[code]! - offsets[code - 1]!;
  return bytes;
}

export function resultBytes({ rowCount, columns }: Table): number {
  return (
    rowCount * (RESULT_ROW_BYTES + RESULT_CELL_BYTES * columns.length) +
    RESULT_TEXT_COPIES * sum(columns, textBytes)
  );
}
