import { range } from 'd3-array';
import PQueue from 'p-queue';
import type { Filter } from '../engine/query.ts';
import type { Workers } from '../pool/pool.ts';
import { findColumn, type Relation, type Table } from '../table/table.ts';
import { ALL_AGES } from './age.ts';
import type { Catalog } from './catalog.ts';
import type { CellSource } from './cell-source.ts';
import { CELL_KEYS } from './cells.ts';
import { readCountedCells } from './counted-cells.ts';
import { groupKeysOf, openingGroups } from './dimensions.ts';
import { storedMetrics } from './metrics.ts';
import { FIGURE_NAMES } from './observation.ts';
import { PERIOD_KEYS } from './period.ts';
import type { PeriodSelection, PeriodSeries } from './period-series.ts';
import type { SummedPlace } from './places.ts';
import { type Pooling, yearsEndingIn } from './pooled-years.ts';
import type { SummaryRequest } from './summaries.ts';
import { whereIn } from './where-in.ts';

const ROWS_PER_BATCH = 150_000;
const MAX_PLACES_PER_BATCH = 2000;

function inGroups(
  { catalog, groups = openingGroups(catalog.groups) }: CellSource,
  cells: Relation,
): Filter[] {
  return groupKeysOf(cells).map((column) => ({ column, op: '=', value: groups[column] }));
}

/** Roughly how many of a table's rows are of one choice of groups. */
const rowsInGroups = (
  { rowCount }: Relation,
  { groups, counts, causes, places, years, genders, ages }: Catalog,
): number =>
  counts
    ? [causes, places, years, genders, ages].reduce((rows, { length }) => rows * length, 1)
    : groups.reduce((rows, { values }) => rows / values.length, rowCount);

async function readPooledCells(
  { pooling, ...source }: CellSource & { pooling: Pooling },
  where: Filter[],
  signal?: AbortSignal,
): Promise<Table> {
  const wanted = where.find(({ column }) => column === 'year')?.value as number[] | undefined;
  const years = source.catalog.years.filter((year) => wanted?.includes(year) ?? true);
  const year = [...new Set(years.flatMap((last) => yearsEndingIn(last, pooling.size)))];
  const cells = await readCells(
    { ...source, catalog: pooling.yearly },
    [...where.filter(({ column }) => column !== 'year'), ...whereIn({ year })],
    signal,
  );
  return source.workers.run('mortality', 'poolYears', { ...pooling, cells, years }, { signal, move: cells });
}

export function readCells(source: CellSource, where: Filter[], signal?: AbortSignal): Promise<Table> {
  const { cells, summedCells, catalog, pooling, engine } = source;
  if (pooling) return readPooledCells({ ...source, pooling }, where, signal);
  if (catalog.counts) return readCountedCells(source, where, signal);
  const figures = FIGURE_NAMES.filter(
    (name) => findColumn(cells, name) && (catalog.figures.includes(name) || cells === summedCells),
  );
  const select = [...CELL_KEYS, ...figures];
  const query = { from: 'cells', where: [...inGroups(source, cells), ...where], select };
  return engine.table(query, { cells }, { signal });
}

export const batchesOf = <T>(items: T[], size: number): T[][] =>
  range(0, items.length, size).map((start) => items.slice(start, start + size));

/** No more at once than there are workers, or every batch would be read before the first is used. */
export function inTurn<B, T>(batches: B[], { size }: Workers, use: (batch: B) => Promise<T>): Promise<T[]> {
  const queue = new PQueue({ concurrency: size });
  return queue.addAll(batches.map((batch) => () => use(batch))).finally(() => queue.clear());
}

interface Batching {
  /** By default it reads every place. */
  places?: string[];
  where?: Filter[];
  /** Roughly what part of a place's cells passes `where`. */
  share?: number;
  signal?: AbortSignal;
}

/** A few places at a time, so that memory does not follow the size of the data set. */
export async function inBatches<T>(
  source: CellSource,
  { places, where = [], share = 1, signal }: Batching,
  use: (cells: Table) => Promise<T>,
): Promise<T[]> {
  const { cells, catalog, pooling, workers } = source;
  const rows = share * (pooling?.size ?? 1) * rowsInGroups(cells, catalog);
  const size = Math.ceil((ROWS_PER_BATCH * catalog.places.length) / rows);
  const read = async (country_code?: string[]): Promise<T> =>
    use(await readCells(source, [...whereIn({ country_code }), ...where], signal));
  if (size >= (places ?? catalog.places).length) return [await read(places)];
  // The codes are in the order of the cells, so that a batch is one stretch of them.
  const codes = (places ?? catalog.places.map(({ code }) => code)).toSorted();
  return inTurn(batchesOf(codes, Math.min(size, MAX_PLACES_PER_BATCH)), workers, read);
}

