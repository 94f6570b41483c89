import type { Table } from '../../table/table.ts';
import type { Plan } from '../plan.ts';

/** Leaves the tables only the columns that a plan reads, since each column in a message costs time. */
export function tablesRead(plan: Plan, tables: Record<string, Table>): Record<string, Table> {
  const read = new Map<string, Set<string>>();
  const visit = (source: Plan['source'], names: string[]): void => {
    if (typeof source === 'string') {
      const known = read.get(source) ?? new Set();
      for (const name of names) known.add(name);
      read.set(source, known);
      return;
    }
    visit(source.source, source.reads);
    for (const { source: right, on, added } of source.joins) {
      const reads = new Set(source.reads);
      const taken = added.filter(({ name }) => reads.has(name)).map((column) => column.source);
      visit(right, [...on.map(([, key]) => key), ...taken]);
    }
  };
  visit(plan, []);
  return Object.fromEntries(
    [...read].map(([table, names]) => {
      const { rowCount, columns } = tables[table]!;
      return [table, { rowCount, columns: columns.filter(({ name }) => names.has(name)) }];
    }),
  );
}
