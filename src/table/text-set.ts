import { allocate, type Memory } from './memory.ts';

/** Below this many texts, comparing them is quicker than counting their bytes. */
const MIN_RADIX_SORTED = 24;

function doubled<A extends Uint8Array | Uint32Array | Int32Array>(array: A, needed = 0): A {
  const larger = new (array.constructor as new (length: number) => A)(Math.max(needed, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Numbers distinct texts from 1, in the order in which they come. They stay bytes, and never become strings. */
export class TextSet {
  size = 0;
  /** Text n spans `offsets[n - 1]` to `offsets[n]`. */
  bytes = new Uint8Array(64);
  offsets = new Uint32Array(16);
  /** The slots are a hash table of pairs: a text's hash and its number, which is 0 in a free slot. */
  private slots = new Int32Array(16);
  /** The seed is random, so that no file can be written to make its texts collide. The numbers do not depend on it. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  /** Empties the set and makes room for so many texts, in the memory that it has where that is enough. */
  clear(expected: number): void {
    const length = 4 * 2 ** Math.ceil(Math.log2(expected + 1));
    const { buffer } = this.slots;
    this.slots =
      4 * length <= buffer.byteLength ? new Int32Array(buffer, 0, length).fill(0) : new Int32Array(length);
    this.size = 0;
  }

  holdsAt(code: number, source: Uint8Array, start: number, end: number): boolean {
    const { bytes, offsets } = this;
    let own = offsets[code]!;
    if (own - offsets[code - 1]! !== end - start) return false;
    for (let at = end; at > start; ) if (source[--at] !== bytes[--own]) return false;
    return true;
  }

  add(source: Uint8Array, start: number, end: number): number {
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ source[at]!, 0x9e3779b1);
    hash ^= hash >>> 15;
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const code = slots[slot + 1]!;
      if (code === 0) return this.insert(slot, hash, source, start, end);
      if (slots[slot] === hash && this.holdsAt(code, source, start, end)) return code;
    }
  }

  private insert(slot: number, hash: number, source: Uint8Array, start: number, end: number): number {
    let to = this.offsets[this.size]!;
    const code = ++this.size;
    if (code === this.offsets.length) this.offsets = doubled(this.offsets);
    if (to + end - start > this.bytes.length) this.bytes = doubled(this.bytes, to + end - start);
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[to++] = source[at]!;
    this.offsets[code] = to;
    this.slots[slot] = hash;
    this.slots[slot + 1] = code;
    if (4 * code > this.slots.length) this.slots = rehashed(this.slots);
    return code;
  }

  /** Gives the texts as a dictionary, and the code there for each text's number. */
  sorted(memory: Memory): { bytes: Uint8Array; offsets: Uint32Array; recoding: Uint32Array } {
    const { bytes: source, offsets: ends } = this;
    const order = sortedCodes(source, ends, this.size);
    const bytes = allocate<Uint8Array>(Uint8Array, ends[this.size]!, memory);
    const offsets = allocate<Uint32Array>(Uint32Array, order.length + 1, memory);
    const recoding = new Uint32Array(this.size + 1);
    for (let rank = 0, to = 0; rank < order.length; rank++) {
      const code = order[rank]!;
      for (let at = ends[code - 1]!, end = ends[code]!; at < end; at++) bytes[to++] = source[at]!;
      offsets[rank + 1] = to;
      recoding[code] = rank + 1;
    }
    return { bytes, offsets, recoding };
  }
}

function rehashed(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 2;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = old[from]! & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from]!;
    slots[slot + 1] = old[from + 1]!;
  }
  return slots;
}

/** Sorts `order` from `low` to `high`, whose texts share their first `depth` bytes. */
function insertionSort(
  bytes: Uint8Array,
  offsets: Uint32Array,
  order: Uint32Array,
  low: number,
  high: number,
  depth: number,
): void {
  for (let next = low + 1; next < high; next++) {
    const code = order[next]!;
    const end = offsets[code]!;
    let place = next;
    for (; place > low; place--) {
      const other = order[place - 1]!;
      const otherEnd = offsets[other]!;
      let at = offsets[code - 1]! + depth;
      let otherAt = offsets[other - 1]! + depth;
      for (; at < end && otherAt < otherEnd && bytes[at] === bytes[otherAt]; at++) otherAt++;
      if (otherAt === otherEnd || (at < end && bytes[at]! > bytes[otherAt]!)) break;
      order[place] = other;
    }
    order[place] = code;
  }
}

/** The numbers of distinct texts in the order of their bytes, by a radix sort from the first byte on. */
function sortedCodes(bytes: Uint8Array, offsets: Uint32Array, size: number): Uint32Array {
  const order = new Uint32Array(size);
  for (let index = 0; index < size; index++) order[index] = index + 1;
  if (size < MIN_RADIX_SORTED) {
    insertionSort(bytes, offsets, order, 0, size, 0);
    return order;
  }
  const moved = new Uint32Array(size);
  // A key is a text's byte plus one, or 0 past its end.
  const keys = new Uint16Array(size);
  const places = new Int32Array(257);
  const ranges = [0, size, 0];
  while (ranges.length > 0) {
    const depth = ranges.pop()!;
    const high = ranges.pop()!;
    const low = ranges.pop()!;
    let least = 256;
    let most = 0;
    for (let index = low; index < high; index++) {
      const at = offsets[order[index]! - 1]! + depth;
      const key = at < offsets[order[index]!]! ? bytes[at]! + 1 : 0;
      keys[index] = key;
      places[key]!++;
      if (key < least) least = key;
      if (key > most) most = key;
    }
    for (let key = least, place = low; key <= most; key++) {
      const count = places[key]!;
      places[key] = place;
      place += count;
    }
    for (let index = low; index < high; index++) moved[places[keys[index]!]!++] = order[index]!;
    for (let index = low; index < high; index++) order[index] = moved[index]!;
    for (let key = least, start = low; key <= most; key++) {
      const end = places[key]!;
      if (end - start >= MIN_RADIX_SORTED) ranges.push(start, end, depth + 1);
      else if (end - start > 1) insertionSort(bytes, offsets, order, start, end, depth + 1);
      places[key] = 0;
      start = end;
    }
  }
  return order;
}
