import type { Filter } from '../engine/query.ts';

/** A filter for each column that has a list of values. */
export function whereIn(chosen: Record<string, (string | number)[] | undefined>): Filter[] {
  return Object.entries(chosen).flatMap(([column, value]): Filter[] =>
    value ? [{ column, op: 'in', value }] : [],
  );
}
