import { parse } from 'csv-parse/sync';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import { type ColumnInfo, columnNamed, findColumn, positionFinder } from '../table/table.ts';
import { FILTERS, type FilterName } from './filters.ts';
import type { Filter } from './query.ts';

// This file parses filters, and the names and lists in them, as they are typed in a query or a recipe.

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
