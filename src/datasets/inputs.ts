import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import type { SourceFile } from '../ingest/open-file.ts';
import type { ReadOptions } from '../ingest/options.ts';
import { isSideFile } from '../ingest/side-files.ts';
import { type Mapping, saysNothing } from '../sources/recipe/mapping.ts';
import { parseRecipe, type Recipe } from '../sources/recipe/schema.ts';
import { didYouMean } from '../suggest.ts';

const TABLE_FILE = /\.(csv|tsv|txt|xlsx|gz|zip)$/i;

const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function filesIn(path: string): string[] {
  if (path === '-' || !isFolder(path)) return [path];
  const names = readdirSync(path).filter(
    (name) =>
      TABLE_FILE.test(name) &&
      !/^(readme|citation|licen[cs]e)\./i.test(name) &&
      !isSideFile(name) &&
      !isFolder(join(path, name)),
  );
  if (names.length === 0) throw new Fault('data', `${path}: this folder holds no table.`);
  return names.sort().map((name) => join(path, name));
}

/** A folder stands for the tables in it, and `-` for standard input. */
export function sourceFiles(paths: string[], options: ReadOptions = {}): SourceFile[] {
  return paths
    .flatMap(filesIn)
    .map((path) => ({ path, name: path === '-' ? 'standard input' : basename(path), options }));
}

/** Refuses a --measure that names no file. Otherwise a mistyped name would have a population read as deaths. */
function requireMeasuredFiles(files: SourceFile[], { measures = {} }: Mapping): void {
  const names = files.map(({ name }) => name);
  const stray = Object.keys(measures).find((name) => !names.includes(name));
  if (stray !== undefined)
    throw new Fault('usage', `--measure: no file is called ${quoted(stray)}.${didYouMean(stray, names)}`);
}

export const MAX_RECIPE_BYTES = 2 ** 23;

/** A recipe, and its files in its order. */
export interface RecipeFiles {
  recipe: Recipe;
  files: SourceFile[];
  boundaries?: SourceFile;
}

const boundariesAt = (path: string): SourceFile => ({ path, name: basename(path) });

/** The paths in a recipe are relative to it. */
function readRecipe(path: string): RecipeFiles {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile() || found.size > MAX_RECIPE_BYTES)
    throw new Fault('data', `${path}: ${found ? 'this is no recipe' : 'there is no such file'}.`);
  const { boundaries, ...recipe } = parseRecipe(readFileSync(path, 'utf8'), basename(path));
  const files = recipe.files.map(({ path: own, read }) => ({
    path: resolve(dirname(path), own),
    name: basename(own),
    options: read,
  }));
  const absent = files.findIndex((file) => !existsSync(file.path));
  if (absent >= 0)
    throw new Fault(
      'data',
      `${basename(path)}: there is no file ${quoted(recipe.files[absent]!.path)}. A recipe's paths start from its own folder.`,
    );
  return {
    recipe,
    files,
    boundaries: boundaries ? boundariesAt(resolve(dirname(path), boundaries)) : undefined,
  };
}

/** What a command line names: tables to guess at, and recipes. */
export interface Given {
  files: SourceFile[];
  mapping: Mapping;
  recipes?: RecipeFiles[];
  /** They are for `files`, since each recipe names its own. */
  boundaries?: SourceFile;
}

export type GivenMapping = Mapping & { boundaries?: string };

export function givenFiles(
  paths: string[],
  recipes: string[],
  options: ReadOptions,
  { boundaries, ...mapping }: GivenMapping,
): Given & { recipes: RecipeFiles[] } {
  const files = sourceFiles(paths, options);
  // A flag that was passed over in silence would leave the user with other figures than they asked for.
  if (
    files.length === 0 &&
    recipes.length > 0 &&
    !(saysNothing(mapping) && Object.values(options).every((value) => value === undefined))
  )
    throw new Fault(
      'usage',
      'A recipe says all of how its files are read, so it takes no such flags. Change the recipe, or write a new one with "graunt recipe".',
    );
  if (boundaries !== undefined && files.length === 0)
    throw new Fault(
      'usage',
      '--boundaries goes with the tables that are named beside it. A recipe names its own, and an upload takes them as one more file.',
    );
  requireMeasuredFiles(files, mapping);
  return {
    files,
    mapping,
    recipes: recipes.map(readRecipe),
    boundaries: boundaries === undefined ? undefined : boundariesAt(boundaries),
  };
}
