// A recipe may be edited, or given a later edition of its file. These checks keep it from reading either wrongly.
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { labelsIn } from '../canonical/columns.ts';
import type { Header } from '../layout.ts';
import { columnOf, unusedColumns } from './columns.ts';
import { EVERY_ROLES, FIGURE_ROLES, type FigureRole } from './roles.ts';
import type { FileRecipe } from './schema.ts';

/** Each column that a recipe names, with the key that names it. One column may say several things of its rows. */
function usesOf(recipe: FileRecipe): { column: string; key: string; mayShare?: boolean }[] {
  const { columns = {}, across = [], only = {} } = recipe;
  return [
    ...Object.entries(columns).map(([role, column]) => ({
      column,
      key: `columns.${role}`,
      mayShare: !FIGURE_ROLES.includes(role as FigureRole),
    })),
    ...across.map(({ column }) => ({ column, key: 'across', mayShare: false })),
    ...Object.keys(only).map((column) => ({ column, key: 'only' })),
    ...(['groups', 'sumOver', 'leaveOut'] as const).flatMap((key) =>
      (recipe[key] ?? []).map((column) => ({ column, key })),
    ),
  ];
}

function requireOneUseEach(recipe: FileRecipe): void {
  const seen = new Map<string, ReturnType<typeof usesOf>[number]>();
  for (const use of usesOf(recipe)) {
    const earlier = seen.get(use.column);
    if (earlier && !(earlier.mayShare && use.mayShare))
      throw new Fault(
        'data',
        `${recipe.path}: the recipe has the column ${quoted(use.column)} under ${earlier.key} and under ${use.key}. It can have one use.`,
      );
    seen.set(use.column, use);
  }
  const twice = EVERY_ROLES.find((role) => recipe.every?.[role] && recipe.columns?.[role]);
  if (twice)
    throw new Fault('data', `${recipe.path}: the recipe has columns.${twice} and every.${twice}. Keep one.`);
}

/** A column that is new in a later edition may be a further year or cause, or may narrow the rows. */
export function requireOneUseForEachColumn({ table }: Header, recipe: FileRecipe): void {
  if (recipe.layout) return;
  requireOneUseEach(recipe);
  const named = new Set(usesOf(recipe).map(({ column }) => column));
  const names = new Set(table.columns.map(({ name }) => name));
  // A column that the file lacks is refused later, with the name that may have been meant.
  if (usesOf({ ...recipe, leaveOut: [] }).some(({ column }) => !names.has(column))) return;
  const further = unusedColumns(table, recipe).flatMap(({ name }) => (named.has(name) ? [] : quoted(name)));
  if (further.length > 0)
    throw new Fault(
      'data',
      `${recipe.path}: the recipe does not say what to do with the column${further.length > 1 ? 's' : ''} ${listed(further, 5)}. Write it again, or list under leaveOut what has no use.`,
    );
}

export function requireOnlyValues(file: LoadedTable, { only = {} }: FileRecipe): void {
  for (const [name, value] of Object.entries(only)) {
    const other = labelsIn(columnOf(file, name)).find((label) => label !== value);
    if (other !== undefined)
      throw new Fault(
        'data',
        `${file.report.file}: the recipe says that the column ${quoted(name)} has only ${quoted(value)}, and it has ${quoted(other)}.`,
      );
  }
}
