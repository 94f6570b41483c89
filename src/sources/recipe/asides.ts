// Rows that stand among a table's own and are none of its cells: subtotals, a total of all years, and notes.
import { counted } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { type Column, columnNamed } from '../../table/table.ts';
import { isTotalOfGroups } from '../../vocabulary/labels.ts';
import { hasAnyValue, rowsWhere } from '../canonical/columns.ts';
import type { ImportState } from '../import-state.ts';
import { allKeys, columnOf, figureNames, keysOf } from './columns.ts';
import { readLabel } from './period-labels.ts';
import { PERIOD_ROLES } from './roles.ts';
import { withRows } from './rows.ts';
import type { FileRecipe } from './schema.ts';

/** CDC WONDER marks subtotals in its Notes column, and leaves the keys that they add up empty. */
export function hasSubtotals({ table }: LoadedTable): boolean {
  const notes = columnNamed(table, 'Notes');
  return notes !== undefined && textsOf(notes).includes('Total');
}

/** A subtotal is kept where the recipe gives a meaning to each key that it leaves empty. */
function withoutSubtotals(file: LoadedTable, recipe: FileRecipe, { remarks }: ImportState): LoadedTable {
  if (!hasSubtotals(file)) return file;
  const noteAt = cellReader(columnNamed(file.table, 'Notes')!);
  const keys = recipe.labels?.cause?.['']
    ? [...allKeys(keysOf(file, recipe)), ...(recipe.sumOver ?? []).map((name) => columnOf(file, name))].map(
        cellReader,
      )
    : undefined;
  const isKept = (row: number): boolean =>
    noteAt(row) !== 'Total' || Boolean(keys?.every((read) => read(row) !== null));
  remarks.set(
    'subtotals',
    keys
      ? 'Of the rows marked "Total", the dashboard takes those for all causes, all ages or both sexes.'
      : 'The dashboard passes over the rows marked "Total", and adds up its own.',
  );
  return withRows(file, rowsWhere(file.table.rowCount, isKept));
}

const hasTime = (label: string): boolean =>
  /^\D{0,12}\d{4}/.test(label) || /\d\W\d/.test(label.slice(0, 4)) || readLabel(label) !== undefined;

/** Gives a test for the rows in which a column says no time, or nothing if all its rows say one. */
function timelessIn(column: Column): ((row: number) => boolean) | undefined {
  const isTimeless = [true, ...textsOf(column).map((label) => !hasTime(label))];
  if (column.missing === 0 && isTimeless.lastIndexOf(true) === 0) return undefined;
  if (column.encoding === 'dictionary') return (row) => isTimeless[column.data[row]!]!;
  const isThere = hasAnyValue([column]);
  return (row) => !isThere(row);
}

/** A row with no time is a note if it has no figures, and a total of all times if it says that it is a total. */
function withoutTimeless(file: LoadedTable, recipe: FileRecipe, state: ImportState): LoadedTable {
  const role = (['year', ...PERIOD_ROLES] as const).find((one) => recipe.columns?.[one]);
  if (!role || !timelessIn(columnOf(file, recipe.columns![role]!))) return file;
  const keys = keysOf(file, recipe);
  const isTimeless = timelessIn(keys.roles[role]!) ?? (() => false);
  const hasFigures = hasAnyValue(figureNames(recipe).map((name) => columnOf(file, name)));
  const [firstAt, timeAt] = [cellReader(file.table.columns[0]!), cellReader(keys.roles[role]!)];
  const saysTotal = (row: number): boolean => isTotalOfGroups(String(timeAt(row) ?? firstAt(row)));
  const asides: number[] = [];
  const kept = rowsWhere(file.table.rowCount, (row) => {
    if (!isTimeless(row) || (hasFigures(row) && !saysTotal(row))) return true;
    asides.push(row);
    return false;
  });
  if (!kept || kept.length === 0) return file;
  state.byNewerRules ||= role === 'year' || asides.some((row) => timeAt(row) === null || !saysTotal(row));
  state.remarks.set(
    `timeless ${file.report.file}`,
    `The dashboard passes over ${counted(asides.length, 'row')} of notes or of totals for all times, from line ${lineOfRow(file.lines, asides[0]!)}.`,
  );
  return withRows(file, kept);
}

export const withoutAsides = (file: LoadedTable, recipe: FileRecipe, state: ImportState): LoadedTable =>
  withoutTimeless(withoutSubtotals(file, recipe, state), recipe, state);
