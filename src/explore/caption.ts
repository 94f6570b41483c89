import { AGGREGATES } from '../engine/aggregates.ts';
import { FILTERS } from '../engine/filters.ts';
import type { Aggregate, Filter, Query } from '../engine/query.ts';
import { capitalized, counted, listed } from '../format.ts';

export function describeAggregate({ op, columns = [] }: Aggregate): string {
  return `${AGGREGATES[op].phrase} of ${listed(columns) || 'rows'}`;
}

const MAX_LISTED_VALUES = 12;

function describeValues(values: unknown[]): string {
  const more = values.length - MAX_LISTED_VALUES;
  return values.slice(0, MAX_LISTED_VALUES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function describeFilters(filters: Filter[]): string {
  return listed(
    filters.map(({ column, op, value = [] }) =>
      `${column} ${FILTERS[op].phrase} ${describeValues([value].flat())}`.trim(),
    ),
  );
}

/** Makes a title such as `Mean of cases by continent`. */
export function titleOf({ aggregates = [], groupBy = [], distinct }: Query, table: string): string {
  if (aggregates.length > 0)
    return capitalized(
      `${listed(aggregates.map(describeAggregate), 4)}${groupBy.length > 0 ? ` by ${listed(groupBy)}` : ''}`,
    );
  if (groupBy.length > 0) return `Values of ${listed(groupBy)}`;
  return `${distinct ? 'Distinct rows' : 'Rows'} of ${table}`;
}

/** Says which rows count, so that a downloaded picture cannot pass for the whole table. */
export function scopeOf(
  { join = [], unpivot, where = [], dropMissing, having = [], sort = [], limit }: Query,
  table: string,
): string {
  const order = listed(
    sort.map(({ column, descending }) => `${descending ? 'highest' : 'lowest'} ${column}`),
  );
  return [
    `From ${table}`,
    ...join.map(
      ({ type = 'inner', on }) =>
        `with ${type === 'left' ? 'a left' : 'an inner'} join on ${listed(on.map((key) => [key].flat()[0]!))}`,
    ),
    unpivot && `with ${unpivot.first} to ${unpivot.last} stacked`,
    where.length > 0 && `where ${describeFilters(where)}`,
    dropMissing && 'complete rows only',
    having.length > 0 && `keeping results whose ${describeFilters(having)}`,
    limit !== undefined && `the first ${counted(limit, 'row')}${order && ` by ${order}`}`,
  ]
    .filter(Boolean)
    .join(', ');
}
