import type { LoadedTable } from '../ingest/report.ts';
import type { Facts, FigureKind } from '../mortality/facts.ts';
import type { FigureName } from '../mortality/observation.ts';
import type { Column, Relation, TextColumn } from '../table/table.ts';
import type { Mapping } from './mapping.ts';
import type { Sample } from './sample.ts';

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
  /** Some labels of `age` stand for other labels, which this gives. */
  respelledAges?: Map<string, string>;
  /** The file's own labels, where `age` is made from other columns. */
  givenAges?: Column;
  gender: Labels;
  cause?: Labels;
  figures: Partial<Record<FigureName, Column>>;
  /** The rates are for so many people, or else for 100,000. */
  ratePer?: number;
  /** This is 1000 for deaths and populations in thousands. */
  countsIn?: number;
  /** A population that stands alone was counted on this date, or else at mid-year. */
  populationOn?: PopulationDate;
  /** Each figure is made from several rows of the file, and stands in the first. */
  combinesRows?: boolean;
  /** Columns that have no role, and may be what tells two rows of one cell apart. */
  unused?: Column[];
}

export type Header = Pick<LoadedTable, 'report'> & { table: Relation };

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
  hasPeriods?(file: Header, mapping: Mapping): boolean;
  matches(file: Header, mapping: Mapping): boolean;
  /** Says why a file that matches stays a plain table. */
  problem?(file: Header, mapping: Mapping): string | undefined;
  /** Neither the file nor the user has said whether it holds deaths or a population. */
  lacksMeasure?(file: Header, mapping: Mapping): boolean;
  /** A file of `deaths` has no population of its own, and takes that of a file of `population`. */
  holdsOnly?(file: Header, mapping: Mapping): 'deaths' | 'population' | undefined;
  extract(file: LoadedTable, mapping: Mapping, state: ImportState): Extract[];
}

/** The state holds what earlier files, or earlier chunks of a file, have settled. Later ones must read the same way. */
export interface ImportState {
  /** The label first met for each interval, so that files that spell an age differently still meet. */
  ageSpellings: Map<string, string>;
  ageLabels: Set<string>;
  /** The number first met with each name of a place. */
  placeNumbers: Map<string, unknown>;
  /** The places include US states, so Georgia is one. */
  amongStates: boolean;
  /** The rates of these files were found to be per 100,000. */
  usualUnit: Set<string>;
  /** Remarks are sentences for the load report, by topic. */
  remarks: Map<string, string>;
  /** Caveats are remarks that every figure must carry too. */
  caveats: Map<string, string>;
  /** The name first met with each code of a place. */
  placeNames: Map<string, string>;
  /** Facts are what the files say of their figures. A layout sets those that it knows. */
  facts: Facts;
  /** Samples are kept by file name. */
  samples: Map<string, Sample>;
}

export interface Findings {
  remarks: string[];
  caveats: string[];
  facts: Facts;
  samples: Sample[];
}

export function findingsOf(
  { remarks, caveats, facts, samples }: ImportState,
  { figures }: Mapping,
): Findings {
  return {
    remarks: [...remarks.values(), ...caveats.values()],
    caveats: [...caveats.values()],
    facts: { ...facts, kind: figures ?? facts.kind },
    samples: [...samples.values()],
  };
}

export function newImportState(): ImportState {
  return {
    ageSpellings: new Map(),
    ageLabels: new Set(),
    placeNumbers: new Map(),
    amongStates: false,
    usualUnit: new Set(),
    remarks: new Map(),
    caveats: new Map(),
    placeNames: new Map(),
    facts: {},
    samples: new Map(),
  };
}
