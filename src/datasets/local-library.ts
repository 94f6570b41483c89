import { setMaxListeners } from 'node:events';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { sum } from 'd3-array';
import PQueue from 'p-queue';
import type { Boundaries } from '../charts/atlas/boundaries.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import { Fault } from '../errors.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import { readTable, type TableReader } from '../ingest/read-table.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { collectEverywhere } from '../pool/collect.ts';
import type { Pool } from '../pool/pool.ts';
import { ABANDONED_AFTER_MS, clearAbandoned } from '../scratch.ts';
import { SOURCES } from '../sources/downloads/index.ts';
import type { Source } from '../sources/downloads/source.ts';
import { tableBytes } from '../table/read.ts';
import type { Table } from '../table/table.ts';
import { boundariesAmong } from './boundaries.ts';
import { BUILT_IN_IDS, irisDataset, syntheticDatasets } from './built-in.ts';
import {
  filesOf,
  guessStored,
  keyOfBoundaries,
  keyOfStored,
  loadBoundaries,
  loadGiven,
  loadRecipe,
  loadStored,
  requireStoredFiles,
} from './cached-load.ts';
import { withCauseHierarchy } from './cause-hierarchy.ts';
import { ColumnCache } from './column-cache.ts';
import {
  type Contents,
  type Dataset,
  datasetOf,
  type Engines,
  idFor,
  isRestricted,
  type Origin,
} from './dataset.ts';
import { requireSource } from './fetch/checks.ts';
import type { Given } from './inputs.ts';
import { hashesIn, type Manifest, RESTRICTED_VERSION, STORE_VERSION, type StoredFile } from './manifest.ts';
import { memberTable } from './member-tables.ts';
import { memoryOf, requireValid } from './prepare.ts';
import type { Prepared } from './prepared.ts';
import { DatasetSnapshot, type Library, type Unready } from './snapshot.ts';
import { Store } from './store.ts';
import {
  readUpload,
  requireNoLoss,
  requireOneDataset,
  type Settings,
  type Upload,
  withoutUntouchedGuess,
  withRecipe,
} from './uploads.ts';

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

/** A data set that pages could open on does not lose that by a change. */
const keepingItsPlace = (contents: Prepared, old?: Dataset): Prepared =>
  old?.layout && !old.isAssumed ? { ...contents, isAssumed: undefined } : contents;

/** The data sets in this process's memory: those from the command line, and those in the store. */
export class LocalLibrary implements Library {
  readonly store: Store;
  /** The load under way, if any. */
  progress?: { name: string; share: number };
  private readonly cache: ColumnCache;
  private readonly given: Dataset[] = [];
  /** The further files of the given data sets, each as a table of its own. */
  private readonly members: Dataset[] = [];
  /** The memory of the data sets that are read or made only when they are asked for. */
  private bytesOnDemand = 0;
  private readonly builtIn: Dataset[] = [];
  private readonly stored = new Map<string, Stored>();
  /** Changes run one at a time, so that each load knows how much memory is left. */
  private readonly changes = new PQueue({ concurrency: 1 });
  private readonly closing = new AbortController();
  private current = DatasetSnapshot.of('0', []);

