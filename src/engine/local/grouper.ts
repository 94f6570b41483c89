import { summarize } from '../../table/build.ts';
import { allocateCodes } from '../../table/memory.ts';
import { takeRows } from '../../table/reshape.ts';
import { BLOCK_ROWS, type Column, type FloatColumn } from '../../table/table.ts';
import { type Batch, batchesOf, batchReader, codeReader, rowAt, withRoom } from './batch.ts';
import type { Meter } from './budget.ts';
import { READER_BYTES, rowBytes } from './sizes.ts';

type CodedColumn = Exclude<Column, FloatColumn>;

/** Gives each distinct key a number. Missing values form a group, as in SQL. */
export interface Grouper<Part = unknown> {
  /** Every number given so far is below this. Some may be unused. */
  readonly count: number;
  /** Gives the group of each row of the batch, in an array that is reused. */
  assign(batch: Batch): Int32Array;
  /** Gives what another grouper of the same keys needs to take these groups over. */
  part(): Part;
  /** Takes over a part's groups. It gives the new number of each, or nothing when they keep their numbers. */
  absorb(part: Part): Int32Array | undefined;
  /** Gives the numbers that are in use, and the keys of those groups. */
  finish(): { used: Int32Array; keys: Column[] };
}

const ONE_GROUP = new Int32Array(BLOCK_ROWS);

/** Gives how many of the groups are new. */
function markSeen(groups: Int32Array, length: number, seen: Uint8Array): number {
  let fresh = 0;
  for (let index = 0; index < length; index++) {
    fresh += seen[groups[index]!]! ^ 1;
    seen[groups[index]!] = 1;
  }
  return fresh;
}

function addKey(codes: Int32Array, length: number, radix: number, groups: Int32Array): void {
  for (let index = 0; index < length; index++)
    groups[index] = Math.imul(groups[index]!, radix) + codes[index]!;
}

/** A group's number is the combination of its codes, so there is nothing to hash or to look up. */
class DirectGrouper implements Grouper<Uint8Array> {
  private readonly seen: Uint8Array;
  /** So many combinations of codes have not turned up yet. At 0 there is no need to look for new ones. */
  private unseen: number;
  private readonly readers: ((batch: Batch) => Int32Array)[];

  constructor(
    private readonly keys: CodedColumn[],
    readonly count: number,
    private readonly meter?: Meter,
  ) {
    meter?.reserve(count + keys.length * READER_BYTES);
    this.seen = new Uint8Array(count);
    this.readers = keys.map(({ data }) => codeReader(data));
    this.unseen = keys.reduce(
      (product, { maxCode, missing }) => product * (maxCode + Number(missing > 0)),
      1,
    );
    // With no keys there is one group even when no row passes, as in SQL.
    if (keys.length === 0) this.seen[0] = 1;
  }

  assign(batch: Batch): Int32Array {
    const { keys, readers } = this;
    const groups = readers[0]?.(batch) ?? ONE_GROUP;
    for (let key = 1; key < keys.length; key++)
      addKey(readers[key]!(batch), batch.length, keys[key]!.maxCode + 1, groups);
    if (this.unseen > 0 && keys.length > 0) this.unseen -= markSeen(groups, batch.length, this.seen);
    return groups;
  }

  part(): Uint8Array {
    return this.seen;
  }

  absorb(others: Uint8Array): undefined {
    const { seen } = this;
    for (let group = 0; group < seen.length; group++) seen[group]! |= others[group]!;
    return undefined;
  }

  finish(): { used: Int32Array; keys: Column[] } {
    const { seen } = this;
    this.meter?.reserve(4 * seen.length);
    const numbers = new Int32Array(seen.length);
    let size = 0;
    for (let group = 0; group < seen.length; group++) if (seen[group]) numbers[size++] = group;
    this.meter?.reserve(size * rowBytes(this.keys));
    let stride = this.count;
    const keys = this.keys.map((key): Column => {
      const [radix, data] = [key.maxCode + 1, allocateCodes(key.maxCode, size, 'private')];
      const step = stride / radix;
      stride = step;
      if (radix === this.count) data.set(numbers.subarray(0, size));
      else for (let at = 0; at < size; at++) data[at] = Math.floor(numbers[at]! / step) % radix;
      return { ...key, data, ...summarize(data, 'private') };
    });
    return { used: numbers.subarray(0, size), keys };
  }
}

