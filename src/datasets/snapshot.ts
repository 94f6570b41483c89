import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import { didYouMean } from '../suggest.ts';
import { type Dataset, isClosed, isRestricted } from './dataset.ts';

/** A stored data set that is not in memory. With no `failure` it is still loading. */
export interface Unready {
  id: string;
  name: string;
  failure?: string;
  /** Its files may hold what visitors must not see, and so may its failure. */
  isRestricted?: boolean;
}

/** Only what is listed here reaches a visitor, so that whatever a data set gains later is kept back by default. */
function forVisitors(dataset: Dataset): Dataset {
  const { id, name, origin, source, warning, layout, facts, isAssumed, engine, mortality, clickHouse } =
    dataset;
  const table = isClosed(dataset) ? { rowCount: 0, columns: [] } : dataset.table;
  return {
    id,
    name,
    origin,
    source,
    warning,
    layout,
    facts,
    isAssumed,
    engine,
    mortality,
    clickHouse,
    table,
    reports: [],
    remarks: [],
  };
}

/** The data sets at one moment. A request keeps its snapshot to the end, so it never sees a mixture of old and new. */
export class DatasetSnapshot {
  /** `generation` differs whenever the content does. `datasets` start with the one that pages should open on. */
  private constructor(
    readonly generation: string,
    readonly datasets: Dataset[],
    readonly unready: Unready[],
    private readonly whole?: DatasetSnapshot,
  ) {}

  /** A snapshot has only what a visitor may see, so no route shows more unless it asks `forAdmin`. */
  static of(generation: string, datasets: Dataset[], unready: Unready[] = []): DatasetSnapshot {
    return new DatasetSnapshot(
      generation,
      datasets.filter(({ isHeld }) => !isHeld).map((one) => (isRestricted(one) ? forVisitors(one) : one)),
      unready.map((one) =>
        one.isRestricted && one.failure ? { ...one, failure: 'The admin can see why.' } : one,
      ),
      new DatasetSnapshot(`${generation} admin`, datasets, unready),
    );
  }

  get forAdmin(): DatasetSnapshot {
    return this.whole ?? this;
  }

  get ids(): string[] {
    return [...this.datasets, ...this.unready].map(({ id }) => id);
  }

  /** The data sets that the dashboard can show, in the order in which pages prefer them. */
  get forDashboard(): Dataset[] {
    return this.datasets
      .filter(({ mortality }) => mortality)
      .sort((a, b) => Number(a.isAssumed ?? false) - Number(b.isAssumed ?? false));
  }

  /** `parameter` is what an error calls the place where the id was given. */
  find(id: string, parameter = 'dataset'): Dataset {
    const found = this.datasets.find((dataset) => dataset.id === id);
    if (found) return found;
    const waiting = this.unready.find((dataset) => dataset.id === id);
    if (waiting?.failure) throw new Fault('data', `${waiting.name} cannot be opened. ${waiting.failure}`);
    if (waiting) throw new Fault('unavailable', `${waiting.name} is still loading.`);
    const hint =
      didYouMean(id, this.ids) || (this.ids.length > 0 ? ` There is ${listed(this.ids, 12)}.` : '');
    throw new Fault('usage', `${parameter}: There is no data set ${quoted(id)}.${hint}`);
  }
}

export interface Library {
  snapshot(): DatasetSnapshot | Promise<DatasetSnapshot>;
  close(): Promise<void>;
}
