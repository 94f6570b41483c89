// Finds the columns that a recipe names, and gives their labels the meanings that it states.
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { ALL_GROUPS } from '../../mortality/dimensions.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { didYouMean } from '../../suggest.ts';
import { mapTexts } from '../../table/reshape.ts';
import { type Column, findColumn, type Relation } from '../../table/table.ts';
import { isAllCauses, isTotal, isUnknown } from '../../vocabulary/labels.ts';
import { distinctLabels, spreadTexts } from '../canonical/columns.ts';
import type { Labels } from '../layout.ts';
import { FIGURE_ROLES, type FigureRole, type LabelRole, PERIOD_ROLES, type Role } from './roles.ts';
import type { FileRecipe } from './schema.ts';

export function columnOf({ table, report }: LoadedTable, name: string): Column {
  const column = findColumn(table, name);
  if (column) return column;
  const hint = didYouMean(
    name,
    table.columns.map((one) => one.name),
  );
  throw new Fault(
    'data',
    `${report.file}: there is no column ${quoted(name)}, which the recipe names.${hint}`,
  );
}

/** `rewrite` is called once for each distinct label. A column of numbers stays one unless a label changes. */
export function rewritten<L extends Labels | undefined>(labels: L, rewrite: (label: string) => string): L {
  if (labels === undefined) return labels;
  if (typeof labels === 'string') return rewrite(labels) as L;
  if (labels.encoding === 'dictionary') return mapTexts(labels, rewrite) as L;
  const { labels: given, numbers } = distinctLabels(labels);
  const made = given.map((label) => label && rewrite(label));
  return made.every((label, at) => label === given[at])
    ? labels
    : (spreadTexts(labels.name, numbers, made) as L);
}

/** The meaning of a label that was empty is under the empty name. */
function withEmptyAs<L extends Labels | undefined>(labels: L, meaning: string | undefined): L {
  if (!meaning || typeof labels !== 'object' || labels.missing === 0) return labels;
  const { labels: given, numbers } = distinctLabels(labels);
  const made = given.map((label) => label ?? meaning);
  return spreadTexts(labels.name, numbers, made) as L;
}

export function relabelled<L extends Labels | undefined>(labels: L, role: LabelRole, recipe: FileRecipe): L {
  const meanings = new Map(Object.entries(recipe.labels?.[role] ?? {}));
  if (meanings.size === 0) return labels;
  return withEmptyAs(
    rewritten(labels, (label) => meanings.get(label) ?? label),
    meanings.get(''),
  );
}

/** Rewrites totals and unknowns in the words that the dashboard knows. */
export function inEnglish(label: string): string {
  if (isTotal(label) || isAllCauses(label)) return 'Total';
  return isUnknown(label) && !/unknown|stated/i.test(label) ? UNKNOWN : label;
}

type KeyRole = Exclude<Role, FigureRole>;
const KEY_ROLES: KeyRole[] = ['place', 'code', 'year', 'age', 'sex', 'cause', 'period_unit', ...PERIOD_ROLES];

/** The columns that tell a table's cells apart. */
export interface Keys {
  roles: Partial<Record<KeyRole, Column>>;
  groups: Column[];
}

export function keysOf(file: LoadedTable, recipe: FileRecipe): Keys {
  const { columns = {}, groups = [] } = recipe;
  const roles = KEY_ROLES.flatMap((role) => {
    const column = columns[role] && columnOf(file, columns[role]);
    const labelRole = role === 'code' && !columns.place ? 'place' : role;
    return column ? [[role, relabelled(column, labelRole as LabelRole, recipe)]] : [];
  });
  const asGroups = (name: string): Column =>
    rewritten(relabelled(columnOf(file, name), 'group', recipe), (label) =>
      isTotal(label) ? ALL_GROUPS : label,
    );
  return { roles: Object.fromEntries(roles), groups: groups.map(asGroups) };
}

export const allKeys = ({ roles, groups }: Keys): Column[] => [...Object.values(roles), ...groups];

/** The names of all the columns that hold figures. */
export const figureNames = ({ columns = {}, across = [] }: FileRecipe): string[] => [
  ...FIGURE_ROLES.flatMap((role) => columns[role] ?? []),
  ...across.map(({ column }) => column),
];

/** The columns that the recipe gives no use. */
export function unusedColumns<T extends Relation>(table: T, recipe: FileRecipe): T['columns'][number][] {
  const { columns = {}, groups = [], sumOver = [] } = recipe;
  const used = new Set([...Object.values(columns), ...groups, ...sumOver, ...figureNames(recipe)]);
  return table.columns.filter(({ name }) => !used.has(name));
}
