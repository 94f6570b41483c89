import type { ColumnType } from '../../table/table.ts';
import { AGGREGATES, type AggregateOperator } from '../aggregates.ts';
import { DERIVATIONS, type Derivation } from '../derivations.ts';
import { FILTERS, type FilterOperator } from '../filters.ts';
import { hasFileOrder, type Plan, type PlannedAggregate, type PlannedFilter } from '../plan.ts';
import type { PlannedDerived, PlannedUnpivot } from '../plan-source.ts';
import { quote, tableSql } from './quote.ts';
import { missingSql, presentSql, type RemoteTable, ROW_NUMBER, storedName } from './schema.ts';

interface Term {
  sql: string;
  type: ColumnType;
}

/** Something to select from, and the SQL for each of its columns. */
interface Rows {
  from: string;
  terms: Map<string, Term>;
}

/** The key of the term for a row's place in its file. It is empty because no column's name can be. */
const FILE_ORDER = '';

const present = ({ sql, type }: Term): string => presentSql(sql, type);
const allOf = (conditions: string[]): string =>
  conditions.map((condition) => `(${condition})`).join(' AND ') || '1';
/** Turns infinities into NaN and -0 into 0, so that equal values group together. */
const finite = (sql: string): string => `if(isFinite(${sql}), ${sql} + 0., nan)`;

function whereSql(filters: PlannedFilter[], { terms }: Rows): string {
  const conditions = filters.flatMap(({ column, op, values }) => {
    const term = terms.get(column)!;
    const { sql }: FilterOperator = FILTERS[op];
    return sql
      ? [
          present(term),
          sql(
            term.sql,
            values.map((value) => quote(value)),
            values,
          ),
        ]
      : [`(${present(term)}) = 0`];
  });
  return conditions.length > 0 ? ` WHERE ${allOf(conditions)}` : '';
}

function aggregateSql({ op, columns, type }: PlannedAggregate, { terms }: Rows): string {
  const { sql, counts }: AggregateOperator = AGGREGATES[op];
  const inputs = columns.map((name) => terms.get(name)!);
  const complete = allOf(inputs.map(present));
  const value = sql(
    inputs.map((input) => input.sql),
    complete,
  );
  if (counts) return `toFloat64(${value})`;
  return `if(countIf(${complete}) = 0, ${missingSql(type)}, ${type === 'text' ? value : finite(value)})`;
}

function derivedSql({ op, inputs: given, labels }: PlannedDerived, { terms }: Rows): string {
  const { sql }: Derivation = DERIVATIONS[op];
  const inputs = given.map(
    (input): Term =>
      typeof input === 'string'
        ? terms.get(input)!
        : { sql: `materialize(toFloat64(${quote(input)}))`, type: 'number' },
  );
  if (sql) return finite(sql(inputs.map((input) => input.sql)));
  const code = inputs[0]!.type === 'text' ? inputs[0]!.sql : `toString(${inputs[0]!.sql})`;
  const cases = labels.flatMap(([from, to]) => [`${code} = ${quote(from)}`, quote(to)]);
  return `multiIf(${[`(${present(inputs[0]!)}) = 0`, "''", ...cases, code].join(', ')})`;
}

/** Writes a plan as SQL. Every alias is made here and used once, since an alias hides a column of the same name. */
export class Compiler {
  private aliases = 0;

  constructor(
    private readonly database: string,
    private readonly tables: Record<string, RemoteTable>,
  ) {}

  /** A query in brackets, which gives the plan's output. */
  compile(plan: Plan): string {
    return this.answer(plan).from;
  }

  private alias(): string {
    return `v${this.aliases++}`;
  }

  private select(terms: [string, Term][], from: string, more: string[] = []): Rows {
    const aliased = terms.map(([name, term]): [string, Term] => [name, { ...term, sql: this.alias() }]);
    const list = [...terms.map(([, { sql }], index) => `${sql} AS ${aliased[index]![1].sql}`), ...more];
    return {
      from: `(SELECT ${list.join(', ') || `1 AS ${this.alias()}`} FROM ${from})`,
      terms: new Map(aliased),
    };
  }

  private source(source: Plan['source']): Rows {
    if (typeof source !== 'string') return this.answer(source);
    const { table, columns } = this.tables[source]!;
    return {
      from: tableSql(this.database, table),
      terms: new Map(columns.map(({ name, type }, index) => [name, { sql: storedName(index), type }])),
    };
  }

