import { quickselect } from 'd3-array';
import { BLOCK_ROWS, findColumn, type Table } from '../../table/table.ts';
import type { Plan } from '../plan.ts';
import type { SortKey } from '../query.ts';
import { type Batch, batchesOf, batchReader, rowAt, withRoom } from './batch.ts';
import type { Meter } from './budget.ts';

export interface SelectedPart {
  rows: Int32Array;
  total: number;
}

/** Sorting with a comparator works on two copies of the rows, in the heap. */
const SORT_ROW_BYTES = 16;

/** Missing values come last in either direction, and ties keep the table's order. */
function rowComparator(table: Table, sort: SortKey[]): (a: number, b: number) => number {
  const keys = sort.map(({ column: name, descending }) => {
    const { data, encoding } = findColumn(table, name)!;
    return { data, sign: descending ? -1 : 1, missingCode: encoding === 'float' ? Number.NaN : 0 };
  });
  return (a, b) => {
    for (const { data, sign, missingCode } of keys) {
      const first = data[a]!;
      const second = data[b]!;
      const firstMissing = first === missingCode || Number.isNaN(first);
      const secondMissing = second === missingCode || Number.isNaN(second);
      if (firstMissing !== secondMissing) return firstMissing ? 1 : -1;
      if (!firstMissing && first !== second) return first < second ? -sign : sign;
    }
    return a - b;
  };
}

/**
 * Finds the only blocks that can hold the first N rows of a sorted table. Each block has a row at the end of its zone,
 * so the N best ends are N rows, and nothing worse than them is wanted.
 */
export function leadingBlocks(
  table: Table,
  { grouping, where, sort: [first], offset, limit }: Plan,
): number[] | undefined {
  if (grouping || where.length > 0 || !first || !limit) return undefined;
  const { zones } = findColumn(table, first.column)!;
  const ends = new Float64Array(zones.length / 2);
  if (offset + limit > ends.length) return undefined;
  for (let block = 0; block < ends.length; block++)
    ends[block] = first.descending ? -zones[2 * block + 1]! : zones[2 * block]!;
  const cutoff = quickselect(ends.slice(), offset + limit - 1)[offset + limit - 1]!;
  const blocks: number[] = [];
  for (let block = 0; block < ends.length; block++) if (ends[block]! <= cutoff) blocks.push(block);
  return blocks;
}

/** Collects rows in sorted order. With a limit it holds only those that can still make the cut. */
export class SortedRows {
  private rows: Int32Array = new Int32Array(BLOCK_ROWS);
  private length = 0;
  private total = 0;
  private readonly wanted: number;
  private readonly compare: (a: number, b: number) => number;
  private readonly lead?: {
    read: (batch: Batch) => Float64Array;
    sign: number;
    valueAt(row: number): number;
    bestOf(block: number): number;
  };
  /** The cutoff is the first sort value, times its sign, of the last row that is within the limit so far. */
  private cutoff = Number.NaN;

  constructor(
    table: Table,
    private readonly plan: Pick<Plan, 'sort' | 'offset' | 'limit'>,
    private readonly meter: Meter,
  ) {
    this.wanted = plan.offset + (plan.limit ?? Number.POSITIVE_INFINITY);
    this.compare = rowComparator(table, plan.sort);
    const [first] = plan.sort;
    if (!first) return;
    const [column, sign] = [findColumn(table, first.column)!, first.descending ? -1 : 1];
    const base = column.encoding === 'offset' ? column.base : 0;
    this.lead = {
      read: batchReader(column),
      sign,
      valueAt: (row) =>
        sign * (column.encoding === 'float' ? column.data[row]! : base + (column.data[row] || Number.NaN)),
      bestOf: (block) => sign * (base + column.zones[2 * block + Number(sign < 0)]!),
    };
  }

  add(batch: Batch): void {
    const { lead, cutoff } = this;
    this.total += batch.length;
    if (this.wanted === 0 || (!lead && this.length >= this.wanted)) return;
    // Once the first rows are in, few blocks hold a value that can still make the cut.
    if (lead && batch.start !== undefined && lead.bestOf(Math.floor(batch.start / BLOCK_ROWS)) > cutoff)
      return;
    this.rows = withRoom(this.rows, this.length + batch.length, this.meter);
    const values = lead?.read(batch);
    const full = 2 * this.wanted + 16;
    for (let index = 0; index < batch.length; index++) {
      if (values && !(lead!.sign * values[index]! <= this.cutoff || Number.isNaN(this.cutoff))) continue;
      this.rows[this.length++] = rowAt(batch, index);
      if (this.length >= full) this.trim();
    }
  }

  part(): SelectedPart {
    if (this.length > this.wanted) this.trim();
    this.meter.reserve(4 * this.length);
    return { rows: this.rows.slice(0, this.length), total: this.total };
  }

  merge({ rows, total }: SelectedPart): void {
    for (const batch of batchesOf(rows)) this.add(batch);
    this.total += total - rows.length;
  }

  finish(): SelectedPart {
    this.trim();
    this.meter.reserve(4 * this.length);
    return { rows: this.rows.slice(Math.min(this.plan.offset, this.length), this.length), total: this.total };
  }

  private trim(): void {
    if (this.lead)
      this.meter.during(SORT_ROW_BYTES * this.length, () =>
        this.rows.subarray(0, this.length).sort(this.compare),
      );
    this.length = Math.min(this.length, this.wanted);
    if (this.lead && this.length === this.wanted && this.length > 0) {
      this.cutoff = this.lead.valueAt(this.rows[this.length - 1]!);
    }
  }
}
