import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import {
  copyFile,
  mkdir,
  mkdtemp,
  open,
  readdir,
  readFile,
  rename,
  rm,
  rmdir,
  writeFile,
} from 'node:fs/promises';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import { errorCode, Fault } from '../errors.ts';
import { clearAbandoned, makeScratchFolder } from '../scratch.ts';
import { hashesIn, MANIFEST, type Manifest, parseManifest, SHA256, type StoredFile } from './manifest.ts';

const REASONS: Record<string, string> = {
  ENOSPC: "The store's disk is full",
  EDQUOT: "The store's disk is full",
  EFBIG: "The store's disk takes no file this large",
  EROFS: 'The store is read-only',
  EACCES: 'The store is read-only for this user',
  EPERM: 'The store is read-only for this user',
  ENOTDIR: 'The store is not a folder',
  ENOTEMPTY: 'Another server has just stored a data set of that name',
  EEXIST: 'The store has something else in the way',
};

const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
const discard = (path: string): Promise<void> => rm(path, { recursive: true, force: true }).catch(() => {});

/** Says why the store's disk refused a change. */
export async function withStorageFaults<T>(change: () => Promise<T>): Promise<T> {
  try {
    return await change();
  } catch (error) {
    const reason = REASONS[errorCode(error) ?? ''];
    throw reason ? new Fault('storage', `${reason}, so nothing was changed.`) : error;
  }
}

/** A rename outlasts a power cut only once its folder is written out. Windows has no way to ask. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/**
 * `datasets/ID/` holds a manifest and the original bytes of each file, named by their SHA-256.
 * Everything is built in `incoming/`, and takes effect with one rename.
 */
export class Store {
  readonly cacheFolder: string;
  private readonly incoming: string;

  constructor(readonly root: string) {
    this.cacheFolder = join(root, 'cache');
    this.incoming = join(root, 'incoming');
  }

  folderOf(id: string): string {
    return join(this.root, 'datasets', id);
  }

  async ids(): Promise<string[]> {
    return (await namesIn(this.folderOf(''))).filter((id) => /^[a-z0-9-]+$/.test(id));
  }

  async manifest(id: string): Promise<Manifest> {
    const json = await readFile(join(this.folderOf(id), MANIFEST), 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    return parseManifest(json);
  }

  /** Clears what an interrupted upload, download or deletion left behind, but nothing that is still under way. */
  async sweep(): Promise<void> {
    await Promise.all([
      clearAbandoned(this.incoming, /^new-\w{6}$/),
      clearAbandoned(this.root, /^\.fetch-\w{6}$/),
      clearAbandoned(this.cacheFolder),
    ]);
    for (const name of await namesIn(this.folderOf('')))
      if (name.startsWith('.removed-')) await discard(this.folderOf(name));
    for (const id of await this.ids()) await this.clearUnlisted(id);
    await rmdir(this.incoming).catch(() => {});
  }

  /** A replacement that is cut short leaves its new files, or the old ones, beside a manifest that does not list them. */
  private async clearUnlisted(id: string): Promise<void> {
    // The order of these steps matters: once no change is under way, the manifest is at least as new as the files found.
    const found = (await namesIn(this.folderOf(id))).filter((name) => SHA256.test(name));
    if ((await namesIn(this.incoming)).length > 0) return;
    const manifest = await this.manifest(id).catch(() => undefined);
    if (!manifest) return;
    for (const name of found)
      if (!hashesIn(manifest).includes(name)) await discard(join(this.folderOf(id), name));
  }

  /** Gives `use` an empty folder, and removes it afterwards. */
  async staging<T>(use: (folder: string) => Promise<T>): Promise<T> {
    const folder = await withStorageFaults(() => makeScratchFolder(this.incoming));
    return use(folder).finally(() => rm(folder, { recursive: true, force: true }));
  }

  receive(staging: string, name: string, content: Readable): Promise<StoredFile> {
    return withStorageFaults(async () => {
      const hash = createHash('sha256');
      const path = join(staging, `part-${crypto.randomUUID()}`);
      const file = createWriteStream(path, { flush: true, mode: 0o600 });
      await pipeline(
        content.on('data', (piece) => hash.update(piece)),
        file,
      );
      const sha256 = hash.digest('hex');
      await rename(path, join(staging, sha256));
      return { name, sha256, bytes: file.bytesWritten };
    });
  }

  /** Adds a data set or changes one. Its new files, if any, are in `staging`, where those `stillNeeded` stay. Adding never replaces. */
  commit(
    id: string,
    manifest: Manifest,
    isNew: boolean,
    staging?: string,
    stillNeeded = new Set<string>(),
  ): Promise<void> {
    const change = async (scratch: string): Promise<void> => {
      const folder = isNew ? await mkdtemp(join(scratch, 'set-')) : this.folderOf(id);
      const hashes = new Set(hashesIn(manifest));
      await writeFile(join(scratch, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`, { flush: true });
      // A change may bring new tables and keep the boundaries, or the other way round.
      const staged = await readdir(scratch);
      for (const name of [...hashes].filter((hash) => isNew || staged.includes(hash)))
        await (stillNeeded.has(name) ? copyFile : rename)(join(scratch, name), join(folder, name));
      await rename(join(scratch, MANIFEST), join(folder, MANIFEST));
      await syncFolder(folder);
      if (isNew) {
        await mkdir(this.folderOf(''), { recursive: true });
        await rename(folder, this.folderOf(id));
        await syncFolder(this.folderOf(''));
        return;
      }
      const unused = (await readdir(folder)).filter((name) => name !== MANIFEST && !hashes.has(name));
      for (const name of unused) await rm(join(folder, name), { force: true }).catch(() => {});
    };
    return withStorageFaults(() => (staging ? change(staging) : this.staging(change)));
  }

  /** Rewrites a manifest in the current version. It says whether it did, since a store may be read-only, full or shared. */
  async migrate(id: string, old: Manifest, manifest: Manifest): Promise<boolean> {
    try {
      if (!isDeepStrictEqual(await this.manifest(id), old)) return false;
      await this.commit(id, manifest, false);
      return true;
    } catch {
      return false;
    }
  }

  /** The rename needs no free space, and takes the data set out of `ids` at once. */
  remove(id: string): Promise<void> {
    return withStorageFaults(async () => {
      const removed = this.folderOf(`.removed-${id}`);
      await rm(removed, { recursive: true, force: true });
      await rename(this.folderOf(id), removed);
      await rm(removed, { recursive: true, force: true });
    });
  }
}
