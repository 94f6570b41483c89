import { setMaxListeners } from 'node:events';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import { withOwnTypes } from '../ingest/forced-types.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { TableReader } from '../ingest/read-table.ts';
import { collectEverywhere } from '../pool/collect.ts';
import type { Pool } from '../pool/pool.ts';
import { ABANDONED_AFTER_MS, clearAbandoned } from '../scratch.ts';
import { SOURCES } from '../sources/downloads/index.ts';
import type { Source } from '../sources/downloads/source.ts';
import type { Mapping } from '../sources/mapping.ts';
import { BUILT_IN_IDS, irisDataset, syntheticDatasets } from './built-in.ts';
import { filesOf, loadGiven, loadStored } from './cached-load.ts';
import { withCauseHierarchy } from './cause-hierarchy.ts';
import { ColumnCache } from './column-cache.ts';
import { type Contents, type Dataset, datasetOf, type Engines, idFor, type Origin } from './dataset.ts';
import { requireSource } from './fetch/checks.ts';
import { memoryOf, type Prepared, prepare, requireValid } from './prepare.ts';
import { DatasetSnapshot, type Library, type Unready } from './snapshot.ts';
import { type Manifest, Store } from './store.ts';

export type Settings = Pick<Manifest, 'options' | 'mapping'>;

export interface Upload extends Settings, Pick<Manifest, 'files'> {
  /** The folder that holds the files. */
  staging: string;
  name?: string;
  /** The id of the data set whose place it takes. */
  replace?: string;
  /** The source that the files were downloaded from. They must have its layout, and replace an earlier download of it. */
  source?: Source;
}

interface Stored {
  manifest?: Manifest;
  dataset?: Dataset;
  failure?: string;
}

/** Stored data sets that take longer than this go on loading while the others are served. */
const START_WAIT_MS = 5000;
/** Requests that began before a change hold its old tables for a while. */
const COLLECT_AFTER_MS = [200, 5000, 60_000];
/** How often the store is checked for what `graunt fetch-data` has put there. */
const WATCH_EVERY_MS = 2000;

/** Sorts stored data sets as pages prefer them: the user's own from the oldest on, and then the downloads. */
function byPreference({ manifest: one }: Stored, { manifest: other }: Stored): number {
  const rank = (manifest?: Manifest): number => SOURCES.findIndex(({ id }) => id === manifest?.fetched);
  return rank(one) - rank(other) || (one?.added ?? '').localeCompare(other?.added ?? '');
}

/** The data sets in this process's memory: those from the command line, and those in the store. */
export class LocalLibrary implements Library {
  readonly store: Store;
  /** The load under way, if any. */
  progress?: { name: string; share: number };
  private readonly cache: ColumnCache;
  private readonly given: Dataset[] = [];
  private readonly builtIn: Dataset[] = [];
  private readonly stored = new Map<string, Stored>();
  /** Changes run one at a time, so that each load knows how much memory is left. */
  private readonly changes = new PQueue({ concurrency: 1 });
  private readonly closing = new AbortController();
  private current = new DatasetSnapshot('0', []);

  constructor(
    root: string,
    private readonly pool: Pool,
    private readonly maxBytes: number,
    private readonly engines: Engines = {
      dashboard: new LocalEngine(pool),
      explore: new LocalEngine(pool.background),
      workers: pool,
    },
  ) {
    setMaxListeners(0, this.closing.signal);
    this.store = new Store(root);
    this.cache = new ColumnCache(this.store.cacheFolder, pool.background);
  }

  snapshot(): DatasetSnapshot {
    return this.current;
  }

  manifestOf(id: string): Manifest | undefined {
    return this.stored.get(id)?.manifest;
  }

  idOfFetched(source: Source): string | undefined {
    return [...this.stored].find(([, { manifest }]) => manifest?.fetched === source.id)?.[0];
  }

  get usedBytes(): number {
    return this.current.datasets.reduce((bytes, dataset) => bytes + memoryOf(dataset as never), 0);
  }

