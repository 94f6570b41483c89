import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault } from '../../errors.ts';
import { formatNumber } from '../../format.ts';
import { makeScratchFolder } from '../../scratch.ts';
import { addressesOf, bytesOf } from '../../sources/downloads/index.ts';
import type { PublishedFile, Source } from '../../sources/downloads/source.ts';
import type { LocalLibrary } from '../local-library.ts';
import type { StoredFile } from '../manifest.ts';
import { withStorageFaults } from '../store.ts';
import { refuseWebPage, sizeWarnings } from './checks.ts';
import { type Download, download } from './download.ts';
import { requireRoom } from './room.ts';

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

/** Files that were fetched by hand would meet the same limit of memory or disk. */
export const isLimit = (error: unknown): boolean => error instanceof Fault && error.kind === 'limit';

async function digestOf(path: string, algorithm: string): Promise<string> {
  const hash = createHash(algorithm);
  for await (const piece of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(piece);
  return hash.digest('hex');
}

async function examine(
  path: string,
  { name, checksum }: PublishedFile,
): Promise<{ file: StoredFile; isChanged: boolean }> {
  refuseWebPage(path);
  const file = { name, sha256: await digestOf(path, 'sha256'), bytes: (await stat(path)).size };
  const found = checksum?.algorithm === 'md5' ? await digestOf(path, 'md5') : file.sha256;
  return { file, isChanged: checksum !== undefined && found !== checksum.hex };
}

/** Downloads every file into `staging`. Those that are `changed` have another checksum than the one on record. */
async function downloadAll(
  { source, addresses, signal, say, onProgress }: Fetch,
  staging: string,
): Promise<{ files: StoredFile[]; changed: StoredFile[] }> {
  const [files, changed]: [StoredFile[], StoredFile[]] = [[], []];
  const allBytes = bytesOf(source);
  let done = 0;
  say(`Source: ${source.citation}. Licence: ${source.licence}.`);
  for (const [index, published] of source.files.entries()) {
    const [url, path, lines] = [addresses[index]!, join(staging, published.name), downloadLines(say)];
    say(`Downloading ${url}`);
    onProgress?.(done / allBytes);
    const onBytes = (bytes: number, total: number | undefined): void => {
      lines.onProgress(bytes, total);
      onProgress?.((done + published.bytes * Math.min(1, bytes / (total ?? published.bytes))) / allBytes);
    };
    await download({ ...lines, url, path, maxBytes: source.maxBytes, signal, onProgress: onBytes });
    const { file, isChanged } = await examine(path, published);
    files.push(file);
    if (isChanged) changed.push(file);
    done += published.bytes;
  }
  signal.throwIfAborted();
  return { files, changed };
}

const checksumWarning = ({ name }: StoredFile): string =>
  `${name} has another checksum than the one on record, so it may have been revised.`;

/**
 * Stores the files as one data set or not at all, and replaces an earlier download of the source.
 * It gives only the warnings of checksums, since those of sizes follow from what is stored.
 */
export function fetchSource(
  library: LocalLibrary,
  request: Fetch,
): Promise<{ id: string; warnings: string[] }> {
  const { source, say, onProgress } = request;
  return library.store.staging(async (staging) => {
    await requireRoom(source, staging, library);
    const { files, changed } = await withStorageFaults(() => downloadAll(request, staging));
    // The store knows a file by its hash.
    for (const { name, sha256 } of files) await rename(join(staging, name), join(staging, sha256));
    onProgress?.(1);
    say('Reading and checking…');
    // Where no checksum vouches for a file, a broken row may mean that it is damaged.
    const strict = changed.length > 0 || source.files.some(({ checksum }) => !checksum);
    const [id] = await library.add({
      staging,
      files,
      source,
      name: source.name,
      options: strict ? { strict } : {},
      mapping: {},
    });
    const warnings = changed.map(
      (file) => `${checksumWarning(file)} It reads as the same layout, and was kept.`,
    );
    for (const warning of [...warnings, ...sizeWarnings(source, files)]) say(`Warning: ${warning}`);
    return { id: id!, warnings };
  });
}

/** Saves the files in `folder` under the publisher's names. They are not read, so any machine can do it. */
export function saveSource(folder: string, request: Fetch): Promise<void> {
  const { source, say } = request;
  return withFolderIn(folder, async (staging) => {
    await requireRoom(source, staging);
    const { files, changed } = await downloadAll(request, staging);
    for (const { name } of files) await rename(join(staging, name), join(folder, name));
    for (const warning of [...changed.map(checksumWarning), ...sizeWarnings(source, files)])
      say(`Warning: ${warning}`);
  });
}

/** Gives `use` an empty folder within `parent`, since a rename is atomic only within one file system. */
export async function withFolderIn(parent: string, use: (staging: string) => Promise<void>): Promise<void> {
  const staging = await makeScratchFolder(parent);
  await use(staging).finally(() => rm(staging, { recursive: true, force: true }));
}
