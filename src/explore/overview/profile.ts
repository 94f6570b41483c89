import type { Dataset } from '../../datasets/dataset.ts';
import type { Result } from '../../engine/engine.ts';
import type { Query } from '../../engine/query.ts';
import { counted } from '../../format.ts';
import type { ColumnReport } from '../../ingest/report.ts';
import type { Cell } from '../../table/table.ts';

export type RunQuery = (query: Omit<Query, 'from'> & Partial<Query>) => Promise<Result>;

/** Every figure is exact and of all rows. One that was not worked out is absent. */
export interface ColumnProfile extends ColumnReport {
  distinct?: number;
  /** This replaces `distinct` in a long table, and counts the distinct values of the first rows. */
  distinctAtLeast?: number;
  range?: Cell[];
  /** The commonest values come first, each beside its count of rows. */
  commonest?: Result;
}

export const MAX_PROFILED_COLUMNS = 100;
/** On a long table fewer columns are read, but never fewer than the keys that most tables start with. */
const MAX_READ_CELLS = 100_000_000;
const MIN_READ_COLUMNS = 10;
/** Counting millions of distinct values is slow, so a long table's first rows show whether a column has few. */
const LONG_TABLE_ROWS = 500_000;
const FIRST_ROWS = 50_000;
const FEW_VALUES = 5000;
const MAX_KEPT_VALUES = 600;

/** Profiles start with what was learnt when the file was read, which takes no query. */
export const knownProfiles = (columns: ColumnReport[]): ColumnProfile[] =>
  columns
    .slice(0, MAX_PROFILED_COLUMNS)
    .map(({ name, type, flaw, missing }) => ({ name, type, flaw, missing }));

const readColumnCount = (rowCount: number): number =>
  Math.max(MIN_READ_COLUMNS, Math.floor(MAX_READ_CELLS / rowCount));

async function addRanges(profiles: ColumnProfile[], run: RunQuery): Promise<void> {
  const ordered = profiles.filter(({ type }) => type !== 'text');
  if (ordered.length === 0) return;
  const aggregates = ordered.flatMap(({ name }) =>
    (['min', 'max'] as const).map((op) => ({ op, columns: [name] })),
  );
  const [ends] = (await run({ aggregates })).rows;
  for (const [at, profile] of ordered.entries()) profile.range = ends!.slice(2 * at, 2 * at + 2);
}

async function addValues(profile: ColumnProfile, rowCount: number, run: RunQuery): Promise<void> {
  const { name } = profile;
  const values: Partial<Query> = { where: [{ column: name, op: 'is not missing' }], groupBy: [name] };
  if (rowCount > LONG_TABLE_ROWS) {
    const from = { from: 'table', select: [name], limit: FIRST_ROWS };
    const { total } = await run({ ...values, from, limit: 1 });
    if (total > FEW_VALUES) {
      profile.distinctAtLeast = total;
      return;
    }
  }
  const rows = `rows with ${name}`;
  profile.commonest = await run({
    ...values,
    aggregates: [{ op: 'count', as: rows }],
    sort: [{ column: rows, descending: true }],
    limit: MAX_KEPT_VALUES,
  });
  profile.distinct = profile.commonest.total;
}

/** Lists the queries that fill in the profiles. Each stands alone, so one that fails costs only its own figures. */
export function profileSteps(
  profiles: ColumnProfile[],
  rowCount: number,
  run: RunQuery,
): (() => Promise<void>)[] {
  const read = profiles.slice(0, readColumnCount(rowCount));
  return [() => addRanges(read, run), ...read.map((profile) => () => addValues(profile, rowCount, run))];
}

/** Says where the profile stops short of the whole table. */
export function profileNotes(profiles: ColumnProfile[], { columns, rowCount }: Dataset['table']): string[] {
  const read = readColumnCount(rowCount);
  return [
    columns.length > profiles.length &&
      `These are the first ${profiles.length} of ${counted(columns.length, 'column')}.`,
    read < profiles.length && `In a table this long, only the values of the first ${read} columns are read.`,
    profiles.some(({ distinctAtLeast }) => distinctAtLeast) &&
      `"At least" counts the first ${counted(FIRST_ROWS, 'row')}. The aggregate "distinct count" counts them all.`,
  ].filter((note) => note !== false);
}