  /** Learns what is stored without loading it, which is enough for a command that only adds a data set. */
  async readManifests(): Promise<void> {
    const [ids] = await Promise.all([this.store.ids(), this.clearStrayFiles()]);
    const manifests = ids.map((id) =>
      this.store.manifest(id).then(
        (manifest): Stored => ({ manifest }),
        (error) => ({ failure: error.message }),
      ),
    );
    for (const [index, entry] of (await Promise.all(manifests)).entries())
      this.stored.set(ids[index]!, entry);
  }

  /** A fault in `files` stops the start. One in the store stops only its own data set. */
  async open(files: SourceFile[], mapping: Mapping, onProgress?: (share: number) => void): Promise<void> {
    await this.readManifests();
    // Files left by a process in another container count as abandoned only after a while, so this is repeated.
    setInterval(() => this.clearStrayFiles(), ABANDONED_AFTER_MS).unref();

    for (const contents of files.length > 0
      ? await loadGiven(files, mapping, { ...this.reader(), workers: this.pool, onProgress }, this.cache)
      : []) {
      requireValid(contents);
      this.given.push(await this.opened(this.freeId(contents.reports[0]!.file), 'command line', contents));
    }
    if (files.length === 0) this.builtIn.push(...(await syntheticDatasets(this.engines)));
    this.builtIn.push(irisDataset(this.engines));
    this.publish();

    for (const [id] of this.storedInOrder()) void this.changes.add(() => this.openStored(id));
    await Promise.race([this.changes.onIdle(), sleep(START_WAIT_MS, undefined, { ref: false })]);
    void this.changes.add(() => this.cache.prune());
    const watching = setInterval(() => {
      if (this.changes.pending === 0) void this.changes.add(() => this.openFetchedElsewhere());
    }, WATCH_EVERY_MS).unref();
    this.closing.signal.addEventListener('abort', () => clearInterval(watching));
  }

  /** Waits for the stored data sets that `open` left loading. */
  loaded(): Promise<void> {
    return this.changes.onIdle();
  }

  /** Gives the ids of the new data sets: files that do not belong together become one each. */
  add({ staging, name, replace, source, files, options, mapping }: Upload): Promise<string[]> {
    return this.change(name ?? files[0]!.name, async () => {
      if (source) {
        await this.openFetchedElsewhere();
        replace = this.idOfFetched(source);
      }
      const old = replace === undefined ? undefined : this.requireStored(replace);
      const groups = await prepare(filesOf({ files, options }, staging), mapping, this.reader());
      if (source) requireSource(source, groups);
      if (old && groups.length > 1) {
        const why =
          groups.find(({ problem }) => problem)?.problem ??
          `${groups[0]!.name} and ${groups[1]!.name} are of different layouts.`;
        throw new Fault('usage', `${why} So the files do not form one data set, and nothing was changed.`);
      }
      const ids: string[] = [];
      for (const group of groups) {
        const title = (groups.length === 1 && (name ?? old?.manifest?.name)) || group.name;
        const manifest: Manifest = {
          version: 1,
          name: title,
          added: old?.manifest?.added ?? new Date().toISOString(),
          files: group.members.map((member) => files[member]!),
          options: withOwnTypes(options, group.reports),
          mapping,
          fetched: source?.id ?? old?.manifest?.fetched,
        };
        // Another server may share the store.
        const onDisk = await this.store.ids();
        const stem = source?.id ?? (title === group.name ? group.reports[0]!.file : title);
        ids.push(replace ?? this.freeId(stem, onDisk));
        await this.commit(ids.at(-1)!, manifest, group, staging);
      }
      return ids;
    });
  }

  /** Reads a stored data set again with other settings, and keeps them if that works. */
  reconfigure(id: string, settings: Settings): Promise<void> {
    return this.change(id, async () => {
      const { manifest: old, failure } = this.requireStored(id);
      if (!old) throw new Fault('data', failure!);
      const manifest = { ...old, ...settings };
      const contents = await loadStored(this.store.folderOf(id), manifest, this.reader());
      if (!settings.mapping.plain && Object.keys(settings.mapping.columns ?? {}).length > 0)
        requireValid(contents);
      await this.commit(id, manifest, contents);
    });
  }

  remove(id: string): Promise<void> {
    return this.change(id, async () => {
      const { manifest } = this.requireStored(id);
      await this.store.remove(id);
      this.stored.delete(id);
      this.publish();
      if (manifest) await this.cache.remove(this.cacheKey(manifest));
    });
  }

