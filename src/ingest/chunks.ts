import { isDeepStrictEqual } from 'node:util';
import { advice } from '../advice.ts';
import { Fault } from '../errors.ts';
import type { Workers } from '../pool/pool.ts';
import { nextTurn } from '../turns.ts';
import type { Chunk, ChunkRequest } from './chunk.ts';
import type { ColumnReading } from './column-readings.ts';
import { forcedTypes } from './forced-types.ts';
import type { Survey } from './survey.ts';
import { received } from './wide-chunks.ts';

export interface Reader {
  workers: Workers;
  signal?: AbortSignal;
  /** Gets the share of the file that has been read, from 0 to 1. */
  onProgress?(share: number): void;
}

export type PlacedChunk = Chunk & { firstLine: number };

/** An open file is its survey, and any chunks that were read while it was unpacked, by their starts. */
export type OpenFile = Survey & { ahead?: Map<number, Chunk> };

export function chunkRequests(
  { path, dialect, options, scan }: Survey,
  readings?: ColumnReading[],
): (start: number, end: number, last: boolean) => ChunkRequest {
  const rules = forcedTypes(dialect.names, options).map((type) => ({
    markers: dialect.markers,
    type,
    timeZone: options.timeZone,
  }));
  return (start, end, last) => ({ path, dialect, rules, readings, scan, start, end, last });
}

export async function fetchChunk(request: ChunkRequest, { workers, signal }: Reader): Promise<Chunk> {
  // A request names every column, so several are not posted in one step.
  await nextTurn(signal);
  return received(await workers.run('ingest', 'readChunk', request, { signal }), signal);
}

/**
 * Yields a file's chunks in order, and reads them side by side. Each is started on the guess that its border is not
 * inside a quoted field. The chunk before shows whether that held, and if not it is read again from the right place.
 */
export async function* chunksBy<C extends Pick<Chunk, 'end' | 'lineCount' | 'failure'>>(
  survey: Survey,
  { workers, onProgress }: Reader,
  fetch: (request: ChunkRequest) => Promise<C>,
  readings?: ColumnReading[],
): AsyncGenerator<C & { firstLine: number }> {
  const { borders } = survey;
  const requestFor = chunkRequests(survey, readings);
  const count = borders.length - 1;
  const read = (index: number, start: number): Promise<C> => {
    const chunk = fetch(requestFor(start, borders[index + 1]!, index === count - 1));
    // A chunk that was read on a wrong guess is never awaited.
    chunk.catch(() => {});
    return chunk;
  };
  const guesses: Promise<C>[] = [];
  let [start, firstLine] = [borders[0]!, survey.firstLine];
  for (let index = 0, next = 0; index < count; index++) {
    for (; next < Math.min(count, index + 2 * workers.size); next++) guesses.push(read(next, borders[next]!));
    const guess = guesses.shift()!;
    const chunk = await (start === borders[index] ? guess : read(index, start));
    if (chunk.failure)
      throw new Fault('limit', advice`line ${firstLine + chunk.failure.line}: ${chunk.failure.message}`);
    yield { ...chunk, firstLine };
    start = chunk.end;
    firstLine += chunk.lineCount;
    onProgress?.((index + 1) / count);
  }
}

export async function* chunksOf(
  survey: OpenFile,
  reader: Reader,
  readings?: ColumnReading[],
): AsyncGenerator<PlacedChunk> {
  const { ahead } = survey;
  const fetch = (request: ChunkRequest): Promise<Chunk> => {
    const early = ahead?.get(request.start);
    ahead?.delete(request.start);
    return early && isDeepStrictEqual(early.request, request)
      ? Promise.resolve(early)
      : fetchChunk(request, reader);
  };
  yield* chunksBy(survey, reader, fetch, readings);
  ahead?.clear();
}
