import { createReadStream, createWriteStream } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { advice } from '../advice.ts';
import { errorCode, Fault } from '../errors.ts';
import { makeScratchFolder } from '../scratch.ts';
import type { OpenFile, Reader } from './chunks.ts';
import { gunzip, isGzip } from './gunzip.ts';
import type { ReadOptions } from './options.ts';
import { readAhead } from './read-ahead.ts';
import type { Chunking, StagedFile } from './staged-file.ts';
import { sizeCheckFor } from './unpack-faults.ts';

export interface SourceFile extends Chunking {
  /** `-` is standard input. */
  path: string;
  /** This is the name by which the user knows the file. */
  name: string;
  options?: ReadOptions;
}

const SYSTEM_REASONS: Record<string, string> = {
  ENOENT: 'there is no such file.',
  ENOTDIR: 'there is no such file.',
  EACCES: 'this user may not read it.',
  EISDIR: 'this is a folder, not a file.',
  ENOSPC: 'the disk of the temporary folder is full. TMPDIR sets another.',
  EROFS: 'the temporary folder is read-only. TMPDIR sets another.',
};

/** Turns an error in reading a file into a Fault that starts with the file's name. A bug stays as it is. */
function withFileName(name: string, error: unknown): unknown {
  const reason = SYSTEM_REASONS[errorCode(error) ?? ''];
  if (reason) return new Fault('data', `${name}: ${reason}`);
  if (!(error instanceof Fault) || error.kind === 'unavailable' || error.message.startsWith(name))
    return error;
  return new Fault(
    error.kind,
    advice`${name}${error.message.startsWith('line ') ? ',' : ':'} ${error.wording}`,
    error.detail,
  );
}

/** GRAUNT_SCAN turns the fast path on or off whatever a file's size, so that the two paths can be compared on any file. */
function scanSetting(): boolean | undefined {
  const setting = process.env.GRAUNT_SCAN;
  if (!setting) return undefined;
  if (setting !== 'always' && setting !== 'never')
    throw new Fault('usage', 'GRAUNT_SCAN must be always or never.');
  return setting === 'always';
}

async function open(stage: StagedFile, reader: Reader, aheadBytes: number): Promise<OpenFile> {
  const { workers, signal } = reader;
  if (!isGzip(stage.path)) return workers.run('ingest', 'surveyFile', stage, { signal });
  // zlib has threads of its own, which leaves every worker free to read what is unpacked so far.
  const unpacked = { ...stage, path: join(stage.scratch, 'gunzipped') };
  const surveyed = gunzip(stage.path, unpacked.path, sizeCheckFor(stage.packedBytes), signal).then(() =>
    workers.run('ingest', 'surveyFile', unpacked, { signal }),
  );
  const ahead = aheadBytes > 0 ? await readAhead(unpacked, surveyed, reader, aheadBytes) : undefined;
  return { ...(await surveyed), ahead };
}

/** Surveys a file, and keeps its unpacked text for as long as `use` runs. Chunks read meanwhile may take `aheadBytes`. */
export async function withSurvey<T>(
  file: SourceFile,
  reader: Reader,
  aheadBytes: number,
  use: (survey: OpenFile) => Promise<T>,
): Promise<T> {
  const { signal } = reader;
  const { options = {}, chunkBytes, scan = scanSetting() } = file;
  let scratch: string | undefined;
  try {
    scratch = await makeScratchFolder(tmpdir());
    let { path } = file;
    // Workers read at their own positions, which a pipe does not allow.
    if (path === '-' || !(await stat(path)).isFile()) {
      const source = path === '-' ? process.stdin : createReadStream(path);
      path = join(scratch, 'piped');
      await pipeline(source, createWriteStream(path), { signal });
    }
    const stage = {
      path,
      packedBytes: (await stat(path)).size,
      scratch,
      options,
      stated: options,
      remarks: [],
      chunkBytes,
      scan,
    };
    return await use(await open(stage, reader, aheadBytes));
  } catch (error) {
    throw signal?.aborted ? signal.reason : withFileName(file.name, error);
  } finally {
    if (scratch) await rm(scratch, { recursive: true, force: true });
  }
}
