import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync, writeSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { allocate } from '../table/memory.ts';

// A file is: a checksum, the length of a JSON outline, the outline, and the bytes of each array that it names.

const ARRAYS = { Uint8Array, Uint16Array, Uint32Array, Float64Array };
const PREFIX_BYTES = 8;
const HASHED_BYTES = 2 ** 18;
const STEP_BYTES = 2 ** 24;

function* piecesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Iterable<Uint8Array> {
  for (let at = 0; at < byteLength; at += STEP_BYTES)
    yield new Uint8Array(buffer, byteOffset + at, Math.min(STEP_BYTES, byteLength - at));
}

/** Writes plain data that holds typed arrays, such as tables. An array that stands in it twice is written once. */
export function saveColumns({ path, value }: { path: string; value: object }): void {
  const arrays: ArrayBufferView[] = [];
  const positions = new Map<ArrayBufferView, number>();
  const outline = JSON.stringify(value, (_, part) => {
    if (part === Number.POSITIVE_INFINITY) return { infinite: true };
    if (!ArrayBuffer.isView(part)) return part;
    if (!positions.has(part)) positions.set(part, arrays.push(part) - 1);
    return { array: part.constructor.name, bytes: part.byteLength, position: positions.get(part) };
  });
  const pieces = [Buffer.from(outline), ...arrays.flatMap((array) => [...piecesOf(array)])];
  const prefix = Uint32Array.of(
    pieces.reduce((sum, piece) => crc32(piece, sum), 0),
    pieces[0]!.length,
  );
  const descriptor = openSync(path, 'w');
  try {
    for (const piece of [new Uint8Array(prefix.buffer), ...pieces]) {
      for (let at = 0; at < piece.length; ) at += writeSync(descriptor, piece, at);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Loads what `saveColumns` wrote onto shared memory. It gives nothing if the file is absent, damaged or over `maxBytes`. */
export async function loadColumns({ path, maxBytes }: { path: string; maxBytes: number }): Promise<unknown> {
  const file = await open(path).catch(() => undefined);
  if (!file) return undefined;
  try {
    const { size } = await file.stat();
    if (size - PREFIX_BYTES > maxBytes) return undefined;
    let position = 0;
    const reads: Promise<Uint8Array>[] = [];
    // Filling fresh memory is most of the time, so all arrays are read at once, on Node's own threads.
    const next = (type: keyof typeof ARRAYS, bytes: number): ArrayBufferView => {
      if (!(position + bytes <= size)) throw new RangeError('The file is cut short.');
      const array = allocate<ArrayBufferView>(ARRAYS[type], bytes / ARRAYS[type].BYTES_PER_ELEMENT, 'shared');
      for (const piece of piecesOf(array)) {
        const read = file.read(piece, 0, piece.length, position);
        reads.push(
          read.then(
            ({ bytesRead }) => piece.subarray(0, bytesRead),
            () => piece.subarray(0, 0),
          ),
        );
        position += piece.length;
      }
      return array;
    };
    const prefix = next('Uint32Array', PREFIX_BYTES) as Uint32Array;
    await reads.pop();
    const outline = next('Uint8Array', prefix[1]!);
    await Promise.all(reads);
    const arrays: ArrayBufferView[] = [];
    const value = JSON.parse(Buffer.from(outline.buffer).toString(), (_, part) => {
      if (part?.infinite === true) return Number.POSITIVE_INFINITY;
      if (part?.position === undefined) return part;
      arrays[part.position] ??= next(part.array, part.bytes);
      return arrays[part.position];
    });
    let sum = 0;
    for (const read of reads) sum = crc32(await read, sum);
    return sum === prefix[0] ? value : undefined;
  } catch {
    return undefined;
  } finally {
    await file.close();
  }
}

/** Gives nothing for a pipe, which can be read only once, or for a file that cannot be read. */
export function sha256Of(path: string): string | undefined {
  let descriptor: number | undefined;
  try {
    if (!statSync(path).isFile()) return undefined;
    descriptor = openSync(path, 'r');
    const [hash, buffer] = [createHash('sha256'), Buffer.allocUnsafe(HASHED_BYTES)];
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer))
      hash.update(buffer.subarray(0, length));
    return hash.digest('hex');
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
