import { FILTERS } from '../engine/filters.ts';
import type { Filter } from '../engine/query.ts';
import type { LinkParams } from '../page/form.ts';
import type { Cell } from '../table/table.ts';

const listItem = (value: string): string =>
  /^\s|\s$|[,"'()\r\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;

/** Keeps the rows that hold this very value. A typed value loses the spaces around it, and a quoted one in a list does not. */
export function filterOn(column: string, cell: Cell): Filter {
  if (cell === null) return { column, op: 'is missing' };
  return typeof cell === 'string' && cell !== cell.trim()
    ? { column, op: 'in', value: [cell] }
    : { column, op: '=', value: cell };
}

export const filterOut = (column: string, values: string[]): Filter =>
  values.length === 1 ? { column, op: '!=', value: values[0] } : { column, op: 'not in', value: values };

/** Writes a filter as the parameters of the form's row `name`. */
export function filterParams(name: string, { column, op, value }: Filter): LinkParams {
  const values = [value ?? []].flat().map(String);
  return {
    [name]: column,
    [`${name}_op`]: op === '=' ? undefined : op,
    [`${name}_value`]: FILTERS[op].operands === 'many' ? values.map(listItem).join(', ') : values[0],
  };
}
