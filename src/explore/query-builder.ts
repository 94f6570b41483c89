import { requireColumn, requireDistinctNames, requireOrder } from '../engine/columns.ts';
import { planFilter, planInput, planSelection } from '../engine/plan.ts';
import { planDerived } from '../engine/plan-source.ts';
import { type Query, querySchema } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import type { ColumnInfo, Relation } from '../table/table.ts';

type ListClause = 'join' | 'derive' | 'where' | 'groupBy' | 'aggregates' | 'having' | 'sort';

function checkedClauses(clauses: Partial<Query>): Partial<Query> {
  const { data, error } = querySchema.safeParse({ from: 'table', ...clauses });
  if (error) throw new Fault('usage', `${error.issues[0]!.message}.`);
  return Object.fromEntries(Object.entries(data).filter(([clause]) => clause in clauses));
}

/** Puts a query together clause by clause, checking each, so that a fault can be laid at the flag or field that caused it. */
export class QueryBuilder {
  query: Query = { from: 'table' };
  readonly tables: Record<string, Relation>;
  /** The columns of the rows before grouping. */
  inputColumns: ColumnInfo[];

  constructor(table: Relation) {
    this.tables = { table };
    this.inputColumns = table.columns;
  }

  get resultColumns(): ColumnInfo[] {
    const { groupBy, aggregates, select } = this.query;
    return groupBy || aggregates || select
      ? planSelection({ groupBy, aggregates, select }, this.inputColumns).output
      : this.inputColumns;
  }

  set(clauses: Partial<Query>): void {
    if (clauses.select?.includes(''))
      throw new Fault('usage', 'The list has a comma with no name beside it.');
    const query = { ...this.query, ...checkedClauses(clauses) };
    const { from, join, unpivot, derive } = query;
    const reshapes = clauses.from || clauses.join || clauses.unpivot || clauses.derive;
    const columns = reshapes
      ? planInput({ from, join, unpivot, derive }, this.tables).columns
      : this.inputColumns;
    for (const filter of clauses.where ?? []) planFilter(columns, filter);
    planSelection(query, columns);
    [this.query, this.inputColumns] = [query, columns];
  }

  /** The clauses that a form repeats are checked on their own: planning a wide table for each would add up. */
  add<C extends ListClause>(clause: C, item: NonNullable<Query[C]>[number]): void {
    const { derive, where, sort } = checkedClauses({ [clause]: [item] });
    const longer = { [clause]: [...(this.query[clause] ?? []), item] };
    if (derive) {
      const derived = planDerived(derive[0]!, this.inputColumns);
      const columns = this.inputColumns.concat(derived);
      requireDistinctNames(columns.filter(({ name }) => name === derived.name));
      this.inputColumns = columns;
    } else if (where) planFilter(this.inputColumns, where[0]!);
    else if (sort && !this.query.select)
      requireOrder(requireColumn(this.resultColumns, sort[0]!.column), 'Sorting');
    else {
      this.set(longer);
      return;
    }
    this.query = { ...this.query, ...longer };
  }

  /** Keeps the highest rows by the first aggregate, or else by the last column of numbers. */
  top(count: number): void {
    const { select, distinct } = this.query;
    // An aggregate can rank the groups without being shown.
    const ranked = { ...this.query, select: this.query.aggregates?.length && !distinct ? undefined : select };
    const numbers = planSelection(ranked, this.inputColumns).output.filter(
      ({ name, type }) => type === 'number' && !this.query.groupBy?.includes(name),
    );
    const column = (this.query.aggregates?.length ? numbers[0] : numbers.at(-1))?.name;
    const [first, ...others] = this.query.sort ?? [];
    if (!first && !column)
      throw new Fault('usage', 'There is no column of numbers to rank by. Choose one to sort by.');
    this.set({
      sort: [{ column: first?.column ?? column!, descending: true }, ...others],
      limit: Math.min(count, this.query.limit ?? count),
    });
  }
}
