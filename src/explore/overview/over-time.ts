import type { Filter } from '../../engine/query.ts';
import { filterOut } from '../filter-params.ts';
import type { Candidate, ProfiledTable } from './candidate.ts';
import { filtersToOneRow } from './one-row.ts';
import { commonestValues, isTotalIn, type KeyColumn } from './roles.ts';

const YEAR = /^(1[5-9]|2[01])\d\d$/;
/** Stacking comes before filtering, so it copies the whole table. */
const MAX_STACKED_CELLS = 2_000_000;

/** A row that is a total over all times, or that has no time, has no place on the axis. */
function datedRows(time: KeyColumn): Filter[] {
  const totals = commonestValues(time).filter((value) => isTotalIn(time, value)) as string[];
  if (totals.length > 0) return [filterOut(time.name, totals)];
  return time.missing > 0 ? [{ column: time.name, op: 'is not missing' }] : [];
}

/** Columns that are headed by years, as the World Bank's are, become one line when they are stacked. */
async function acrossYears(table: ProfiledTable): Promise<Candidate | undefined> {
  const years = table.columns.filter(({ name, type }) => type === 'number' && YEAR.test(name));
  if (years.length < 2 || years.length * table.rowCount > MAX_STACKED_CELLS) return undefined;
  const first = years[0]!.name;
  return {
    title: 'value by year',
    unpivot: { first, last: years.at(-1)!.name, names: 'year', values: 'value' },
    where: await filtersToOneRow(table, first),
    plot: { kind: 'line', x: 'year', y: 'value' },
  };
}

/** Suggests a line of the table's amount over time. */
export async function overTime(table: ProfiledTable): Promise<Candidate | undefined> {
  const { keys, amount } = table;
  const time = keys.find(({ role }) => role === 'time');
  if (!time) return acrossYears(table);
  // A line through one week of each year would say little.
  if (!amount || keys.some(({ role }) => role === 'period')) return undefined;
  return {
    title: `${amount} over time`,
    where: await filtersToOneRow(table, amount, time, datedRows(time)),
    plot: { kind: 'line', x: time.name, y: amount },
  };
}
