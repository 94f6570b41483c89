import type { CauseListName } from './cause-lists.ts';
import type { CountsCoverage } from './counts.ts';
import type { GroupDimension } from './dimensions.ts';
import type { PeriodCoverage } from './period.ts';

/** Registered deaths, a model's figures, invented ones, or not known. Projections are told apart by their year. */
export type FigureKind = 'counted' | 'estimated' | 'synthetic' | 'unknown';

/** A group holds several countries, and a part lies within one. */
export type PlaceKind = 'country' | 'group' | 'part';

/** Where a cause stands in its publisher's hierarchy. The parent of level 1 is `All causes`. */
export interface CauseLevel {
  level: number;
  parent: string;
}

/** A publisher's later correction of one place, which its files lack. */
export interface Correction {
  /** The place's code. */
  place: string;
  /** These three fill a sentence: who corrected it, when, and what had been wrong. */
  by: string;
  when: string;
  fault: string;
}

/** What a data set's files say of their figures, beyond the cells. Plain JSON, which ClickHouse's registry keeps. */
export interface Facts {
  kind?: FigureKind;
  /** The first year that is a projection. */
  projectedFrom?: number;
  /** The kind of each place by its code, where a file states it. */
  placeKinds?: Record<string, PlaceKind>;
  /** The user has said that the causes are complete and do not overlap, so `All causes` is their sum. */
  causesComplete?: boolean;
  /** The causes are the entries of this list, into which the files' codes were grouped. */
  causeList?: CauseListName;
  /** A data set that has only years has no periods. */
  periods?: PeriodCoverage;
  /** A year's population is the person-years of its own weeks, so a 53rd week adds to its deaths and not to its rates. */
  hasPersonYears?: boolean;
  groups?: GroupDimension[];
  /** What every row is confined to, such as `Race: Asian`. */
  limitedTo?: string[];
  /** A cell of several years stands under the last of them. This gives the first, by the last. */
  spans?: Record<number, number>;
  /** By year, the places for which the file marks that year as partial. Such a cell has deaths and no rate. */
  markedPartial?: Record<number, string[]>;
  /** The cells were counted from records, and have a row only where somebody died. */
  counts?: CountsCoverage;
  /** Figures that rest on fewer deaths are withheld. It is at least 2. */
  minCount?: number;
  /** By cause, the sexes and ages at which it has no rows because nobody dies of it there. */
  zeroCells?: Record<string, [gender: string, age: string][]>;
}
