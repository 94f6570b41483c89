// CDC WONDER hides rows of few deaths, so only its own subtotals have every death of a table by cause.
import { ALL_AGES } from '../../mortality/age.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { newImportState } from '../import-state.ts';
import { hasSubtotals, withoutAsides } from '../recipe/asides.ts';
import { type FileRecipe, withoutEmpty } from '../recipe/schema.ts';
import { repeatedRows } from './dividing.ts';
import type { Sampled } from './guess.ts';
import { statedCause } from './prose.ts';

const TOTALS = { cause: ALL_CAUSES, age: ALL_AGES, sex: 'Both' };

/** Gives the empty cells of subtotals their meanings, unless the table is confined to some causes or has levels of them. */
export function withSubtotals(file: Sampled, recipe: FileRecipe): FileRecipe {
  const { columns = {}, labels = {} } = recipe;
  if (!columns.cause || recipe.where || !hasSubtotals(file) || statedCause(file.report)) return recipe;
  const meanings = (['cause', 'age', 'sex'] as const).map((role) => [
    role,
    columns[role] && { '': TOTALS[role], ...labels[role] },
  ]);
  const tried = { ...recipe, labels: { ...labels, ...withoutEmpty(Object.fromEntries(meanings)) } };
  return repeatedRows(withoutAsides(file, tried, newImportState()), tried) === 0 ? tried : recipe;
}
