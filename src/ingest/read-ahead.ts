import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { lineAfter } from './bytes.ts';
import type { Chunk } from './chunk.ts';
import { chunkRequests, fetchChunk, type Reader } from './chunks.ts';
import { LARGE_FILE_BYTES, MAX_ROW_BYTES } from './limits.ts';
import type { StagedFile } from './staged-file.ts';

const POLL_MS = 5;

/**
 * Reads chunks of a file that is still being unpacked, until `surveyed` settles or they take `maxBytes`. Its encoding and
 * its end are not known yet, so these are guesses: `chunksOf` takes one only where it would have asked for the same.
 */
export async function readAhead(
  stage: StagedFile,
  surveyed: Promise<unknown>,
  { workers, signal }: Reader,
  maxBytes: number,
): Promise<Map<number, Chunk>> {
  const chunks = new Map<number, Chunk>();
  let [over, bytes] = [false, 0];
  const stop = (): void => {
    over = true;
  };
  surveyed.then(stop, stop);
  const written = (): number => statSync(stage.path, { throwIfNoEntry: false })?.size ?? 0;

  while (!over && written() < LARGE_FILE_BYTES) await Promise.race([setTimeout(POLL_MS), surveyed]);
  if (over) return chunks;
  // Whatever is wrong with the file, the full survey or the ordinary reading will say it.
  const survey = await workers.run('ingest', 'surveyText', stage, { signal }).catch(() => undefined);
  if (!survey) return chunks;
  const requestFor = chunkRequests(survey);
  let next = survey.borders[0]!;
  const readOn = async (): Promise<void> => {
    while (!over && bytes < maxBytes) {
      const [start, size] = [next, written()];
      if (size <= start + survey.chunkBytes + MAX_ROW_BYTES) {
        await setTimeout(POLL_MS);
        continue;
      }
      next = lineAfter(stage.path, start + survey.chunkBytes, size);
      const chunk = await fetchChunk(requestFor(start, next, false), { workers, signal });
      chunks.set(start, chunk);
      bytes += chunk.byteCount;
    }
  };
  await Promise.all(Array.from({ length: workers.size }, () => readOn().catch(stop)));
  return chunks;
}