  async close(reason = new Fault('unavailable', 'The server is stopping.')): Promise<void> {
    this.closing.abort(reason);
    await this.changes.onIdle();
    await this.cache.settled();
  }

  private async clearStrayFiles(): Promise<void> {
    await Promise.all([this.store.sweep(), clearAbandoned(tmpdir())]);
  }

  private change<T>(name: string, work: () => Promise<T>): Promise<T> {
    return this.changes.add(async () => {
      this.progress = { name, share: 0 };
      try {
        return await work();
      } finally {
        this.progress = undefined;
        for (const delay of COLLECT_AFTER_MS) setTimeout(collectEverywhere, delay).unref();
      }
    });
  }

  private async commit(id: string, manifest: Manifest, contents: Prepared, staging?: string): Promise<void> {
    const dataset = await this.opened(id, 'upload', { ...contents, name: manifest.name });
    const old = this.manifestOf(id);
    await this.store.commit(id, manifest, !this.stored.has(id), staging);
    this.stored.set(id, { manifest, dataset });
    this.publish();
    if (old) void this.cache.remove(this.cacheKey(old));
    this.cache.save(this.cacheKey(manifest), [contents]);
  }

  private async openStored(id: string): Promise<void> {
    const entry = this.stored.get(id)!;
    const { manifest } = entry;
    if (!manifest) return;
    try {
      entry.dataset = await this.opened(id, 'upload', {
        ...(await loadStored(this.store.folderOf(id), manifest, this.reader(), this.cache)),
        name: manifest.name,
      });
    } catch (error) {
      const isFault = error instanceof Fault;
      entry.failure = isFault ? error.message : "Reading it failed, and the cause is in the server's log.";
      if (!isFault || error.detail) console.error(`Reading the stored data set ${id} failed:`, error);
    }
    this.publish();
  }

  /** Opens the downloads that another process has stored or renewed. */
  private async openFetchedElsewhere(): Promise<void> {
    for (const id of await this.store.ids()) {
      const known = this.manifestOf(id);
      if ((known && !known.fetched) || this.given.some((dataset) => dataset.id === id)) continue;
      const manifest = await this.store.manifest(id).catch(() => undefined);
      if (!manifest?.fetched || isDeepStrictEqual(manifest.files, known?.files)) continue;
      this.stored.set(id, { manifest });
      await this.openStored(id);
    }
  }

  private reader(): TableReader & { maxBytes: number } {
    const onProgress = (share: number): void => void Object.assign(this.progress ?? {}, { share });
    return {
      workers: this.pool.background,
      maxBytes: this.maxBytes - this.usedBytes,
      signal: this.closing.signal,
      onProgress,
    };
  }

  private async opened(id: string, origin: Origin, contents: Contents): Promise<Dataset> {
    const dataset = datasetOf(id, origin, contents, this.engines);
    await dataset.mortality?.();
    return dataset;
  }

  private cacheKey(manifest: Manifest): string {
    return this.cache.keyOf(filesOf(manifest, ''), manifest.mapping);
  }

  private freeId(name: string, alsoTaken: string[] = []): string {
    return idFor(name, [
      ...alsoTaken,
      ...BUILT_IN_IDS,
      ...this.stored.keys(),
      ...this.given.map(({ id }) => id),
    ]);
  }

  private requireStored(id: string): Stored {
    const entry = this.stored.get(id);
    if (!entry)
      throw new Fault(
        'usage',
        `${this.current.find(id).name} was not uploaded, so it cannot be changed here.`,
      );
    return entry;
  }

  private storedInOrder(): [string, Stored][] {
    return [...this.stored].sort(([, one], [, other]) => byPreference(one, other));
  }

  private publish(): void {
    const entries = this.storedInOrder();
    const unready = entries.flatMap(([id, { dataset, manifest, failure }]): Unready[] =>
      dataset ? [] : [{ id, name: manifest?.name ?? id, failure }],
    );
    const uploaded = entries.flatMap(([, { dataset }]) => dataset ?? []);
    this.current = new DatasetSnapshot(
      String(Number(this.current.generation) + 1),
      withCauseHierarchy([...this.given, ...uploaded, ...this.builtIn]),
      unready,
    );
  }
}
