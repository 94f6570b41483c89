import { Fault } from '../errors.ts';
import { quoted } from '../format.ts';
import type { Correction } from '../mortality/facts.ts';
import { didYouMean } from '../suggest.ts';
import { eurostat, eurostatByPeriod } from './eurostat.ts';
import { gbd } from './gbd.ts';
import { hmd } from './hmd.ts';
import type { Header, Layout, PublisherLayout } from './layout.ts';
import { owid, owidPopulationProspects } from './owid.ts';
import { general } from './recipe/general.ts';
import type { FileRecipe, Recipe } from './recipe/schema.ts';
import { stmf, stmfInput } from './stmf.ts';
import { who } from './who.ts';
import { wmd } from './wmd.ts';
import { withUnPlaces, wpp } from './wpp.ts';

/** Recipes hold these names, so none may change. A file is given the first whose header it has. */
export const PUBLISHERS: PublisherLayout[] = [
  gbd,
  who,
  hmd,
  stmf,
  stmfInput,
  wmd,
  wpp,
  owidPopulationProspects,
  owid,
  eurostat,
  eurostatByPeriod,
];

const anyTable = withUnPlaces(general);

function publisherOf({ path, layout }: FileRecipe): PublisherLayout | undefined {
  const found = PUBLISHERS.find(({ name }) => name === layout);
  if (found || layout === undefined) return found;
  const hint = didYouMean(
    layout,
    PUBLISHERS.map(({ name }) => name),
  );
  throw new Fault(
    'data',
    `${path}: the recipe names the layout ${quoted(layout)}, and there is none.${hint}`,
  );
}

export const layoutOf = (recipe: FileRecipe): Layout => publisherOf(recipe) ?? anyTable;

/** The corrections that some of these files lack. They are never stored, so a data set of any age gets them. */
export const correctionsOf = (files: Pick<FileRecipe, 'path' | 'layout'>[]): Correction[] =>
  PUBLISHERS.flatMap(({ name, corrections = [] }) =>
    corrections.flatMap(({ madeIn, ...correction }) =>
      files.some(({ path, layout }) => layout === name && !madeIn.test(path)) ? correction : [],
    ),
  );

export const isPopulation = (file: Header, recipe: FileRecipe): boolean =>
  layoutOf(recipe).holdsOnly?.(file, recipe) === 'population';

/** Whether Explore may show the rows of these files one after another, and not their cells. */
export const stacksRows = ({ files }: Recipe): boolean =>
  files.length > 1 && files.every((file) => !layoutOf(file).showsCells);
