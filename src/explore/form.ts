import * as z from 'zod';
import type { Dataset } from '../datasets/dataset.ts';
import { AGGREGATES, type AggregateName } from '../engine/aggregates.ts';
import { DERIVATIONS, type DerivationName } from '../engine/derivations.ts';
import { columnIn, filterOf, parseList } from '../engine/filter-syntax.ts';
import { FILTERS, type FilterName } from '../engine/filters.ts';
import type { Filter } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import { labelledOptions, type Option, plainOptions } from '../page/field.ts';
import { FormReader } from '../page/form-reader.ts';
import type { ColumnInfo } from '../table/table.ts';
import { CHART_KINDS, type Plot } from './plot.ts';
import { QueryBuilder } from './query-builder.ts';
import { parseLabels, stackedName } from './syntax.ts';

const optionsByPhrase = (table: Record<string, { phrase: string }>): Option[] =>
  Object.entries(table).map(([value, { phrase }]) => ({ value, label: phrase }));

/** Reads the Explore form. Its lists come from the operator tables, and from the columns that exist at each step. */
export class ExploreForm extends FormReader {
  readonly builder: QueryBuilder;
  readonly datasets: Dataset[];
  /** This holds what the user chose of the chart. It is absent when no chart is wanted. */
  readonly chosenPlot?: Partial<Plot>;
  /** The filters that were accepted, by the name of their row. */
  readonly filters = new Map<string, Filter>();
  /** This names the first empty row of filters, unless all are in use. */
  freeFilterRow?: string;
  private readonly columnOptions = new Map<ColumnInfo[], Option[]>();

  constructor(dataset: Dataset, others: Dataset[], params: URLSearchParams) {
    super(params);
    this.builder = new QueryBuilder(dataset.table);
    this.datasets = [dataset];
    this.section('Join and reshape');
    this.readJoin(others.filter(({ engine }) => engine === dataset.engine));
    this.readUnpivot();
    this.section('New columns');
    this.readDerived();
    this.section('Filter');
    this.readFilters('where', 'where', this.builder.inputColumns);
    this.row();
    if (this.check('complete', 'Drop rows with any missing value')) this.builder.set({ dropMissing: true });
    this.section('Group and aggregate');
    this.readGroups();
    this.section('Sort and limit');
    this.readOrder();
    this.section('Chart');
    this.chosenPlot = this.readPlot();
  }

  private column(name: string, label: string, columns: ColumnInfo[], none = '–'): string {
    if (!this.columnOptions.has(columns))
      this.columnOptions.set(columns, plainOptions(columns.map((column) => column.name)));
    return this.choice(name, label, 'column', this.columnOptions.get(columns)!, none);
  }

  private readJoin(others: Dataset[]): void {
    const id = this.choice(
      'join',
      'Join with',
      'data set',
      others.map(({ id, name }) => ({ value: id, label: name })),
      '–',
    );
    const other = others.find((dataset) => dataset.id === id);
    if (!other) return;
    const type = this.choice<'inner' | 'left'>(
      'join_type',
      'Keep',
      'kind of join',
      labelledOptions({ inner: 'matching rows', left: 'all rows of this table' }),
    );
    const [own, on] = [this.builder.inputColumns, [] as [string, string][]];
    this.repeat('on', (name) => {
      const [left, right] = [
        this.column(name, 'Match column', own),
        this.column(`${name}_other`, 'To their column', other.table.columns, 'same name'),
      ];
      if (left) on.push([left, right || left]);
    });
    this.builder.tables.other = other.table;
    this.datasets.push(other);
    this.attempt('on', () => {
      if (on.length === 0) throw new Fault('usage', 'Choose the column on which the two tables match.');
      this.builder.add('join', { table: 'other', type, on });
    });
  }

  private readUnpivot(): void {
    this.row();
    const columns = this.builder.inputColumns;
    const [first, last] = [
      this.column('unpivot', 'Stack columns from', columns),
      this.column('unpivot_last', 'To', columns),
    ];
    const names = this.text('unpivot_names', 'Call their names', 'year') || stackedName(first);
    const values = this.text('unpivot_values', 'And their values', 'value') || 'value';
    if (first)
      this.attempt('unpivot', () =>
        this.builder.set({ unpivot: { first, last: last || first, names, values } }),
      );
  }

