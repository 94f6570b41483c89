import { createHash } from 'node:crypto';
import {
  createReadStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';
import { packagePath } from '../../src/paths.ts';

const CACHE = join(tmpdir(), 'graunt-bench-inputs');

/**
 * Gives the files that `write` puts in a folder, in the order of their names.
 * They are kept for later suites and runs, until one of the source files that make them changes.
 */
export async function cachedInputs(
  name: string,
  sourceFiles: string[],
  write: (folder: string) => Promise<unknown>,
): Promise<string[]> {
  const hash = createHash('sha256');
  for (const path of sourceFiles) hash.update(readFileSync(packagePath(path)));
  const versions = join(CACHE, name);
  const folder = join(versions, hash.digest('hex').slice(0, 16));
  if (!existsSync(folder)) {
    rmSync(versions, { recursive: true, force: true });
    mkdirSync(versions, { recursive: true });
    // The folder gets its name last, so that an interrupted run leaves no short file to be measured.
    const unfinished = mkdtempSync(join(versions, 'unfinished-'));
    await write(unfinished);
    renameSync(unfinished, folder);
  }
  const paths = readdirSync(folder)
    .toSorted()
    .map((file) => join(folder, file));
  // Each is read once here, or the first contender alone would wait for the disk.
  for (const path of paths) await finished(createReadStream(path, { highWaterMark: 2 ** 20 }).resume());
  return paths;
}
