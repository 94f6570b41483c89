import { parse } from 'csv-parse/sync';
import { AGGREGATES, type AggregateName } from '../engine/aggregates.ts';
import { DERIVATIONS, type DerivationName } from '../engine/derivations.ts';
import { FILTERS, type FilterName } from '../engine/filters.ts';
import type { Aggregate, Derived, Filter, SortKey } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import { didYouMean } from '../suggest.ts';
import { type ColumnInfo, columnNamed, findColumn, positionFinder } from '../table/table.ts';

// This file parses the parts of a query as they are typed: in flags, and in the text fields of the form.

const SPELLINGS: Record<string, FilterName> = { '==': '=', '<>': '!=', '≠': '!=', '≤': '<=', '≥': '>=' };
const OPERATORS = [...Object.keys(FILTERS), ...Object.keys(SPELLINGS)].sort((a, b) => b.length - a.length);
const OPERATOR = new RegExp(
  OPERATORS.map((op) => (/^\w/.test(op) ? ` ${op}(?= |\\(|$)` : op)).join('|'),
  'gi',
);

const unquoted = (text: string): string => text.trim().replace(/^(["'`])(.*)\1$/s, '$2');

const caselessPosition = positionFinder((name) => name.toLowerCase());

/** Finds the table's own spelling of a typed name. An unknown name stays, for the planner to refuse with a hint. */
export function columnIn(columns: ColumnInfo[], typed: string): string {
  const bare = unquoted(typed);
  // Without its punctuation, 20.10 or a-1 would pass for the column 2010 or a1.
  const loose = /^[\d.]+$|[-+*/]/.test(bare)
    ? columns[caselessPosition(columns, bare) ?? -1]
    : columnNamed({ columns }, bare);
  return (findColumn({ columns }, typed) ?? findColumn({ columns }, bare) ?? loose)?.name ?? bare;
}

/** Reads a list such as `a, b, "c, d"`. */
export function parseList(text: string): string[] {
  try {
    const quote = text.trim().startsWith("'") ? "'" : '"';
    return (parse(text, { trim: true, quote, escape: quote }) as string[][]).flat();
  } catch {
    throw new Fault(
      'usage',
      `${quoted(text)} is not a list. Separate values with commas, and put quotes around one that holds a comma.`,
    );
  }
}

/** Reads labels such as `0=No, 1=Yes`. */
export function parseLabels(text: string): Record<string, string> {
  const pairs = parseList(text).map((pair) =>
    /^(.[^=]*)=(.+)$/s
      .exec(pair)
      ?.slice(1)
      .map((side) => side.trim()),
  );
  if (pairs.length === 0 || pairs.includes(undefined))
    throw new Fault('usage', 'Write labels as CODE=LABEL, such as 0=No, 1=Yes.');
  return Object.fromEntries(pairs as string[][]);
}

export function filterOf(column: string, op: FilterName, value: string): Filter {
  const { operands } = FILTERS[op];
  if (operands === 'none') return { column, op };
  if (value.trim() === '')
    throw new Fault(
      'usage',
      `"${column} ${FILTERS[op].phrase}" needs a value. For empty cells, use "is missing".`,
    );
  return {
    column,
    op,
    value: operands === 'many' ? parseList(value.trim().replace(/^\((.*)\)$/s, '$1')) : value.trim(),
  };
}

/** Reads `year<=2018`, `place in Peru,Chile` or `deaths is missing`. A name may hold an operator, as `Deaths in 2010` does. */
export function parseFilter(text: string, columns: ColumnInfo[]): Filter {
  const cuts = [...text.matchAll(OPERATOR)];
  const cut =
    cuts.findLast(({ index }) => findColumn({ columns }, unquoted(text.slice(0, index)))) ??
    cuts.find(({ 0: op }) => !op.startsWith(' ')) ??
    cuts[0];
  if (!cut?.index)
    throw new Fault(
      'usage',
      `${quoted(text)} is not a filter. Write COLUMN, then one of ${Object.keys(FILTERS).join(', ')}, then a value.`,
    );
  const typed = cut[0].trim().toLowerCase();
  const [op, rest] = [SPELLINGS[typed] ?? (typed as FilterName), text.slice(cut.index + cut[0].length)];
  if (FILTERS[op].operands === 'none' && rest.trim()) throw new Fault('usage', `"${op}" takes no value.`);
  return filterOf(
    columnIn(columns, text.slice(0, cut.index)),
    op,
    FILTERS[op].operands === 'many' ? rest : unquoted(rest),
  );
}

/** Cuts at the mark that leaves a column on both sides, since names may hold the mark too. */
export function parsePair(text: string, mark: string, columns: ColumnInfo[]): [string, string] | undefined {
  const pieces = text.split(mark);
  const pairs = pieces
    .slice(1)
    .map(
      (_, at) =>
        [pieces.slice(0, at + 1), pieces.slice(at + 1)].map((side) => columnIn(columns, side.join(mark))) as [
          string,
          string,
        ],
    );
  return pairs.find((pair) => pair.every((name) => findColumn({ columns }, name))) ?? pairs[0];
}

/** Reads `count()`, `mean(deaths)` or `corr(a,b)`. The result's column is named as it was typed. */
export function parseAggregate(text: string, columns: ColumnInfo[]): Aggregate {
  const [, typed = text, inside] = /^\s*(\w+)\((.*)\)\s*$/s.exec(text) ?? [];
  const op = typed.toLowerCase() as AggregateName;
  if (inside === undefined || !Object.hasOwn(AGGREGATES, op)) {
    const names = Object.keys(AGGREGATES);
    throw new Fault(
      'usage',
      `${quoted(text)} is not an aggregate.${didYouMean(typed, names)} Write NAME(COLUMN) with one of ${names.join(', ')}.`,
    );
  }
  const pair = (AGGREGATES[op].arities as readonly number[]).includes(2) && parsePair(inside, ',', columns);
  return {
    op,
    as: text.trim(),
    columns: pair || (['', '*'].includes(inside.trim()) ? [] : [columnIn(columns, inside)]),
  };
}

/** Reads `rate=deaths/people`, `all=sum(a..z)`, `y=year(date)` or `sex=map(code, 1=Male, 2=Female)`. */
export function parseDerived(text: string, columns: ColumnInfo[]): Derived {
  const [, as, formula = ''] = /^\s*([^=]+?)\s*=(.+)$/s.exec(text) ?? [];
  const [, call, inside = ''] = /^\s*(\w+)\((.*)\)\s*$/s.exec(formula) ?? [];
  if (call && Object.hasOwn(DERIVATIONS, call)) {
    const op = call as DerivationName;
    const [coded, ...labels] = inside.split(',');
    if (op === 'map')
      return { as, op, columns: [columnIn(columns, coded!)], labels: parseLabels(labels.join(',')) };
    return {
      as,
      op,
      columns: (op === 'sum' && parsePair(inside, '..', columns)) || [columnIn(columns, inside)],
    };
  }
  const isColumn = (name: string): boolean => Boolean(findColumn({ columns }, name));
  const operand = (name: string): string | number =>
    !isColumn(name) && /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(name) ? Number(name) : name;
  const readings = (['/', '*', '+', '-'] as const)
    .map((op) => ({ as, op, columns: parsePair(formula, op, columns)?.map(operand) ?? [] }))
    .filter((one) => one.columns.length > 0);
  const sound = readings.find((one) =>
    one.columns.every((input) => typeof input === 'number' || isColumn(input)),
  );
  if (!sound && readings.length > 1)
    throw new Fault('usage', 'A new column takes one operation. For a/b*100, make r=a/b and then r*100.');
  const derived = sound ?? readings[0];
  if (!derived)
    throw new Fault(
      'usage',
      `${quoted(text)} is not a new column. Write NAME= and then A+B, A-B, A*B, A/B, sum(A..Z), year(A), month(A) or map(A, 0=No, 1=Yes).`,
    );
  return derived;
}

/** Reads `deaths`, and for the highest first `-deaths` or `deaths desc`. */
export function parseSort(text: string, columns: ColumnInfo[]): SortKey {
  if (findColumn({ columns }, text)) return { column: text };
  const [, minus, name, word] = /^(-)?(.*?)(?:[ :](asc|desc))?$/is.exec(text)!;
  return { column: columnIn(columns, name!), descending: Boolean(minus) || word?.toLowerCase() === 'desc' };
}

/** Names the column that takes the names of stacked columns. */
export const stackedName = (first: string): string => (/^\d{4}$/.test(first) ? 'year' : 'name');
