import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { chmod, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import type { SourceFile } from '../ingest/open-file.ts';
import { packagePath } from '../paths.ts';
import type { Workers } from '../pool/pool.ts';
import { makeScratchFolder } from '../scratch.ts';
import { DAY_MS } from '../table/dates.ts';
import { withFewBuffers } from '../table/pack.ts';
import type { Prepared } from './prepared.ts';

export type HashedFile = SourceFile & { sha256: string };

const KEPT_UNUSED_MS = 30 * DAY_MS;
const ignore = (): void => {};

/** Finished tables on disk. It is disposable: whatever fails here only means that a file is parsed again. */
export class ColumnCache {
  /** The worker's entry names its bundle by a hash, so this changes whenever the code that reads files does. */
  private readonly version = readFileSync(packagePath('dist/worker.js'));
  private saving: Promise<void> = Promise.resolve();

  constructor(
    private readonly folder: string,
    private readonly savers: Workers,
  ) {}

  keyOf(files: HashedFile[], settings: object): string {
    const inputs = JSON.stringify([
      files.map(({ sha256, name, options }) => [sha256, name, options]),
      settings,
    ]);
    return createHash('sha256').update(this.version).update(inputs).digest('hex');
  }

  async load(key: string, maxBytes: number, workers: Workers): Promise<Prepared[] | undefined> {
    const path = join(this.folder, key);
    if (!(await stat(path).catch(ignore))) return undefined;
    void utimes(path, new Date(), new Date()).catch(ignore);
    const loaded = (await workers.run('files', 'loadColumns', { path, maxBytes })) as Prepared[] | undefined;
    for (const contents of loaded ?? []) contents.table = await withFewBuffers(contents.table);
    return loaded;
  }

  /** What is held for the admin has rows of people in it, and is never written. */
  save(key: string, value: Prepared[]): void {
    if (value.some(({ isHeld }) => isHeld)) return;
    this.saving = this.saving.then(() => this.write(key, value)).catch(ignore);
  }

  /** The file is written in a scratch folder, which the next start clears if this process is killed. */
  private async write(key: string, value: Prepared[]): Promise<void> {
    const scratch = await makeScratchFolder(this.folder);
    try {
      await this.savers.run('files', 'saveColumns', { path: join(scratch, key), value });
      await chmod(join(scratch, key), 0o600);
      await rename(join(scratch, key), join(this.folder, key));
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  }

  remove(key: string): Promise<void> {
    this.saving = this.saving.then(() => rm(join(this.folder, key), { force: true })).catch(ignore);
    return this.saving;
  }

  settled(): Promise<void> {
    return this.saving;
  }

  async prune(): Promise<void> {
    for (const name of (await readdir(this.folder).catch(ignore)) ?? []) {
      const age = Date.now() - ((await stat(join(this.folder, name)).catch(ignore))?.mtimeMs ?? 0);
      if (age > (name.endsWith('.part') ? DAY_MS : KEPT_UNUSED_MS)) await this.remove(name);
    }
  }
}
