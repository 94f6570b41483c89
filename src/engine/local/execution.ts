import { sum } from 'd3-array';
import { stackAlike, takeTableRows } from '../../table/reshape.ts';
import { findColumn, type Table } from '../../table/table.ts';
import { MAX_GROUPS, tooManyGroups } from '../limits.ts';
import type { Plan } from '../plan.ts';
import type { RowRange } from './batch.ts';
import type { Meter } from './budget.ts';
import { type GroupedPart, Grouping } from './group.ts';
import { candidateBlocks, compileFilters, type RowFilter, scan } from './scan.ts';
import { type SelectedPart, SortedRows } from './selection.ts';
import { rowBytes } from './sizes.ts';

export type PartialAnswer = GroupedPart | SelectedPart;

export interface Answer {
  table: Table;
  total: number;
}

export interface RankedGroups extends Answer {
  /** This counts the groups before any was filtered out. */
  groupCount: number;
}

/** Runs one worker's part of a plan: it scans a range or merges parts, then gives a part or the answer. */
export class Execution {
  private readonly sink: Grouping | SortedRows;

  constructor(
    private readonly table: Table,
    private readonly plan: Plan,
    private readonly meter: Meter,
  ) {
    this.sink = plan.grouping
      ? new Grouping(table, plan.grouping, meter)
      : new SortedRows(table, plan, meter);
  }

  scan(filters: RowFilter[], range: RowRange, blocks: number[] = candidateBlocks(filters, range)): this {
    scan(filters, range, blocks, (batch) => this.sink.add(batch));
    return this;
  }

  /** Parts must come in the order of their ranges. */
  merge(parts: PartialAnswer[]): this {
    for (const part of parts) this.sink.merge(part as GroupedPart & SelectedPart);
    return this;
  }

  part(): PartialAnswer {
    return this.sink.part();
  }

  finish(): Answer {
    const { sink, plan, table, meter } = this;
    if (sink instanceof Grouping) return rank(sink.finish(), plan, meter);
    const { rows, total } = sink.finish();
    const columns = plan.output.map(({ name, source }) => ({ ...findColumn(table, source)!, name }));
    meter.reserve(rows.length * rowBytes(columns));
    return { table: takeTableRows({ ...table, columns }, rows), total };
  }

  /** Gives the groups that can still come within the limit, with all their columns. The worker must hold whole groups. */
  rankedGroups(): RankedGroups {
    const { plan, meter } = this;
    const groups = (this.sink as Grouping).finish();
    const limit = plan.limit === undefined ? undefined : plan.offset + plan.limit;
    const output = groups.columns.map(({ name, type }) => ({ name, type, source: name }));
    // Without a limit every group goes on, and is sorted once, at the end.
    const sort = limit === undefined ? [] : plan.sort;
    return {
      ...rank(groups, { ...plan, sort, offset: 0, limit, output }, meter),
      groupCount: groups.rowCount,
    };
  }
}

function rank(groups: Table, plan: Plan, meter: Meter): Answer {
  return new Execution(groups, { ...plan, grouping: undefined }, meter)
    .scan(compileFilters(groups, plan.having, meter), { start: 0, end: groups.rowCount })
    .finish();
}

export function mergeRanked(parts: RankedGroups[], plan: Plan, meter: Meter): Answer {
  if (sum(parts, ({ groupCount }) => groupCount) > MAX_GROUPS) throw tooManyGroups();
  meter.reserve(sum(parts, ({ table }) => table.rowCount * rowBytes(table.columns)));
  const groups = stackAlike(parts.map(({ table }) => table));
  return { ...rank(groups, { ...plan, having: [] }, meter), total: sum(parts, ({ total }) => total) };
}
