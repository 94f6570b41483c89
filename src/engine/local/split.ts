import { BLOCK_ROWS, findColumn, type Table } from '../../table/table.ts';
import type { Plan } from '../plan.ts';
import type { RowRange } from './batch.ts';

/** A key range holds the rows whose first key has a code from `low` to `high`. They make whole groups. */
export interface KeyRange {
  low: number;
  high: number;
}

/** Workers divide a query either by rows or by keys. */
export type Split = { rows: RowRange[] } | { keys: KeyRange[] };

/** Tests force a number of shares whatever the table's size, by key where they ask for that and it can be done. */
export interface ForcedSplit {
  count: number;
  by: 'rows' | 'keys';
}

/** Below this many rows to a range, a message costs more than the scan that it saves. */
const MIN_RANGE_ROWS = 250_000;
const SAMPLE_SIZE = 1024;
/** A sample of shuffled rows has this many distinct keys when they have about 25,000 or more, and none is common. */
const MANY_KEYS = 0.98 * SAMPLE_SIZE;

export const mayBeShared = (rowCount: number, workers: number): boolean =>
  workers > 1 && rowCount >= 2 * MIN_RANGE_ROWS;

/** The sorted codes of the first key in evenly spaced rows of the blocks. */
function sampleKeys(table: Table, { grouping }: Plan, blocks: number[]): Uint32Array | undefined {
  const key = grouping?.keys[0] === undefined ? undefined : findColumn(table, grouping.keys[0]);
  if (!key || key.encoding === 'float' || blocks.length === 0) return undefined;
  const sample = new Uint32Array(SAMPLE_SIZE);
  for (let index = 0; index < SAMPLE_SIZE; index++) {
    const place = Math.floor((index * blocks.length * BLOCK_ROWS) / SAMPLE_SIZE);
    const row = blocks[Math.floor(place / BLOCK_ROWS)]! * BLOCK_ROWS + (place % BLOCK_ROWS);
    sample[index] = key.data[row % table.rowCount]!;
  }
  return sample.sort();
}

function keyRanges(sample: Uint32Array, count: number): KeyRange[] {
  const border = (index: number): number =>
    index === 0 ? 0 : index === count ? 2 ** 31 : sample[Math.floor((index * SAMPLE_SIZE) / count)]!;
  return Array.from({ length: count }, (_, index) => ({
    low: border(index),
    high: border(index + 1) - 1,
  })).filter(({ low, high }) => low <= high);
}

function rowRanges(count: number, borderAt: (share: number) => number, rowCount: number): RowRange[] {
  const border = (index: number): number =>
    index === 0 ? 0 : index === count ? rowCount : borderAt(index / count);
  return Array.from({ length: count }, (_, index) => ({ start: border(index), end: border(index + 1) }));
}

/**
 * Cuts the candidate blocks into shares of equal work, or gives nothing when one worker is quickest.
 * Merging very many groups takes as long as finding them, so then each worker takes a range of keys.
 */
export function chooseSplit(table: Table, plan: Plan, blocks: number[], workers: number): Split | undefined {
  const count = Math.min(workers, Math.floor((blocks.length * BLOCK_ROWS) / MIN_RANGE_ROWS));
  if (count <= 1) return undefined;
  const sample = sampleKeys(table, plan, blocks);
  if (sample && new Set(sample).size >= MANY_KEYS) return { keys: keyRanges(sample, count) };
  const borderAt = (share: number): number => blocks[Math.floor(share * blocks.length)]! * BLOCK_ROWS;
  return { rows: rowRanges(count, borderAt, table.rowCount) };
}

export function forcedSplit(table: Table, plan: Plan, blocks: number[], { count, by }: ForcedSplit): Split {
  const sample = by === 'keys' && sampleKeys(table, plan, blocks);
  if (sample) return { keys: keyRanges(sample, count) };
  return { rows: rowRanges(count, (share) => Math.floor(share * table.rowCount), table.rowCount) };
}
