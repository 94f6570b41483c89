// Rows that stand among a table's own and are none of its cells: subtotals, a total of all years, and notes.
import { counted } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { type Column, columnNamed } from '../../table/table.ts';
import { isTotalOfGroups } from '../../vocabulary/labels.ts';
import { hasAnyValue, rowsWhere } from '../canonical/columns.ts';
import type { ImportState } from '../import-state.ts';
import { columnOf, figureNames, keysOf } from './columns.ts';
import { readLabel } from './period-labels.ts';
import { PERIOD_ROLES } from './roles.ts';
import { withRows } from './rows.ts';
import type { FileRecipe } from './schema.ts';

/** CDC WONDER marks subtotals in its Notes column, and leaves their keys empty. */
function withoutSubtotals(file: LoadedTable, { remarks }: ImportState): LoadedTable {
  const notes = columnNamed(file.table, 'Notes');
  if (!notes || !textsOf(notes).includes('Total')) return file;
  remarks.set('subtotals', 'The dashboard passes over the rows marked "Total", and adds up its own.');
  const noteAt = cellReader(notes);
  return withRows(
    file,
    rowsWhere(file.table.rowCount, (row) => noteAt(row) !== 'Total'),
  );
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
  withoutTimeless(withoutSubtotals(file, state), recipe, state);