export function summarizeInBatches(
  source: CellSource,
  request: SummaryRequest,
  batching: Batching,
): Promise<Table[]> {
  const { catalog, workers } = source;
  return inBatches(source, batching, (cells) =>
    workers.run(
      'mortality',
      'summarize',
      { cells, catalog, request },
      { signal: batching.signal, move: cells },
    ),
  );
}

/** `where` leaves the rows of one cause from which the chosen age and sex can be derived. */
export async function seriesInBatches(
  source: CellSource,
  { places, gender, age_group }: PeriodSelection & { places: string[] },
  where: Filter[],
  signal?: AbortSignal,
): Promise<PeriodSeries[]> {
  const { periodCells, catalog, engine, workers } = source;
  const rowsPerPlace =
    rowsInGroups(periodCells!, catalog) / catalog.periods!.places.length / catalog.causes.length;
  const size = Math.min(Math.ceil(ROWS_PER_BATCH / rowsPerPlace), MAX_PLACES_PER_BATCH);
  const select = [...PERIOD_KEYS, 'deaths'];
  const parts = await inTurn(batchesOf(places.toSorted(), size), workers, async (country_code) => {
    const own = [...inGroups(source, periodCells!), ...whereIn({ country_code })];
    const query = { from: 'periods', where: [...own, ...where], select };
    const batch = await engine.table(query, { periods: periodCells! }, { signal });
    const request = { periodCells: batch, catalog, gender, age_group };
    return workers.run('mortality', 'periodSeries', request, { signal, move: batch });
  });
  return parts.flat();
}

/** The cells of regions that the files lack, in parts of a few years, each with all of their countries. */
export function sumInBatches(
  source: CellSource,
  places: SummedPlace[],
  where: Filter[],
  years: number[],
  signal?: AbortSignal,
): Promise<Table[]> {
  const { cells, catalog, workers } = source;
  const country_code = [...new Set(places.flatMap(({ members }) => members))];
  const rowsPerYear =
    (rowsInGroups(cells, catalog) * country_code.length) / catalog.places.length / catalog.years.length;
  return inTurn(batchesOf(years, Math.ceil(ROWS_PER_BATCH / rowsPerYear)), workers, async (year) => {
    const batch = await readCells(source, [...whereIn({ year, country_code }), ...where], signal);
    return workers.run('mortality', 'sumPlaces', { cells: batch, catalog, places }, { signal, move: batch });
  });
}

/** The all-ages totals and the stored metrics, for every cause or for one. */
export async function summariesOf(source: CellSource, cause?: string, signal?: AbortSignal): Promise<Table> {
  const { catalog, workers, summedCells } = source;
  const request = { cause, genders: catalog.genders, age_group: ALL_AGES, metrics: storedMetrics(catalog) };
  const batching = cause ? { where: whereIn({ cause: [cause] }), share: 1 / catalog.causes.length } : {};
  const parts = await summarizeInBatches(source, request, { ...batching, signal });
  if (summedCells)
    parts.push(
      await workers.run('mortality', 'summarize', { cells: summedCells, catalog, request }, { signal }),
    );
  return workers.run('mortality', 'stackSummaries', parts, { signal, move: true });
}

/** What is made once for cells in memory, so that no page need read them all. */
export async function precompute(
  source: CellSource,
  signal?: AbortSignal,
): Promise<{ summedCells?: Table; summaries?: Table }> {
  const { catalog, workers } = source;
  const parts =
    catalog.sums.length > 0 && (await sumInBatches(source, catalog.sums, [], catalog.years, signal));
  const summedCells = parts
    ? await workers.run('mortality', 'stackSums', parts, { signal, move: true })
    : undefined;
  // Without age groups, the cells are as quick to read as their summaries would be, unless the places are thousands.
  const summaries =
    catalog.ages.length > 1 || catalog.places.length > 1000
      ? await summariesOf({ ...source, summedCells }, undefined, signal)
      : undefined;
  return { summedCells, summaries };
}
