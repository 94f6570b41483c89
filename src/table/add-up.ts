// Adds up the rows that have the same keys. Unlike a query, it has no limit on the groups, and needs no table of them all.
import { max, pairs } from 'd3-array';
import { Fault } from '../errors.ts';
import { numberColumnFrom, summarize } from './build.ts';
import { allocateCodes, type Codes, type Memory } from './memory.ts';
import { type Column, findColumn, type OffsetColumn, type Table, type TextColumn } from './table.ts';

type Key = TextColumn | OffsetColumn;

/** The rows of each code of a column start at that code's entry, and end at the next. */
function startsOf({ data, maxCode }: Key): Uint32Array {
  const starts = new Uint32Array(maxCode + 2);
  for (let row = 0; row < data.length; row++) starts[data[row]! + 1]!++;
  for (let code = 1; code < starts.length; code++) starts[code]! += starts[code - 1]!;
  return starts;
}

interface Entries {
  /** The codes of a row's other keys are the digits of one number. */
  keys: Float64Array;
  counts: Uint32Array;
}

const BLOCK = 4096;

/** Puts the rows in the order of the first key, so that each of its values can be added up in the processor's cache. */
function entriesOf(first: Key, others: Key[], counts: OffsetColumn, starts: Uint32Array): Entries {
  const { length } = first.data;
  const entries = { keys: new Float64Array(length), counts: new Uint32Array(length) };
  const [next, block] = [starts.slice(), new Float64Array(BLOCK)];
  for (let start = 0; start < length; start += BLOCK) {
    const size = Math.min(BLOCK, length - start);
    block.fill(0);
    for (const { data, maxCode } of others)
      for (let at = 0; at < size; at++) block[at] = block[at]! * (maxCode + 1) + data[start + at]!;
    for (let at = 0; at < size; at++) {
      const to = next[first.data[start + at]!]!++;
      entries.keys[to] = block[at]!;
      entries.counts[to] = counts.base + counts.data[start + at]!;
    }
  }
  return entries;
}

/** Moves the distinct entries from `start` to `end` down to `to`, and gives the position after them. */
function merge({ keys, counts }: Entries, start: number, end: number, to: number, room: Int32Array): number {
  const bits = Math.ceil(Math.log2(2 * (end - start) + 2));
  const slots = room.subarray(0, 2 ** bits).fill(-1);
  for (let at = start; at < end; at++) {
    const key = keys[at]!;
    let slot = Math.imul((key >>> 0) ^ (key / 2 ** 32), 0x9e3779b1) >>> (32 - bits);
    while (slots[slot]! >= 0 && keys[slots[slot]!] !== key) slot = (slot + 1) & (slots.length - 1);
    if (slots[slot]! >= 0) {
      counts[slots[slot]!]! += counts[at]!;
      continue;
    }
    slots[slot] = to;
    keys[to] = key;
    counts[to++] = counts[at]!;
  }
  return to;
}

/** Takes the last digit off each key. */
function takeDigit(keys: Float64Array, radix: number, data: Codes): void {
  for (let at = 0; at < data.length; at++) {
    const rest = Math.floor(keys[at]! / radix);
    data[at] = keys[at]! - rest * radix;
    keys[at] = rest;
  }
}

/** The keys must hold texts or small whole numbers, and `count` whole numbers. The result is in the order of the first key. */
export function addedUp(table: Table, names: string[], count: string, memory: Memory): Table {
  const [first, ...others] = names.map((name) => findColumn(table, name) as Key) as [Key, ...Key[]];
  if (others.reduce((size, { maxCode }) => size * (maxCode + 1), 1) > Number.MAX_SAFE_INTEGER)
    throw new Fault('limit', 'The groups have too many combinations to be counted. Use fewer.');
  const starts = startsOf(first);
  const entries = entriesOf(first, others, findColumn(table, count) as OffsetColumn, starts);
  const room = new Int32Array(4 * max(pairs(starts, (start, end) => end - start))! + 4);
  const kept = new Uint32Array(starts.length);
  for (let code = 0; code <= first.maxCode; code++)
    kept[code + 1] = merge(entries, starts[code]!, starts[code + 1]!, kept[code]!, room);

  const rowCount = kept.at(-1)!;
  const filled = (column: Key, fill: (data: Codes) => void): Column => {
    const data = allocateCodes(column.maxCode, rowCount, memory);
    fill(data);
    return { ...column, data, ...summarize(data, memory) };
  };
  const ofFirst = filled(first, (data) => {
    for (let code = 0; code <= first.maxCode; code++) data.fill(code, kept[code], kept[code + 1]);
  });
  const ofOthers = others
    .toReversed()
    .map((column) => filled(column, (data) => takeDigit(entries.keys, column.maxCode + 1, data)))
    .reverse();
  const sums = entries.keys.subarray(0, rowCount);
  sums.set(entries.counts.subarray(0, rowCount));
  const ofSums = numberColumnFrom(
    { name: count, type: 'number' },
    [{ encoding: 'float', data: sums }],
    memory,
  );
  return { rowCount, columns: [ofFirst, ...ofOthers, ofSums] };
}