  /** Both sides are whole subqueries, so that rows meet whichever shards they are on. */
  private join(left: Rows, join: Plan['joins'][number], reads: Set<string>): Rows {
    const right = this.source(join.source);
    const pairs = join.on.map(([one, other]) => [left.terms.get(one)!, right.terms.get(other)!] as const);
    const keys = Array.from({ length: Math.max(1, pairs.length) }, () => this.alias());
    const keysOf = (side: 0 | 1): string[] =>
      keys.map((key, index) => `${pairs[index]?.[side].sql ?? 'materialize(1)'} AS ${key}`);
    const matched = this.alias();
    const one = this.select(
      [...left.terms].filter(([name]) => reads.has(name)),
      left.from,
      keysOf(0),
    );
    const other = this.select(
      join.added
        .filter(({ name }) => reads.has(name))
        .map(({ name, source }) => [name, right.terms.get(source)!]),
      `${right.from} WHERE ${allOf(pairs.map(([, key]) => present(key)))}`,
      [...keysOf(1), `materialize(1) AS ${matched}`],
    );
    // A row with no partner gets zeros from ClickHouse, which must read as missing.
    const added = [...other.terms].map(([name, { sql, type }]): [string, Term] => [
      name,
      { type, sql: `if(${matched} = 1, ${sql}, ${missingSql(type)})` },
    ]);
    const kind = join.keepsUnmatched ? 'LEFT' : 'INNER';
    return this.select(
      [...one.terms, ...added],
      `${one.from} AS ${this.alias()} ALL ${kind} JOIN ${other.from} AS ${this.alias()} USING (${keys.join(', ')})`,
    );
  }

  private unpivot(rows: Rows, { kept, stacked, names, values }: PlannedUnpivot, reads: Set<string>): Rows {
    const [name, value] = [this.alias(), this.alias()];
    const labels = stacked.map((label) =>
      names.type === 'text' ? quote(label) : `toFloat64(${quote(Number(label))})`,
    );
    const cells = stacked.map((column) => rows.terms.get(column)!.sql);
    const terms = kept
      .filter((column) => reads.has(column.name))
      .map((column): [string, Term] => [column.name, rows.terms.get(column.name)!]);
    return this.select(
      [
        ...terms,
        [names.name, { sql: name, type: names.type }],
        [values.name, { sql: value, type: values.type }],
      ],
      `${rows.from} ARRAY JOIN [${labels.join(', ')}] AS ${name}, [${cells.join(', ')}] AS ${value}`,
    );
  }

  private answer(plan: Plan): Rows {
    const { grouping, offset, limit } = plan;
    const reads = new Set(plan.reads);
    const numbered = !grouping && hasFileOrder(plan) && !plan.unordered;
    let rows = this.source(plan.source);
    if (numbered) rows.terms.set(FILE_ORDER, { sql: ROW_NUMBER, type: 'number' });
    for (const join of plan.joins) rows = this.join(rows, join, reads);
    if (plan.unpivot) rows = this.unpivot(rows, plan.unpivot, reads);
    for (const derived of plan.derive) {
      const kept = [...rows.terms].filter(([name]) => name === FILE_ORDER || reads.has(name));
      rows = this.select(
        [...kept, [derived.name, { sql: derivedSql(derived, rows), type: derived.type }]],
        rows.from,
      );
    }
    let rest = whereSql(plan.where, rows);
    if (grouping) {
      const keys = grouping.keys.map((name): [string, Term] => [name, rows.terms.get(name)!]);
      const results = grouping.aggregates.map((one): [string, Term] => [
        one.name,
        { sql: aggregateSql(one, rows), type: one.type },
      ]);
      rows = this.select(
        [...keys, ...results],
        rows.from + rest + (keys.length > 0 ? ` GROUP BY ${keys.map(([, { sql }]) => sql).join(', ')}` : ''),
      );
      rest = whereSql(plan.having, rows);
    }
    const order = plan.sort.flatMap(({ column, descending }) => {
      const term = rows.terms.get(column)!;
      const value = term.type === 'text' ? term.sql : `if(${present(term)}, ${term.sql}, 0.)`;
      return [`${present(term)} DESC`, `${value}${descending ? ' DESC' : ''}`];
    });
    if (numbered) order.push(rows.terms.get(FILE_ORDER)!.sql);
    if (order.length > 0) rest += ` ORDER BY ${[...new Set(order)].join(', ')}`;
    if (offset > 0 || limit !== undefined)
      rest += ` LIMIT ${quote(offset)}, ${quote(limit ?? Number.MAX_SAFE_INTEGER)}`;
    return this.select(
      plan.output.map(({ name, source }) => [name, rows.terms.get(source)!]),
      rows.from + rest,
    );
  }
}
