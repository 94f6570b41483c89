import type { LoadedTable } from '../ingest/report.ts';
import type { Correction, FigureKind } from '../mortality/facts.ts';
import type { FigureName } from '../mortality/observation.ts';
import type { Column, Relation, TextColumn } from '../table/table.ts';
import type { ImportState } from './import-state.ts';
import type { FileRecipe, Recipe } from './recipe/schema.ts';

/** Labels are a column of the file, or one text for all rows, such as a country named in the title. */
export type Labels = Column | string;

export type PlaceColumns = Record<'country_code' | 'country_name', TextColumn>;

/** When in its year a population was counted. */
export type PopulationDate = 'January' | 'mid-year' | 'December';

/**
 * Periods say which part of its year each row is for. Rates cannot be added up, so only deaths and populations are read
 * beside them. A population is the people alive in the period, and not its person-years.
 */
export interface Periods {
  /**
   * A label reads like `5`, `W05`, `2020W05`, `Q1` or `Jan`. `Total` is the year's own total, and `99`, `UNK` or
   * `Unknown` an unknown period.
   */
  labels: Labels;
  /** A unit is `week`, `month` or `quarter`, or `weekly` and so on. */
  unit: Labels;
}

/** An extract is some rows of a file, with the meaning of their columns. Nothing in it is checked yet. */
export interface Extract {
  /** The extract covers these rows of the file, or else all. */
  rows?: Int32Array;
  name?: Labels;
  code?: Column;
  /** The place of each row of the file, where the layout has settled it. */
  places?: PlaceColumns;
  /** The places are known not to be countries, whatever they are called. */
  subnational?: boolean;
  /** For weeks, this is the ISO year. */
  year: Column;
  periods?: Periods;
  age: Labels;
  /** The file's own labels, where `age` is made from other columns. */
  givenAges?: Column;
  gender: Labels;
  cause?: Labels;
  groups?: Labels[];
  figures: Partial<Record<FigureName, Column>>;
  /** The rates are for so many people, or else for 100,000. */
  ratePer?: number;
  /** This is 1000 for deaths and populations in thousands. */
  countsIn?: number;
  /** A population that stands alone was counted on this date, or else at mid-year. */
  populationOn?: PopulationDate;
  pooledPopulation?: FileRecipe['pooledPopulation'];
  /** The population is already the person-years of the year's own weeks. */
  hasPersonYears?: boolean;
  /** Each figure is made from several rows of the file, and stands in the first. */
  combinesRows?: boolean;
  /** Columns that have no role, and may be what tells two rows of one cell apart. */
  unused?: Column[];
  /** A publisher's layout found the columns, so a recipe can give them no other use. */
  isPublishers?: boolean;
}

export type Header = Pick<LoadedTable, 'report'> & { table: Relation };

/** A file's part of a recipe, with what the recipe says of all its files. */
export type Instructions = FileRecipe & Pick<Recipe, 'absent'>;

/** A file with its own part of the recipe. */
export interface Input {
  file: LoadedTable;
  recipe: Instructions;
}

export interface Layout {
  name: string;
  /** The publisher to credit. Without one the file's name stands as the source. */
  source?: string;
  /** A layout states the kind of its figures where that holds for every file. */
  kind?: FigureKind;
  /** With several files, Explore shows their cells and not their rows. */
  showsCells?: boolean;
  /** Each file is a data set of its own, as two may be editions of the same figures. */
  standsAlone?: boolean;
  /** What a row means depends on other rows, so an import does not stream the file. */
  needsWholeFile?: boolean;
  /** The file's extracts may have periods. An import then reads the data set whole, since any row may complete a year. */
  hasPeriods?(recipe: FileRecipe): boolean;
  /** A file of `deaths` has no population of its own, and takes that of a file of `population`. */
  holdsOnly?(file: Header, recipe: FileRecipe): 'deaths' | 'population' | undefined;
  /** Gives the table that `extract` is to read, where that is not the file's own, and the recipe for it. */
  reshape?(file: LoadedTable, recipe: Instructions, state: ImportState): Input;
  extract(file: LoadedTable, recipe: Instructions, state: ImportState): Extract[];
}

/** What the user has said of a file's values and columns. */
type Stated = Pick<FileRecipe, 'measure'> & Required<Pick<FileRecipe, 'columns'>>;

/** A publisher's layout is known by its header, and has code for what no recipe can say. */
export interface PublisherLayout extends Layout {
  /** Corrections that were published apart. Only the files whose names match `madeIn` have one. */
  corrections?: (Correction & { madeIn: RegExp })[];
  matches(file: Header, said: Stated): boolean;
  /** The file has the publisher's header, and is of a kind that is read like any other table. */
  isReadByColumns?(file: Header): boolean;
  /** Says why a file that matches stays a plain table. */
  problem?(file: Header, said: Pick<Stated, 'measure'>): string | undefined;
  /** Neither the file nor the user has said whether it holds deaths or a population. */
  lacksMeasure?(file: Header, said: Pick<Stated, 'measure'>): boolean;
  /** The file is of a form that 69166bf left as a plain table. */
  needsNewerRules?(file: Header): boolean;
}
