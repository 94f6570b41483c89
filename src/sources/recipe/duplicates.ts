// Rows that claim the same cell. Nothing says which of them is right, so the cell may be left without figures.
import { counted, listed } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { distinctRowsIn, mapNumbers, withColumns } from '../canonical/columns.ts';
import type { Notes } from '../import-state.ts';
import { columnOf, figureNames } from './columns.ts';
import { withRows } from './rows.ts';
import type { FileRecipe } from './schema.ts';

/** The names of the columns that tell a table's rows apart. */
export function keyNames(recipe: FileRecipe): string[] {
  const { columns = {}, groups = [], sumOver = [] } = recipe;
  const figures = new Set(figureNames(recipe));
  return [...Object.values(columns), ...groups, ...sumOver].filter((name) => !figures.has(name));
}

/** One row of each such cell stays, without its figures, so that the cell is not taken for an absent zero. */
export function withoutDuplicates(file: LoadedTable, recipe: FileRecipe, { caveats }: Notes): LoadedTable {
  if (recipe.duplicates !== 'missing') return file;
  const { firstRows, numbers } = distinctRowsIn(
    keyNames(recipe).map((name) => columnOf(file, name)),
    file.table.rowCount,
  );
  const later = [...numbers.keys()].filter((row) => firstRows[numbers[row]!] !== row);
  if (later.length === 0) return file;
  const contested = new Set(later.map((row) => numbers[row]!));
  const lines = later
    .slice(0, 3)
    .map(
      (row) => `${lineOfRow(file.lines, row)} repeats ${lineOfRow(file.lines, firstRows[numbers[row]!]!)}`,
    );
  caveats.set(
    `duplicates ${file.report.file}`,
    `The file has more than one row for ${counted(contested.size, 'cell')}, and none of those rows is used. Line ${listed(lines)}.`,
  );
  const kept = withRows(file, Int32Array.from(firstRows));
  const figures = figureNames(recipe);
  const blanked = kept.table.columns
    .filter(({ name, type }) => figures.includes(name) && type === 'number')
    .map((column) => mapNumbers(column, (value, cell) => (contested.has(cell) ? Number.NaN : value)));
  const reports = kept.report.columns.map((report) =>
    figures.includes(report.name) ? { ...report, hasWithheld: true } : report,
  );
  return { ...kept, table: withColumns(kept.table, blanked), report: { ...kept.report, columns: reports } };
}
