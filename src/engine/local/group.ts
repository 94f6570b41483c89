import { sum } from 'd3-array';
import { codedTextColumn, summarize } from '../../table/build.ts';
import { allocateCodes } from '../../table/memory.ts';
import { type Column, findColumn, type Table } from '../../table/table.ts';
import { AGGREGATES } from '../aggregates.ts';
import { MAX_GROUPS, tooManyGroups } from '../limits.ts';
import type { Plan, PlannedAggregate } from '../plan.ts';
import { type AccumulatedPart, type Accumulator, accumulatorFor } from './accumulator.ts';
import type { Batch } from './batch.ts';
import type { Meter } from './budget.ts';
import { type Grouper, grouperFor } from './grouper.ts';

export interface GroupedPart {
  groups: unknown;
  aggregates: AccumulatedPart[];
}

/** Groups rows of one table, or merges the groups that other workers found in it. */
export class Grouping {
  private readonly grouper: Grouper;
  private readonly accumulators: Accumulator[];

  constructor(
    private readonly table: Table,
    private readonly plan: NonNullable<Plan['grouping']>,
    private readonly meter: Meter,
  ) {
    const columns = (names: string[]): Column[] => names.map((name) => findColumn(table, name)!);
    // The kind of grouper is chosen by the whole table, so that the parts of all workers fit together.
    this.grouper = grouperFor(columns(plan.keys), table.rowCount, meter, MAX_GROUPS);
    this.accumulators = plan.aggregates.map((aggregate) =>
      accumulatorFor(AGGREGATES[aggregate.op], columns(aggregate.columns), meter),
    );
    meter.reserveAhead(this.checkedCount() * sum(this.accumulators, ({ groupBytes }) => groupBytes));
  }

  add(batch: Batch): void {
    const groups = this.grouper.assign(batch);
    const count = this.checkedCount();
    for (const accumulator of this.accumulators) accumulator.add(batch, groups, count);
  }

  part(): GroupedPart {
    return {
      groups: this.grouper.part(),
      aggregates: this.accumulators.map((accumulator) => accumulator.part(this.checkedCount())),
    };
  }

  merge({ groups, aggregates }: GroupedPart): void {
    const regrouping = this.grouper.absorb(groups);
    for (const [index, accumulator] of this.accumulators.entries())
      accumulator.merge(aggregates[index]!, regrouping, this.checkedCount());
  }

  finish(): Table {
    const count = this.checkedCount();
    const { used, keys } = this.grouper.finish();
    this.meter.reserve(8 * used.length * this.accumulators.length);
    const results = this.plan.aggregates.map((aggregate, index) =>
      this.resultColumn(aggregate, this.accumulators[index]!.finish(used, count)),
    );
    return { rowCount: used.length, columns: [...keys, ...results] };
  }

  private checkedCount(): number {
    if (this.grouper.count > MAX_GROUPS) throw tooManyGroups();
    return this.grouper.count;
  }

  private resultColumn({ name, type, columns }: PlannedAggregate, values: Float64Array): Column {
    // Adding zero turns -0 into 0.
    for (let group = 0; group < values.length; group++)
      values[group] = Number.isFinite(values[group]) ? values[group]! + 0 : Number.NaN;
    const input = type === 'text' ? findColumn(this.table, columns[0]!) : undefined;
    if (input?.encoding !== 'dictionary')
      return { name, type, encoding: 'float', data: values, ...summarize(values, 'private') };
    const codes = allocateCodes(input.maxCode, values.length, 'private');
    codes.set(values);
    return codedTextColumn(name, codes, input.dictionary, 'private');
  }
}
