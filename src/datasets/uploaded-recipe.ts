// A recipe may be uploaded beside its files. It names them by their names alone, and so reaches nothing else.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Fault } from '../errors.ts';
import { listed, quoted } from '../format.ts';
import { parseRecipe, type Recipe } from '../sources/recipe/schema.ts';
import { didYouMean } from '../suggest.ts';
import { MAX_RECIPE_BYTES } from './inputs.ts';
import type { StoredFile } from './manifest.ts';

export interface UploadedRecipe {
  recipe: Recipe;
  /** They are in the recipe's order. */
  files: StoredFile[];
}

/** A file of that ending which does not start as an object is a table, as it always was. */
async function textOfRecipe(
  { name, sha256, bytes }: StoredFile,
  staging: string,
): Promise<string | undefined> {
  if (!/\.json$/i.test(name) || bytes > MAX_RECIPE_BYTES) return undefined;
  const text = await readFile(join(staging, sha256), 'utf8');
  return text.trimStart().startsWith('{') ? text : undefined;
}

/** Sorts an upload into recipes with their files, and the tables that no recipe names. */
export async function recipesAmong(
  all: StoredFile[],
  staging: string,
  hasBoundaries: boolean,
): Promise<{ recipes: UploadedRecipe[]; others: StoredFile[] }> {
  const texts = await Promise.all(all.map((file) => textOfRecipe(file, staging)));
  const tables = all.filter((_, at) => texts[at] === undefined);
  const recipes = all.flatMap(({ name }, at): UploadedRecipe[] => {
    if (texts[at] === undefined) return [];
    const { boundaries, ...recipe } = parseRecipe(texts[at], name);
    if (boundaries && !hasBoundaries)
      throw new Fault(
        'data',
        `${name}: the recipe names the boundaries ${quoted(boundaries)}, which were not uploaded with it.`,
      );
    const files = recipe.files.map(({ path }) => {
      const wanted = path.split(/[/\\]/).at(-1)!;
      const names = tables.map((table) => table.name);
      const found = tables.find((table) => table.name === wanted);
      if (found) return found;
      const hint =
        didYouMean(wanted, names) ||
        (names.length > 0 ? ` It came with ${listed(names.map(quoted), 5)}.` : '');
      throw new Fault(
        'data',
        `${name}: the recipe names ${quoted(wanted)}, which was not uploaded with it.${hint}`,
      );
    });
    return [{ recipe, files }];
  });
  return { recipes, others: tables.filter((table) => !recipes.some(({ files }) => files.includes(table))) };
}
