import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rename, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { formatNumber } from '../../format.ts';
import { addressesOf } from '../../sources/downloads/index.ts';
import type { PublishedFile, Source } from '../../sources/downloads/source.ts';
import type { LocalLibrary } from '../local-library.ts';
import type { StoredFile } from '../manifest.ts';
import { withStorageFaults } from '../store.ts';
import { refuseWebPage } from './checks.ts';
import { type Download, download } from './download.ts';

interface Fetch {
  source: Source;
  /** There is one address for each of the source's files. */
  addresses: string[];
  signal: AbortSignal;
  /** Takes the lines for a terminal. */
  say(line: string): void;
  /** The share of all files that has arrived. It is 1 while they are read. */
  onProgress?(share: number): void;
}

/** Prints a download's progress: a line for each megabyte, or for each tenth of a large file. */
export function downloadLines(say: Fetch['say']): Required<Pick<Download, 'onProgress' | 'onRetry'>> {
  const megabytes = (bytes: number): string => formatNumber(bytes / 1e6, 1);
  let said = 0;
  return {
    onProgress: (bytes, total) => {
      if (Math.abs(bytes - said) < Math.max(1e6, (total ?? bytes) / 10) && bytes !== total) return;
      said = bytes;
      say(`  ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ''} MB`);
    },
    onRetry: (reason) => say(`  ${reason} Trying again.`),
  };
}

export function manualWay(source: Source): string {
  return [
    `To do it by hand, download each file listed here, on any machine (if they have moved, look at ${source.homepage}):`,
    ...addressesOf(source).map((address) => `  ${address}`),
    'Then upload them on the Data page in one go, or start Graunt with:',
    `  ${source.files.map(({ name }) => `--data ${name}`).join(' ')}`,
  ].join('\n');
}

async function digestOf(path: string, algorithm: string): Promise<string> {
  const hash = createHash(algorithm);
  for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(piece);
  return hash.digest('hex');
}

/** Gives a downloaded file the name that the store knows it by. */
async function moveIntoStaging(
  path: string,
  staging: string,
  { name, checksum }: PublishedFile,
): Promise<{ file: StoredFile; matches: boolean }> {
  refuseWebPage(path);
  const file = { name, sha256: await digestOf(path, 'sha256'), bytes: (await stat(path)).size };
  const found = checksum?.algorithm === 'md5' ? await digestOf(path, 'md5') : file.sha256;
  await rename(path, join(staging, file.sha256));
  return { file, matches: found === checksum?.hex };
}

/** Downloads every file, and stores them as one data set or not at all. An earlier download of the source is replaced. */
export function fetchSource(
  library: LocalLibrary,
  { source, addresses, signal, say, onProgress }: Fetch,
): Promise<{ id: string; warnings: string[] }> {
  const allBytes = source.files.reduce((sum, { bytes }) => sum + bytes, 0);
  say(`Source: ${source.citation}. Licence: ${source.licence}.`);
  return library.store.staging(async (staging) => {
    const [files, warnings]: [StoredFile[], string[]] = [[], []];
    let [done, strict] = [0, false];
    for (const [index, published] of source.files.entries()) {
      const [url, path, lines] = [addresses[index]!, join(staging, 'part'), downloadLines(say)];
      say(`Downloading ${url}`);
      onProgress?.(done / allBytes);
      const onBytes = (bytes: number, total: number | undefined): void => {
        lines.onProgress(bytes, total);
        onProgress?.((done + published.bytes * Math.min(1, bytes / (total ?? published.bytes))) / allBytes);
      };
      await withStorageFaults(() =>
        download({ ...lines, url, path, maxBytes: source.maxBytes, signal, onProgress: onBytes }),
      );
      const { file, matches } = await moveIntoStaging(path, staging, published);
      files.push(file);
      done += published.bytes;
      // Where no checksum vouches for a file, a broken row may mean that it is damaged.
      strict ||= !matches;
      if (published.checksum && !matches)
        warnings.push(
          `${file.name} has another checksum than the one on record, so it may have been revised. It reads as the same layout, and was kept.`,
        );
    }
    signal.throwIfAborted();
    onProgress?.(1);
    say('Reading and checking…');
    const [id] = await library.add({
      staging,
      files,
      source,
      name: source.name,
      options: strict ? { strict } : {},
      mapping: {},
    });
    for (const warning of warnings) say(`Warning: ${warning}`);
    return { id: id!, warnings };
  });
}
