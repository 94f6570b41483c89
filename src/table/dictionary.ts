import { allocate, type Memory } from './memory.ts';

/** A dictionary holds distinct texts as UTF-8, in code point order. Code n spans `offsets[n - 1]` to `offsets[n]`. */
export interface Dictionary {
  bytes: Uint8Array;
  offsets: Uint32Array;
}

/** Compares in code point order, which is also the order of UTF-8 bytes and of SQL. `<` differs past U+FFFF. */
export function compareText(a: string, b: string): number {
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return a.codePointAt(index)! - b.codePointAt(index)!;
  }
  return a.length - b.length;
}

export function dictionarySize({ offsets }: Dictionary): number {
  return offsets.length - 1;
}

/** `texts` must be distinct and sorted with `compareText`. */
export function dictionaryOf(texts: string[], memory: Memory): Dictionary {
  const offsets = allocate<Uint32Array>(Uint32Array, texts.length + 1, memory);
  texts.forEach((text, index) => {
    offsets[index + 1] = offsets[index]! + Buffer.byteLength(text);
  });
  const bytes = allocate<Uint8Array>(Uint8Array, offsets[texts.length]!, memory);
  Buffer.from(bytes.buffer).write(texts.join(''));
  return { bytes, offsets };
}

export function textReader({ bytes, offsets }: Dictionary): (code: number) => string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return (code) => buffer.toString('utf8', offsets[code - 1], offsets[code]);
}

/** The code of `text`. An absent text gets the half-way number between its neighbours' codes. */
export function rankOf(dictionary: Dictionary, text: string): number {
  const read = textReader(dictionary);
  let low = 1;
  let high = dictionarySize(dictionary);
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const order = compareText(read(middle), text);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return low - 0.5;
}
