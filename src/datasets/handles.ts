import type { ServerAddress } from '../engine/clickhouse/connection.ts';
import type { Engine } from '../engine/engine.ts';
import type { QueryBudget } from '../engine/local/budget.ts';
import { LocalEngine } from '../engine/local/local-engine.ts';
import type { Catalog } from '../mortality/catalog.ts';
import { type MortalityContents, MortalityData } from '../mortality/data.ts';
import type { Workers } from '../pool/pool.ts';
import { readSharedValue, type SharedValue, shareValue } from '../pool/shared-value.ts';
import type { Dataset } from './dataset.ts';

/** A data set's table as it was read, for free-form queries. */
type TableHandle = Omit<Dataset, 'engine' | 'mortality' | 'read'>;

/** A data set's cells and catalog, for the dashboard. */
interface MortalityHandle extends Pick<Dataset, 'id' | 'clickHouse'> {
  contents: Omit<MortalityContents, 'catalog'>;
  catalog: SharedValue<Catalog>;
}

/** Plain data that any thread can open. Its tables are on shared memory, or are names in a ClickHouse server. */
export interface Handles {
  tables?: TableHandle[];
  mortality?: MortalityHandle[];
}

/** What handles open to, in their order. */
export interface OpenData {
  tables: Dataset[];
  /** The keys are the ids of the data sets. */
  mortality: Map<string, MortalityData>;
}

/** The workers and the memory that queries may use. */
export interface Resources {
  workers: Workers;
  budget: QueryBudget;
}

export function tableHandle(dataset: Dataset): TableHandle {
  const {
    engine,
    mortality,
    read,
    canonical,
    summedCells,
    periodCells,
    peopleCells,
    summaries,
    described,
    ...rest
  } = dataset;
  const { recipe, outlines, wording, boundaries, ...handle } = rest;
  return handle;
}

/** A page that only lists a data set needs none of its rows, and no `columns` but those that it asks for. */
export function emptyTableHandle(dataset: Dataset, columns: Dataset['table']['columns'] = []): TableHandle {
  return { ...tableHandle(dataset), table: { rowCount: 0, columns }, reports: [] };
}

export async function mortalityHandle({ id, clickHouse, mortality }: Dataset): Promise<MortalityHandle> {
  const { catalog, ...contents } = (await mortality!()).contents;
  return { id, clickHouse, contents, catalog: shareValue(catalog) };
}

/** Data in ClickHouse stays open between jobs, since it keeps the summaries that it made by reading every row. */
const openInClickHouse = new WeakMap<SharedValue<Catalog>, MortalityData>();

function openMortality(handle: MortalityHandle, engine: Engine, workers: Workers): MortalityData {
  const { contents, catalog, clickHouse } = handle;
  const data =
    openInClickHouse.get(catalog) ??
    new MortalityData({ ...contents, catalog: readSharedValue(catalog) }, { engine, workers });
  if (clickHouse) openInClickHouse.set(catalog, data);
  return data;
}

/** ClickHouse's client is loaded only by a thread that needs it. */
async function clickHouseEngine(address: ServerAddress): Promise<Engine> {
  const [{ ClickHouseEngine }, { Connection }] = await Promise.all([
    import('../engine/clickhouse/clickhouse-engine.ts'),
    import('../engine/clickhouse/connection.ts'),
  ]);
  return new ClickHouseEngine(Connection.to(address));
}

/** Tables in the same place get the same engine, which is how a page knows that it can join them. */
export async function openHandles(
  { tables = [], mortality = [] }: Handles,
  { workers, budget }: Resources,
): Promise<OpenData> {
  const engines = new Map<string | undefined, Engine>([[undefined, new LocalEngine(workers, budget)]]);
  for (const { clickHouse } of [...tables, ...mortality])
    if (clickHouse && !engines.has(clickHouse.url))
      engines.set(clickHouse.url, await clickHouseEngine(clickHouse));
  const engineOf = ({ clickHouse }: Pick<Dataset, 'clickHouse'>): Engine => engines.get(clickHouse?.url)!;
  return {
    tables: tables.map((handle) => ({ ...handle, engine: engineOf(handle) })),
    mortality: new Map(
      mortality.map((handle) => [handle.id, openMortality(handle, engineOf(handle), workers)]),
    ),
  };
}
