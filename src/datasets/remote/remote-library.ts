import { ClickHouseEngine } from '../../engine/clickhouse/clickhouse-engine.ts';
import type { Connection } from '../../engine/clickhouse/connection.ts';
import { Fault } from '../../errors.ts';
import type { Workers } from '../../pool/pool.ts';
import { PUBLISHERS } from '../../sources/layouts.ts';
import { withCauseHierarchy } from '../cause-hierarchy.ts';
import { type Contents, type Dataset, datasetOf, oneEngine } from '../dataset.ts';
import { DatasetSnapshot, type Library } from '../snapshot.ts';
import { REGISTRY_VERSION, Registry } from './registry.ts';

/** How long a new import can take to reach a server. */
const FRESH_MS = 1000;
const REGISTRY_TIMEOUT_MS = 5000;

/** An older import has no `facts`, so its kind of figures is taken from its layout. */
export const withFacts = (contents: Contents): Contents => ({
  ...contents,
  facts: contents.facts ?? { kind: PUBLISHERS.find(({ name }) => name === contents.layout)?.kind },
});

/** The data sets in ClickHouse. It keeps nothing of its own, so any number of servers agree. */
export class RemoteLibrary implements Library {
  private readonly registry: Registry;
  private readonly engine: ClickHouseEngine;
  private known = new Map<string, Dataset>();
  private current?: Promise<DatasetSnapshot>;
  private last?: DatasetSnapshot;
  private staleAt = 0;

  constructor(
    private readonly server: Connection,
    private readonly workers: Workers,
    private readonly builtIn: Dataset[] = [],
  ) {
    this.registry = new Registry(server);
    this.engine = new ClickHouseEngine(server);
  }

  snapshot(): Promise<DatasetSnapshot> {
    if (!this.current || performance.now() > this.staleAt) {
      this.staleAt = Number.POSITIVE_INFINITY;
      this.current = this.read().finally(() => {
        this.staleAt = performance.now() + FRESH_MS;
      });
    }
    return this.current;
  }

  close(): Promise<void> {
    return this.server.close();
  }

  private open(id: string, contents: Contents): Dataset {
    const dataset = datasetOf(id, 'ClickHouse', withFacts(contents), oneEngine(this.engine, this.workers));
    return { ...dataset, clickHouse: this.server.address };
  }

  private async read(): Promise<DatasetSnapshot> {
    const timeout = AbortSignal.timeout(REGISTRY_TIMEOUT_MS);
    const entries = await this.registry.read(timeout).catch((error) => {
      throw timeout.aborted
        ? new Fault(
            'unavailable',
            `ClickHouse did not answer in ${REGISTRY_TIMEOUT_MS / 1000} seconds.`,
            `Its address is ${this.server.host}.`,
          )
        : error;
    });
    const generation = entries.map(({ stamp }) => stamp.toString(36)).join('.');
    // A new snapshot would lay the cause hierarchy over its data sets again, and they would lose their summaries.
    if (generation === this.last?.generation) return this.last;
    this.known = new Map(
      entries.flatMap(({ id, stamp, manifest: { version, contents } }): [string, Dataset][] => {
        const key = `${id}@${stamp}`;
        return version <= REGISTRY_VERSION && contents
          ? [[key, this.known.get(key) ?? this.open(id, contents)]]
          : [];
      }),
    );
    const later = entries
      .filter(({ manifest }) => manifest.version > REGISTRY_VERSION)
      .map(({ id }) => ({ id, name: id, failure: 'It was imported by a later version of Graunt.' }));
    const builtIn = this.builtIn.filter(
      (dataset) => !entries.some(({ id, manifest }) => id === dataset.id && manifest.contents),
    );
    this.last = DatasetSnapshot.of(
      generation,
      withCauseHierarchy([...this.known.values(), ...builtIn]),
      later,
    );
    return this.last;
  }
}
