import { closeSync, openSync, readSync } from 'node:fs';
import { Fault } from '../errors.ts';
import { formatBytes } from '../format.ts';
import { MAX_ROW_BYTES } from './limits.ts';

const [LF, CR] = [10, 13];

/** Fewer bytes come back where the file ends first. */
export function readBytes(
  path: string,
  start: number,
  end: number,
  into: Buffer = Buffer.allocUnsafe(end - start),
): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    return into.subarray(0, readSync(descriptor, into, 0, end - start, start));
  } finally {
    closeSync(descriptor);
  }
}

let lent = Buffer.alloc(0);

/** Reads as `readBytes` does, but into memory that the next call writes over, so a pass over a large file leaves no garbage. */
export function borrowBytes(path: string, start: number, end: number): Buffer {
  if (lent.length < end - start) lent = Buffer.allocUnsafeSlow(Math.ceil(1.1 * (end - start)));
  return readBytes(path, start, end, lent);
}

/** Where the line after the one that holds `from` starts, or the length when there is none. */
export function nextLine(bytes: Uint8Array, from: number): number {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) return at + 1;
  }
  return bytes.length;
}

export function skipLines(bytes: Uint8Array, count: number): number {
  let at = 0;
  for (let line = 0; line < count; line++) at = nextLine(bytes, at);
  return at;
}

/** The first start of a line after `from`. */
export function lineAfter(path: string, from: number, end: number): number {
  for (const reach of [4096, MAX_ROW_BYTES]) {
    const bytes = readBytes(path, from, Math.min(end, from + reach));
    const next = nextLine(bytes, 0);
    if (next < bytes.length || from + bytes.length >= end) return from + next;
  }
  throw new Fault('limit', `a line is longer than ${formatBytes(MAX_ROW_BYTES)}, the limit for a row.`);
}
