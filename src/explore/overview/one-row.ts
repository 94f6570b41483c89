import { greatest, max } from 'd3-array';
import type { Filter } from '../../engine/query.ts';
import { formatDate } from '../../table/dates.ts';
import type { Cell } from '../../table/table.ts';
import { filterOn } from '../filter-params.ts';
import type { ProfiledTable } from './candidate.ts';
import type { RunQuery } from './profile.ts';
import { isTotalIn, type KeyColumn, type KeyRole } from './roles.ts';

/** Keys are filtered in this order. Time comes after place, since the latest year differs from place to place. */
const ROLE_ORDER: KeyRole[] = ['unit', 'place', 'cause', 'sex', 'age', 'time', 'period', 'other'];
const MAX_CHOICES = 1000;
/** The last day of a file often has only the first few reports. */
const WELL_FILLED = 0.8;

/** Choosing a country settles its continent and its code, but not the other way round. */
const fineness = ({ isCode, distinct = Number.MAX_VALUE }: KeyColumn): number => (isCode ? 0 : distinct);

/** Each row holds a value and its count of figures. This keeps the values that have nearly as many as any. */
function wellFilled(rows: Cell[][]): Cell[][] {
  const most = max(rows, ([, count]) => Number(count)) ?? 0;
  return rows.filter(([, count]) => Number(count) >= WELL_FILLED * most);
}

/** Chooses a key's total, its latest time, or else its value with the highest amount. A key of one value needs no filter. */
async function filterFor(
  key: KeyColumn,
  where: Filter[],
  amount: string,
  run: RunQuery,
): Promise<Filter | undefined> {
  const byTime = key.role === 'time' && key.type !== 'text';
  const { rows } = await run({
    where,
    groupBy: [key.name],
    aggregates: (['count', 'max'] as const).map((op) => ({ op, columns: [amount] })),
    sort: [{ column: byTime ? key.name : `count(${amount})`, descending: true }],
    limit: MAX_CHOICES,
  });
  if (rows.length < 2) return undefined;
  const filled = rows.filter(([value, count]) => value !== null && count);
  // Times to come are projections.
  const now = key.type === 'number' ? new Date().getUTCFullYear() : formatDate(Date.now(), 'datetime');
  const chosen = byTime
    ? wellFilled(filled.filter(([time]) => time! <= now))[0]
    : (filled.find(([value]) => isTotalIn(key, value!)) ??
      greatest(wellFilled(filled), ([, , highest]) => Number(highest)));
  return filterOn(key.name, (chosen ?? rows[0]!)[0]!);
}

/**
 * Finds filters that leave one row for each value of `axis`, or one row in all. Any row may be a total, a rate or a
 * running total, so a suggestion only chooses rows and never adds them up. Rows that no key tells apart stay.
 */
export async function filtersToOneRow(
  { keys, run }: ProfiledTable,
  amount: string,
  axis?: KeyColumn,
  start: Filter[] = [],
): Promise<Filter[]> {
  const axes = axis ? [axis] : [];
  const filters = [...start];
  const groupCount = async (by: KeyColumn[]): Promise<number> =>
    by.length === 0
      ? 1
      : (await run({ where: filters, groupBy: by.map(({ name }) => name), limit: 1 })).total;
  const others = keys
    .filter((key) => key !== axis)
    .sort((a, b) => ROLE_ORDER.indexOf(a.role) - ROLE_ORDER.indexOf(b.role) || fineness(b) - fineness(a));
  // A country's code, its continent or a footnote may differ from point to point. A unit or a sex may not.
  const mayVary = ({ role }: KeyColumn): boolean => role === 'other' || role === axis?.role;
  const narrowBy = async (key: KeyColumn): Promise<void> => {
    const filter = await filterFor(key, filters, amount, run);
    if (filter) filters.push(filter);
  };
  for (const key of others.filter((other) => !mayVary(other))) await narrowBy(key);
  for (const key of others.filter(mayVary)) {
    const points = await groupCount(axes);
    if ((await run({ where: filters, aggregates: [{ op: 'count' }] })).rows[0]![0] === points) break;
    if ((await groupCount([...axes, key])) > points) await narrowBy(key);
  }
  return filters;
}