  constructor(
    root: string,
    private readonly pool: Pool,
    readonly maxBytes: number,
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
    const inMemory = [
      ...this.given,
      ...this.builtIn.filter(({ read }) => !read),
      ...[...this.stored.values()].flatMap(({ dataset }) => dataset ?? []),
    ];
    return this.bytesOnDemand + sum(inMemory, (dataset) => memoryOf(dataset as never));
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

  /** A fault in what is `given` stops the start. One in the store stops only its own data set. */
  async open(given: Given, onProgress?: (share: number) => void): Promise<void> {
    await this.readManifests();
    // Files left by a process in another container count as abandoned only after a while, so this is repeated.
    const clearing = setInterval(() => this.clearStrayFiles(), ABANDONED_AFTER_MS).unref();
    this.closing.signal.addEventListener('abort', () => clearInterval(clearing));

    await this.openGiven(given, onProgress);
    const count = (made: Contents<Table>): void => {
      this.bytesOnDemand += memoryOf(made);
    };
    if (this.given.length === 0) this.builtIn.push(...(await syntheticDatasets(this.engines, count)));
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
  add(upload: Upload): Promise<string[]> {
    const { staging, name, source } = upload;
    return this.change(name ?? upload.files[0]!.name, async () => {
      if (source) await this.openFetchedElsewhere();
      const replace = source ? this.idOfFetched(source) : upload.replace;
      const old = replace === undefined ? undefined : this.requireStored(replace);
      const { files, boundaries: sent } = await boundariesAmong(upload.files, staging);
      const shapes = sent
        ? await this.boundariesIn(staging, sent)
        : await this.storedBoundaries(replace, old?.manifest);
      const boundaries = sent ?? old?.manifest?.boundaries;
      if (files.length === 0) {
        if (!old?.manifest)
          throw new Fault(
            'usage',
            `${sent!.name} holds boundaries. Upload it together with a table, or under Replace on a data set's page.`,
          );
        const contents = await loadStored(
          this.store.folderOf(replace!),
          old.manifest,
          this.reader(),
          this.cache,
        );
        await this.commit(replace!, { ...old.manifest, boundaries }, contents, shapes, staging);
        return [replace!];
      }
      const made = await readUpload(
        { ...upload, files, boundaries, replace, holdsRecords: old?.manifest?.holdsRecords },
        this.reader(),
        old?.dataset,
      );
      if (source)
        requireSource(
          source,
          made.map(({ contents }) => contents),
        );
      if (old) requireOneDataset(made);
      const ids: string[] = [];
      for (const [at, { contents: read, ...stored }] of made.entries()) {
        const contents = keepingItsPlace(read, old?.dataset);
        requireNoLoss(old?.dataset, contents, stored, false);
        const title = (made.length === 1 && (name ?? old?.manifest?.name)) || contents.name;
        const added = old?.manifest?.added ?? new Date().toISOString();
        const manifest = {
          version: STORE_VERSION,
          name: title,
          added,
          ...stored,
          boundaries,
          fetched: source?.id ?? old?.manifest?.fetched,
        } as const;
        // Another server may share the store.
        const onDisk = await this.store.ids();
        const stem =
          source?.id ??
          (title === contents.name ? (contents.recipe?.name ?? contents.reports[0]!.file) : title);
        ids.push(replace ?? this.freeId(stem, onDisk));
        const stillNeeded = new Set(
          made.slice(at + 1).flatMap((later) => hashesIn({ ...later, boundaries })),
        );
        await this.commit(
          ids.at(-1)!,
          withRecipe(manifest, contents),
          contents,
          shapes,
          staging,
          stillNeeded,
        );
      }
      return ids;
    });
  }

  /** Reads a stored data set again with other settings, and keeps them if that works. */
  reconfigure(id: string, given: Settings): Promise<void> {
    return this.change(id, async () => {
      const { manifest: old, dataset, failure } = this.requireStored(id);
      if (!old) throw new Fault('data', failure!);
      const settings = withoutUntouchedGuess(given, dataset);
      const [manifest, folder] = [{ ...old, ...settings }, this.store.folderOf(id)];
      await requireStoredFiles(folder, manifest, this.reader());
      const contents = keepingItsPlace(await guessStored(folder, manifest, this.reader()), dataset);
      requireNoLoss(dataset, contents, settings, true);
      await this.commit(id, withRecipe(manifest, contents), contents, await this.storedBoundaries(id, old));
    });
  }

  remove(id: string): Promise<void> {
    return this.change(id, async () => {
      const { manifest } = this.requireStored(id);
      await this.store.remove(id);
      this.stored.delete(id);
      this.publish();
      if (manifest) await this.cache.remove(keyOfStored(manifest, this.cache));
      if (manifest?.boundaries) await this.cache.remove(keyOfBoundaries(manifest.boundaries, this.cache));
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

  private async commit(
    id: string,
    manifest: Manifest,
    contents: Prepared,
    boundaries?: Boundaries,
    staging?: string,
    stillNeeded?: Set<string>,
  ): Promise<void> {
    const dataset = await this.opened(id, 'upload', { ...contents, name: manifest.name, boundaries });
    const old = this.manifestOf(id);
    await this.store.commit(id, manifest, !this.stored.has(id), staging, stillNeeded);
    this.stored.set(id, { manifest, dataset });
    this.publish();
    if (old) void this.cache.remove(keyOfStored(old, this.cache));
    this.cache.save(keyOfStored(manifest, this.cache), [contents]);
  }

  private boundariesIn(folder: string, file: StoredFile): Promise<Boundaries | undefined> {
    return loadBoundaries(filesOf({ files: [file], options: {} }, folder)[0], this.reader(), this.cache);
  }

  private async storedBoundaries(id?: string, manifest?: Manifest): Promise<Boundaries | undefined> {
    return manifest?.boundaries && this.boundariesIn(this.store.folderOf(id!), manifest.boundaries);
  }

  private async openStored(id: string): Promise<void> {
    const entry = this.stored.get(id)!;
    const { manifest } = entry;
    if (!manifest) return;
    try {
      const contents = await loadStored(this.store.folderOf(id), manifest, this.reader(), this.cache);
      const boundaries = await this.storedBoundaries(id, manifest);
      entry.dataset = await this.opened(id, 'upload', { ...contents, name: manifest.name, boundaries });
      if (manifest.version < STORE_VERSION) entry.manifest = await this.migrated(id, manifest, contents);
    } catch (error) {
      const isFault = error instanceof Fault;
      entry.failure = isFault ? error.message : "Reading it failed, and the cause is in the server's log.";
      if (!isFault || error.detail) console.error(`Reading the stored data set ${id} failed:`, error);
    }
    this.publish();
  }

  /** Stores the recipe that the files were read by. Where the store cannot be written, they are guessed at each start. */
  private async migrated(id: string, old: Manifest, contents: Prepared): Promise<Manifest> {
    // A table may have failed for want of memory alone, and must then be tried again.
    if (contents.invalid) return old;
    const manifest = withRecipe(old, contents);
    const kept = (await this.store.migrate(id, old, manifest)) ? manifest : old;
    this.cache.save(keyOfStored(kept, this.cache), [contents]);
    return kept;
  }

  private async openGiven(
    { files, mapping, recipes = [], boundaries: ofFiles }: Given,
    onProgress?: (share: number) => void,
  ): Promise<void> {
    const reader = () => ({ ...this.reader(), workers: this.pool, onProgress });
    const further: Parameters<typeof memberTable>[1][] = [];
    const keep = async (
      contents: Prepared,
      sources: SourceFile[],
      boundaries?: Boundaries,
    ): Promise<void> => {
      requireValid(contents);
      const whole = await this.opened(
        this.freeId(contents.recipe?.name ?? contents.reports[0]!.file),
        'command line',
        { ...contents, boundaries },
      );
      this.given.push(whole);
      const members = contents.members.map((member, at) => ({
        file: sources[member]!,
        report: contents.reports[at]!,
        whole,
      }));
      if (isRestricted(contents)) return;
      further.push(...members.slice(1).filter(({ file }) => file.path !== '-'));
    };
    // Boundaries come first, so that a fault in them is heard of before a long load.
    const shapes = await loadBoundaries(ofFiles, reader(), this.cache);
    for (const contents of files.length > 0 ? await loadGiven(files, mapping, reader(), this.cache) : [])
      await keep(contents, files, shapes);
    for (const one of recipes) {
      const own = await loadBoundaries(one.boundaries, reader(), this.cache);
      await keep((await loadRecipe(one, reader(), this.cache))[0]!, one.files, own);
    }
    // Data sets take their ids first, so that none loses its id to a file within another.
    for (const member of further)
      this.members.push(
        memberTable(this.freeId(member.report.file), member, (file) => this.readLater(file), this.engines),
      );
  }

  private readLater(file: SourceFile): Promise<LoadedTable> {
    return this.change(file.name, async () => {
      const loaded = await readTable(file, this.reader());
      this.bytesOnDemand += tableBytes(loaded.table);
      return loaded;
    });
  }

  /** Opens the downloads that another process has stored or renewed. */
  private async openFetchedElsewhere(): Promise<void> {
    for (const id of await this.store.ids()) {
      const known = this.manifestOf(id);
      if ((known && !known.fetched) || [...this.given, ...this.members].some((dataset) => dataset.id === id))
        continue;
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

  private freeId(name: string, alsoTaken: string[] = []): string {
    return idFor(name, [
      ...alsoTaken,
      ...BUILT_IN_IDS,
      ...this.stored.keys(),
      ...[...this.given, ...this.members].map(({ id }) => id),
    ]);
  }

  private requireStored(id: string): Stored {
    const entry = this.stored.get(id);
    if (!entry)
      throw new Fault(
        'usage',
        `${this.current.forAdmin.find(id).name} was not uploaded, so it cannot be changed here.`,
      );
    return entry;
  }

  private storedInOrder(): [string, Stored][] {
    return [...this.stored].sort(([, one], [, other]) => byPreference(one, other));
  }

  private publish(): void {
    const entries = this.storedInOrder();
    const unready = entries.flatMap(([id, { dataset, manifest, failure }]): Unready[] =>
      dataset
        ? []
        : [
            {
              id,
              name: manifest?.name ?? id,
              failure,
              isRestricted: manifest?.version === RESTRICTED_VERSION || undefined,
            },
          ],
    );
    const uploaded = entries.flatMap(([, { dataset }]) => dataset ?? []);
    this.current = DatasetSnapshot.of(
      String(Number(this.current.generation) + 1),
      withCauseHierarchy([...this.given, ...uploaded, ...this.members, ...this.builtIn]),
      unready,
    );
  }
}
