import { advice, setting } from '../advice.ts';
import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import { didYouMean } from '../suggest.ts';
import { squeezed } from '../table/table.ts';
import type { ForcedType, ReadOptions } from './options.ts';
import type { LoadReport } from './report.ts';

const MAX_LISTED_COLUMNS = 30;

/** Finds the exact name, or else the first that differs only in case, spacing and punctuation. It gives -1 for none. */
function positionAmong(names: string[], typed: string): number {
  const exact = names.indexOf(typed);
  const loose = squeezed(typed);
  return exact >= 0 || loose === '' ? exact : names.findIndex((name) => squeezed(name) === loose);
}

const namesIn = (reports: LoadReport[]): string[] =>
  reports.flatMap(({ columns }) => columns.map(({ name }) => name));

/** The type that the user gave each column. A name that this file lacks may be meant for another. */
export function forcedTypes(names: string[], { types = [] }: ReadOptions): (ForcedType | undefined)[] {
  const forced: (ForcedType | undefined)[] = names.map(() => undefined);
  for (const { column, type } of types) {
    const position = positionAmong(names, column);
    if (position < 0) continue;
    if ((forced[position] ?? type) !== type)
      throw new Fault(
        'usage',
        advice`${setting('type')}: ${quoted(column)} cannot be both ${forced[position]!} and ${type}.`,
      );
    forced[position] = type;
  }
  return forced;
}

/** Each column that was given a type must be in one of the files that were read together. */
export function requireTypedColumns(files: { options?: ReadOptions }[], reports: LoadReport[]): void {
  const typed = new Set(files.flatMap(({ options }) => options?.types ?? []).map(({ column }) => column));
  const names = [...new Set(namesIn(reports))];
  for (const column of typed) {
    if (positionAmong(names, column) >= 0) continue;
    const hint = didYouMean(column, names) || ` The columns are ${listed(names, MAX_LISTED_COLUMNS)}.`;
    throw new Fault('usage', advice`${setting('type')}: There is no column ${quoted(column)}.${hint}`);
  }
}

/** Keeps only the types of a file's own columns, since it is stored apart from the files it came with and read without them. */
export function withOwnTypes(options: ReadOptions, reports: LoadReport[]): ReadOptions {
  const names = namesIn(reports);
  const types = options.types?.filter(({ column }) => positionAmong(names, column) >= 0);
  return types ? { ...options, types } : options;
}

/** Respells a cell that could be a code or a value, which is done only where the user has given its column a type. */
export function respelledAs(type: 'number' | 'date', cell: string): string {
  if (type === 'number') return cell.replace(/^([-+]?)0+(?=\d)/, '$1');
  const [, year, month = '1', day = '1'] =
    /^(\d{4})(\d\d)(\d\d)?$/.exec(cell) ?? /^(\d{4})(?:[-/](\d\d?))?$/.exec(cell) ?? [];
  return year ? `${year}-${month}-${day}` : cell;
}
