import type { Codes } from '../../table/memory.ts';
import { BLOCK_ROWS, type Column } from '../../table/table.ts';
import type { Meter } from './budget.ts';

/** A batch holds at most one block of rows. Kernels loop over a whole batch, so their calls cost nothing per row. */
export interface Batch {
  length: number;
  /** The row numbers are left out when they follow each other from `start`. Such a run needs no look-ups. */
  rows?: Int32Array;
  /** When all rows lie in one block, they lie at or after this row. */
  start?: number;
}

/** A range runs from `start` up to, but without, `end`. */
export interface RowRange {
  start: number;
  end: number;
}

export const rowAt = ({ rows, start }: Batch, index: number): number =>
  rows ? rows[index]! : start! + index;

function gather(
  data: Column['data'],
  rows: Int32Array,
  length: number,
  into: Int32Array | Float64Array,
): void {
  for (let index = 0; index < length; index++) into[index] = data[rows[index]!]!;
}

/** Reads a batch of codes into an array that it reuses. All are widened alike, so that each kernel is compiled for one type. */
export function codeReader(data: Codes): (batch: Batch) => Int32Array {
  const codes = new Int32Array(BLOCK_ROWS);
  return ({ rows, start, length }) => {
    if (rows) gather(data, rows, length, codes);
    else codes.set(data.subarray(start, start! + length));
    return codes;
  };
}

function decode(codes: Int32Array, length: number, base: number, into: Float64Array): Float64Array {
  for (let index = 0; index < length; index++)
    into[index] = codes[index] === 0 ? Number.NaN : base + codes[index]!;
  return into;
}

/** Reads a batch of a column as ordered numbers, NaN for missing, into an array that it reuses or as a view of the column. */
export function batchReader(column: Column): (batch: Batch) => Float64Array {
  const values = new Float64Array(BLOCK_ROWS);
  if (column.encoding !== 'float') {
    const [read, base] = [codeReader(column.data), column.encoding === 'offset' ? column.base : 0];
    return (batch) => decode(read(batch), batch.length, base, values);
  }
  return ({ rows, start, length }) => {
    if (!rows) return column.data.subarray(start, start! + length);
    gather(column.data, rows, length, values);
    return values;
  };
}

export function* batchesOf(rows: Int32Array): Iterable<Batch> {
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const part = rows.subarray(start, start + BLOCK_ROWS);
    yield { rows: part, length: part.length };
  }
}

export function* blocksOf(rowCount: number): Iterable<Batch & { start: number }> {
  for (let start = 0; start < rowCount; start += BLOCK_ROWS)
    yield { start, length: Math.min(BLOCK_ROWS, rowCount - start) };
}

/** Gives `array` itself if it holds `length` entries, or else a larger copy. */
export function withRoom<A extends Int32Array | Float64Array | Uint8Array>(
  array: A,
  length: number,
  meter?: Meter,
): A {
  if (length <= array.length) return array;
  const room = Math.max(length, 2 * array.length);
  meter?.reserve((room - array.length) * array.BYTES_PER_ELEMENT);
  const larger = new (array.constructor as new (length: number) => A)(room);
  larger.set(array);
  return larger;
}