/** Groups are kept in an open-addressed table over the bits of the keys. A Map would stop at 16 million entries. */
class HashGrouper implements Grouper<Int32Array> {
  count = 0;
  /** One row of each group stands for its key. */
  private rows: Int32Array = new Int32Array(64);
  private readonly groups = new Int32Array(BLOCK_ROWS);
  private readonly readers: ((batch: Batch) => Float64Array)[];
  private readonly width: number;
  private readonly batchKeys: Float64Array;
  private keyWords: Int32Array = new Int32Array(64);
  private slots: Int32Array = new Int32Array(4 * BLOCK_ROWS);

  constructor(
    private readonly keys: Column[],
    private readonly meter?: Meter,
  ) {
    meter?.reserve(keys.length * (READER_BYTES + 8 * BLOCK_ROWS));
    this.readers = keys.map(batchReader);
    this.width = 2 * keys.length;
    this.batchKeys = new Float64Array(BLOCK_ROWS * keys.length);
  }

  assign(batch: Batch): Int32Array {
    const { width, batchKeys, readers } = this;
    readers.forEach((read, key) => {
      const values = read(batch);
      // NaN has many bit patterns; no stored value is infinite.
      for (let index = 0; index < batch.length; index++) {
        batchKeys[index * readers.length + key] = Number.isNaN(values[index])
          ? Number.POSITIVE_INFINITY
          : values[index]!;
      }
    });
    this.makeRoom(this.count + batch.length);
    const words = new Int32Array(batchKeys.buffer);
    for (let index = 0; index < batch.length; index++) {
      const slot = this.findSlot(words, index * width);
      if (this.slots[slot] === 0) {
        for (let word = 0; word < width; word++)
          this.keyWords[this.count * width + word] = words[index * width + word]!;
        this.rows[this.count] = rowAt(batch, index);
        this.slots[slot] = ++this.count;
      }
      this.groups[index] = this.slots[slot]! - 1;
    }
    return this.groups;
  }

  part(): Int32Array {
    this.meter?.reserve(4 * this.count);
    return this.rows.slice(0, this.count);
  }

  absorb(rows: Int32Array): Int32Array {
    this.meter?.reserve(rows.byteLength);
    const regrouping = rows.slice();
    for (const batch of batchesOf(regrouping)) batch.rows!.set(this.assign(batch).subarray(0, batch.length));
    return regrouping;
  }

  finish(): { used: Int32Array; keys: Column[] } {
    const rows = this.part();
    this.meter?.reserve(rows.length * (4 + rowBytes(this.keys)));
    return { used: rows.map((_, group) => group), keys: this.keys.map((key) => takeRows(key, rows)) };
  }

  /** The slot that holds the key at `words[at]`, or the empty one where it belongs. */
  private findSlot(words: Int32Array, at: number): number {
    const { slots, keyWords, width } = this;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ words[at + word]!, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    const mask = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      if (slots[slot] === 0) return slot;
      const stored = (slots[slot]! - 1) * width;
      let word = 0;
      while (word < width && keyWords[stored + word] === words[at + word]) word++;
      if (word === width) return slot;
    }
  }

  private makeRoom(groupCount: number): void {
    this.rows = withRoom(this.rows, groupCount, this.meter);
    this.keyWords = withRoom(this.keyWords, groupCount * this.width, this.meter);
    if (2 * groupCount <= this.slots.length) return;
    this.meter?.reserve(3 * this.slots.byteLength);
    this.slots = new Int32Array(4 * this.slots.length);
    for (let group = 0; group < this.count; group++)
      this.slots[this.findSlot(this.keyWords, group * this.width)] = group + 1;
  }
}

/** `maxNumbers` bounds what the caller spends on numbers that no group uses. */
export function grouperFor(keys: Column[], rowCount: number, meter?: Meter, maxNumbers = 2 ** 28): Grouper {
  const combinations = keys.reduce(
    (product, key) => product * (key.encoding === 'float' ? Number.POSITIVE_INFINITY : key.maxCode + 1),
    1,
  );
  const worthASlotEach = combinations <= Math.min(maxNumbers, 4 * rowCount + BLOCK_ROWS);
  return worthASlotEach
    ? new DirectGrouper(keys as CodedColumn[], combinations, meter)
    : new HashGrouper(keys, meter);
}