  private readDerived(): void {
    this.repeat('new', (name) => {
      const op = this.choice<DerivationName | ''>(
        name,
        'Work out',
        'kind of column',
        optionsByPhrase(DERIVATIONS),
        '–',
      );
      const { inputColumns } = this.builder;
      const columns = [
        this.column(`${name}_column`, 'Column', inputColumns),
        this.column(`${name}_other`, 'Second column', inputColumns),
      ];
      const number = this.text(
        `${name}_number`,
        'Or a number',
        undefined,
        z.string().regex(/^(-?\d+(\.\d+)?)?$/, 'Give a number such as 1000.'),
      );
      const [labels, as] = [
        this.text(`${name}_labels`, 'Labels, for mapping', '0=No, 1=Yes'),
        this.text(`${name}_name`, 'Name'),
      ];
      if (!op) return;
      const used = [columns[0]!, columns[1] || (number && Number(number))]
        .slice(0, DERIVATIONS[op].takes === 1 ? 1 : 2)
        .filter((input) => input !== '');
      this.attempt(name, () =>
        this.builder.add('derive', {
          op,
          columns: used,
          labels: op === 'map' ? parseLabels(labels) : undefined,
          as: as.trim() || undefined,
        }),
      );
    });
  }

  private readFilters(stem: string, clause: 'where' | 'having', columns: ColumnInfo[]): void {
    this.repeat(stem, (name) => {
      const column = this.column(
        name,
        clause === 'where' ? 'Keep rows where' : 'Keep results where',
        columns,
      );
      const op = this.choice<FilterName>(`${name}_op`, 'Test', 'test', optionsByPhrase(FILTERS));
      const value = this.text(`${name}_value`, 'Value');
      if (!column && clause === 'where') this.freeFilterRow = name;
      if (!column) return;
      this.attempt(name, () => {
        const filter = filterOf(column, op, value);
        this.builder.add(clause, filter);
        this.filters.set(name, filter);
      });
    });
  }

  private readGroups(): void {
    const { inputColumns } = this.builder;
    this.repeat('group', (name) => {
      const column = this.column(name, 'Group by', inputColumns);
      if (column) this.attempt(name, () => this.builder.add('groupBy', column));
    });
    this.repeat('agg', (name) => {
      const op = this.choice<AggregateName | ''>(
        name,
        'Aggregate',
        'aggregate',
        optionsByPhrase(AGGREGATES),
        '–',
      );
      const columns = [this.column(`${name}_column`, 'Of', inputColumns, 'rows')];
      if (op && (AGGREGATES[op].arities as readonly number[]).includes(2))
        columns.push(this.column(`${name}_other`, 'With', inputColumns));
      if (op)
        this.attempt(name, () => this.builder.add('aggregates', { op, columns: columns.filter(Boolean) }));
    });
    const { groupBy, aggregates } = this.builder.query;
    if (groupBy && !aggregates) this.attempt('agg1', () => this.builder.add('aggregates', { op: 'count' }));
    // Without groups, `having` is read only to be refused, since passing over a filter would mislead.
    if (groupBy || aggregates || this.hasAny('having'))
      this.readFilters('having', 'having', this.builder.resultColumns);
  }

  private readOrder(): void {
    const { builder } = this;
    const columns = builder.resultColumns;
    this.repeat('sort', (name) => {
      const column = this.column(name, 'Sort by', columns);
      const descending =
        this.choice(
          `${name}_order`,
          'Order',
          'order',
          labelledOptions({ asc: 'lowest first', desc: 'highest first' }),
        ) === 'desc';
      if (column) this.attempt(name, () => builder.add('sort', { column, descending }));
    });
    this.row();
    const [top, limit] = [this.count('top', 'Top (highest)'), this.count('limit', 'Limit (first)')];
    this.row();
    const select = this.text('columns', 'Only these columns', 'a, b, c');
    if (select)
      this.attempt('columns', () =>
        builder.set({ select: parseList(select).map((name) => columnIn(columns, name)) }),
      );
    if (this.check('distinct', 'Distinct rows'))
      this.attempt('distinct', () => builder.set({ distinct: true }));
    if (limit) builder.set({ limit });
    if (top) this.attempt('top', () => builder.top(top));
  }

  private readPlot(): Partial<Plot> | undefined {
    const columns = this.builder.resultColumns;
    const kind = this.choice<Plot['kind'] | 'none' | ''>(
      'kind',
      'Kind',
      'kind of chart',
      plainOptions([...CHART_KINDS, 'none']),
      'automatic',
    );
    const [x, y, series] = Object.entries({ x: 'Across', y: 'Value', series: 'Split into series by' }).map(
      ([name, label]) => this.column(name, label, columns, 'automatic'),
    );
    const log = this.check('log', 'Log axis');
    return kind === 'none' ? undefined : { kind: kind || undefined, x, y, series, log };
  }
}
