import { createHash } from 'node:crypto';
import type { Message } from '../advice.ts';
import type { Boundaries } from '../charts/atlas/boundaries.ts';
import type { ServerAddress } from '../engine/clickhouse/connection.ts';
import type { Engine } from '../engine/engine.ts';
import { brokenRowNotes, type ColumnReport, type LoadReport, lostRowNotes } from '../ingest/report.ts';
import { MortalityData, type Provenance } from '../mortality/data.ts';
import { type Described, describeCells } from '../mortality/describe-cells.ts';
import type { Facts } from '../mortality/facts.ts';
import { matchBoundaries } from '../mortality/match-boundaries.ts';
import type { Workers } from '../pool/pool.ts';
import type { Outline } from '../sources/guess/outline.ts';
import { correctionsOf } from '../sources/layouts.ts';
import type { Recipe } from '../sources/recipe/schema.ts';
import type { Sample } from '../sources/sample.ts';
import type { Relation, Table } from '../table/table.ts';
import { onceOpened } from './once-opened.ts';

/** What is known of a data set wherever its rows are. Plain JSON. */
export interface Description extends Provenance {
  name: string;
  reports: LoadReport[];
  /** The mortality layout that its files have, and what was done to fit them to the dashboard. */
  layout?: string;
  remarks: string[];
  /** The remarks that every figure must carry. */
  caveats?: string[];
  /** What the files say of their own figures. Older imports into ClickHouse lack it. */
  facts?: Facts;
  /** A few rows of each file, beside the cells made from them. Older imports lack these too. */
  samples?: Sample[];
  /** Why the dashboard cannot show it. */
  problem?: string;
  /** The files were meant for the dashboard, so their `problem` is an error. */
  invalid?: boolean;
  /** What the dashboard still needs: to be told what the values are, or what the columns are, or a file of deaths. */
  awaits?: 'measure' | 'columns' | 'deaths';
  /** The `remarks` and the `problem`, and the questions in either, with the settings that they name as data. */
  wording?: { remarks: Message[]; questions: Message[]; problem?: Message };
  /** What its files were read by. Plain tables and older imports have none. */
  recipe?: Recipe;
  /** Each file's first rows and the uses of its columns. Imports have none. */
  outlines?: Outline[];
  /** It opens only through rules that 69166bf lacked, and the user has not confirmed them. So pages open on it last. */
  isAssumed?: boolean;
  /** It may hold what visitors must not see, and cannot be read as mortality data yet. So it is the admin's alone. */
  isHeld?: boolean;
  /** It is a plain table that looks like records, and every visitor can read it. */
  exposesRecords?: boolean;
  /** The user's own shapes to map its places on. */
  boundaries?: Boundaries;
  /** The id of the data set that this file is also a part of. */
  partOf?: string;
}

export interface Contents<R extends Relation = Relation> extends Description {
  /** What Explore and reports read. */
  table: R & { columns: ColumnReport[] };
  /** What the dashboard reads: the cells or, in ClickHouse, the rows that make them. */
  canonical?: R;
  /** The deaths of weeks, months or quarters, where the files have any. */
  periodCells?: R;
  /** The population of counted records. */
  peopleCells?: R;
  /** The next three are made at load, and only for cells that are in memory. */
  summedCells?: Table;
  summaries?: Table;
  described?: Described;
}

/** Whether only the admin may see how its files were read. */
export const isRestricted = ({ facts, isHeld }: Pick<Description, 'facts' | 'isHeld'>): boolean =>
  Boolean(isHeld || facts?.counts || facts?.minCount);

/** Whether Explore and reports are closed for it, since they would show its small counts. */
export const isClosed = ({ facts, isHeld }: Pick<Description, 'facts' | 'isHeld'>): boolean =>
  Boolean(isHeld || facts?.minCount);

export type Origin = 'command line' | 'upload' | 'built in' | 'ClickHouse';

export interface Dataset extends Contents {
  id: string;
  origin: Origin;
  /** The server that holds its tables, unless they are in memory. It has the password, so no page may show it. */
  clickHouse?: ServerAddress;
  /** The engine for free-form queries. */
  engine: Engine;
  mortality?(): Promise<MortalityData>;
  /** Its `table` has no rows in memory, and this gives the data set with them. */
  read?(): Promise<Dataset>;
  /** The routes of the pages that prefer it, and of the others that it suits, where that is known before it is read. */
  fits?: { preferred: string[]; suited: string[] };
}

export interface Engines {
  dashboard: Engine;
  explore: Engine;
  /** The workers that compute the dashboard's measures. */
  workers: Workers;
}

export const oneEngine = (engine: Engine, workers: Workers): Engines => ({
  dashboard: engine,
  explore: engine,
  workers,
});

async function openMortality(
  contents: Contents,
  { dashboard: engine, workers }: Engines,
): Promise<MortalityData> {
  const { canonical, summedCells, summaries, described, source, warning, reports, caveats = [] } = contents;
  const { catalog, publisher } =
    described ?? (await describeCells(engine, canonical!, source, contents.facts));
  const provenance = publisher ? { source: publisher } : { source, warning };
  // The number of rows that are left out may itself be a small count.
  const lost = isRestricted(contents) ? reports.flatMap(lostRowNotes) : reports.flatMap(brokenRowNotes);
  const notes = [...lost, ...caveats];
  const { boundaries, recipe, layout } = contents;
  const headers = recipe?.files.flatMap(({ columns }) => [columns?.code ?? [], columns?.place ?? []].flat());
  return new MortalityData(
    {
      cells: canonical!,
      periodCells: contents.periodCells,
      peopleCells: contents.peopleCells,
      summedCells,
      summaries,
      catalog: {
        ...catalog,
        ...(boundaries && matchBoundaries(catalog.places, boundaries, headers ?? [])),
        corrections: correctionsOf(recipe?.files ?? reports.map(({ file }) => ({ path: file, layout }))),
      },
      provenance,
      caveats: notes,
    },
    { engine, workers },
  );
}

export function datasetOf(id: string, origin: Origin, contents: Contents, engines: Engines): Dataset {
  const mortality = onceOpened(() => openMortality(contents, engines));
  return { ...contents, id, origin, engine: engines.explore, mortality: contents.canonical && mortality };
}

const plainName = (name: string): string =>
  name
    .replace(/(\.(csv|tsv|txt|xlsx|zip|gz))+$/i, '')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase();

const MAX_ID_LENGTH = 60;

/** An import replaces the data set with the same id, so a name that an id cannot spell out gets a hash in its id. */
export function importedIdFor(name: string, taken: Iterable<string> = []): string {
  const words =
    plainName(name)
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? '';
  if (/^[a-z0-9-]*$/.test(words) && words.length <= MAX_ID_LENGTH) return idFor(name, taken);
  const hash = createHash('sha256').update(words).digest('hex').slice(0, 8);
  return idFor(`${idFor(name).slice(0, MAX_ID_LENGTH - 12)}-${hash}`, taken);
}

/** Makes a name into an id for addresses, which is not one of `taken`. */
export function idFor(name: string, taken: Iterable<string> = []): string {
  const stem = (plainName(name).match(/[a-z0-9]+/g) ?? ['table']).join('-').slice(0, MAX_ID_LENGTH);
  const used = new Set(taken);
  let id = stem;
  for (let copy = 2; used.has(id); copy++) id = `${stem}-${copy}`;
  return id;
}
