import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { readBytes } from './bytes.ts';
import type { SizeCheck } from './staged-file.ts';
import { unpackingFault } from './unpack-faults.ts';

/** Pieces are large, since the calling thread hands each one from the file to zlib's thread and on to the disk. */
const PIECE_BYTES = 2 ** 20;

export const isGzip = (path: string): boolean => readBytes(path, 0, 2).toString('hex') === '1f8b';

export async function gunzip(
  from: string,
  to: string,
  check: SizeCheck,
  signal?: AbortSignal,
): Promise<void> {
  async function* metered(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const piece of pieces) {
      bytes += piece.length;
      check(bytes);
      yield piece;
    }
  }
  await pipeline(
    createReadStream(from, { highWaterMark: PIECE_BYTES }),
    createGunzip({ chunkSize: PIECE_BYTES }),
    metered,
    createWriteStream(to, { highWaterMark: 4 * PIECE_BYTES }),
    { signal },
  ).catch((error) => {
    throw unpackingFault(error);
  });
}
