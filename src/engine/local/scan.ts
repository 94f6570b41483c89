import { BLOCK_ROWS, type Column, findColumn, type Table } from '../../table/table.ts';
import { FILTERS, type FilterOperator } from '../filters.ts';
import type { PlannedFilter } from '../plan.ts';
import { type Batch, codeReader, type RowRange, rowAt } from './batch.ts';
import type { Meter } from './budget.ts';
import { READER_BYTES } from './sizes.ts';
import { storedScale } from './stored-scale.ts';

export interface RowFilter {
  /** Gives false when the block's zone shows that none of its rows can pass. */
  mayMatch(block: number): boolean;
  /** Writes the batch's passing rows to `kept`, which may be its own array, and gives their number. */
  narrow(batch: Batch, kept: Int32Array): number;
}

const FEW_CODES = 32;
const FEW_HITS = 64;

function keepWhere({ data }: Column, passes: (stored: number) => boolean): RowFilter['narrow'] {
  return (batch, kept) => {
    let count = 0;
    for (let index = 0; index < batch.length; index++) {
      const row = rowAt(batch, index);
      if (passes(data[row]!)) kept[count++] = row;
    }
    return count;
  };
}

function keepBetween(
  data: Column['data'],
  low: number,
  high: number,
  batch: Batch,
  kept: Int32Array,
): number {
  let count = 0;
  for (let index = 0; index < batch.length; index++) {
    const row = rowAt(batch, index);
    if (data[row]! >= low && data[row]! <= high) kept[count++] = row;
  }
  return count;
}

/** Keeps the rows whose codes lie in a range. One unsigned comparison tests both ends, with no branch to mispredict. */
function keepCodes(
  codes: Int32Array,
  length: number,
  low: number,
  span: number,
  start: number,
  kept: Int32Array,
): number {
  let count = 0;
  for (let index = 0; index < length; index++) {
    kept[count] = start + index;
    count += +((codes[index]! - low) >>> 0 <= span);
  }
  return count;
}

/** Node's search for a byte is several times as fast as a loop, while hits are few. It gives up when they are not. */
function keepRareByte(bytes: Buffer, code: number, start: number, kept: Int32Array): number | undefined {
  let count = 0;
  for (let at = bytes.indexOf(code); at >= 0; at = bytes.indexOf(code, at + 1)) {
    if (count === FEW_HITS) return undefined;
    kept[count++] = start + at;
  }
  return count;
}

function keepRange({ data }: Column, low: number, high: number): RowFilter['narrow'] {
  const read = data instanceof Float64Array ? undefined : codeReader(data);
  let seemsRare = low === high && data instanceof Uint8Array;
  return (batch, kept) => {
    if (!read || batch.rows) return keepBetween(data, low, high, batch, kept);
    const [start, length] = [batch.start!, batch.length];
    if (seemsRare) {
      const count = keepRareByte(Buffer.from(data.buffer, data.byteOffset + start, length), low, start, kept);
      if (count !== undefined) return count;
      seemsRare = false;
    }
    return keepCodes(read(batch), length, low | 0, (high - low) | 0, start, kept);
  };
}

/** Asks about each code once, since a test of a text must decode it. */
function remembered(accepts: (code: number) => boolean, maxCode: number): (code: number) => boolean {
  const answers = new Int8Array(maxCode + 1);
  return (code) => {
    answers[code] ||= accepts(code) ? 1 : -1;
    return answers[code] === 1;
  };
}

function compileFilter(column: Column, { op, values }: PlannedFilter, meter: Meter): RowFilter {
  const test = (FILTERS[op] as FilterOperator).test(storedScale(column), values);
  const float = column.encoding === 'float';
  if (test === 'missing') {
    return {
      mayMatch: () => column.missing > 0,
      narrow: keepWhere(column, float ? Number.isNaN : (code) => code === 0),
    };
  }
  let { low = Number.NEGATIVE_INFINITY, high = Number.POSITIVE_INFINITY, accepts } = test;
  if (!float) [low, high] = [Math.max(1, Math.ceil(low)), Math.min(column.maxCode, Math.floor(high))];
  if (accepts && column.encoding === 'dictionary') {
    meter.reserve(column.maxCode);
    accepts = remembered(accepts, column.maxCode);
  }
  if (!accepts) meter.reserve(READER_BYTES);
  const { zones } = column;
  return {
    mayMatch(block) {
      const [first, last] = [Math.max(low, zones[2 * block]!), Math.min(high, zones[2 * block + 1]!)];
      if (!accepts || float || last - first > FEW_CODES) return first <= last;
      // A list such as Albania and Zambia spans nearly every block, but is in few of them.
      for (let code = first; code <= last; code++) if (accepts(code)) return true;
      return false;
    },
    narrow: accepts
      ? keepWhere(column, (stored) => stored >= low && stored <= high && accepts(stored))
      : keepRange(column, low, high),
  };
}

/** Unlike a query's filters, this one treats code 0, the missing value, as any other code. */
export function codeFilter(column: Column, low: number, high: number): RowFilter {
  const { zones, missing } = column;
  return {
    mayMatch: (block) =>
      (low === 0 && missing > 0) || Math.max(low, zones[2 * block]!) <= Math.min(high, zones[2 * block + 1]!),
    narrow: keepRange(column, low, high),
  };
}

export function compileFilters(table: Table, filters: PlannedFilter[], meter: Meter): RowFilter[] {
  return filters.map((filter) => compileFilter(findColumn(table, filter.column)!, filter, meter));
}

/** The blocks of the range that the filters cannot rule out. */
export function candidateBlocks(filters: RowFilter[], { start, end }: RowRange): number[] {
  const blocks: number[] = [];
  for (let block = Math.floor(start / BLOCK_ROWS); block * BLOCK_ROWS < end; block++) {
    if (filters.every((filter) => filter.mayMatch(block))) blocks.push(block);
  }
  return blocks;
}

/** Hands the blocks' passing rows to `consume`, in row order, in an array that is reused. */
export function scan(
  filters: RowFilter[],
  range: RowRange,
  blocks: number[],
  consume: (batch: Batch) => void,
): void {
  const kept = new Int32Array(BLOCK_ROWS);
  for (const block of blocks) {
    const start = Math.max(range.start, block * BLOCK_ROWS);
    const batch: Batch = {
      length: Math.min(range.end, (block + 1) * BLOCK_ROWS) - start,
      rows: undefined,
      start,
    };
    for (const filter of filters) {
      const length = filter.narrow(batch, kept);
      if (length < batch.length) batch.rows = kept;
      batch.length = length;
    }
    if (batch.length > 0) consume(batch);
  }
}
