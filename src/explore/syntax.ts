import { AGGREGATES, type AggregateName } from '../engine/aggregates.ts';
import { DERIVATIONS, type DerivationName } from '../engine/derivations.ts';
import { columnIn, parseList, parsePair } from '../engine/filter-syntax.ts';
import type { Aggregate, Derived, SortKey } from '../engine/query.ts';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import { didYouMean } from '../suggest.ts';
import { type ColumnInfo, findColumn } from '../table/table.ts';

// This file parses the parts of a query as they are typed: in flags, and in the text fields of the form.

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
