import { type Advice, joined, type Message } from '../advice.ts';
import type { Facts } from '../mortality/facts.ts';
import type { Recipe } from './recipe/schema.ts';
import type { Sample } from './sample.ts';

/** A caveat stands under every figure. Its remedy is for the data set's owner alone. */
export type Caveat = string | { note: string; remedy: Advice };

export const noteOf = (caveat: Caveat): string => (typeof caveat === 'string' ? caveat : caveat.note);
export const withRemedy = (caveat: Caveat): Message =>
  typeof caveat === 'string' ? caveat : joined([caveat.note, caveat.remedy]);

/** Sentences on how files were read, each under its topic so that it is said once. */
export interface Notes {
  remarks: Map<string, Message>;
  caveats: Map<string, Caveat>;
}

export function addNotes({ remarks, caveats }: Notes, further: Notes): void {
  for (const [topic, remark] of further.remarks) remarks.set(topic, remark);
  for (const [topic, caveat] of further.caveats) caveats.set(topic, caveat);
}

/** The state holds what earlier files, or earlier chunks of a file, have settled. Later ones must read the same way. */
export interface ImportState extends Notes {
  recipe: Omit<Recipe, 'files'>;
  /** The names of the data set's groups, in the order of their keys. */
  groupLabels: string[];
  weeksAreCut: boolean;
  /** A filter keeps only some of the weeks, months or days. */
  timeIsFiltered?: boolean;
  /** The label first met for each interval, so that files that spell an age differently still meet. */
  ageSpellings: Map<string, string>;
  /** The number first met with each name of a place. */
  placeNumbers: Map<string, unknown>;
  /** The name first met with each code of a place. */
  placeNames: Map<string, string>;
  /** The places include US states, so Georgia is one. */
  amongStates: boolean;
  /** By file and cause, the sexes and ages that have rows, in files where the others are zero. */
  modelled: Map<string, Map<string, Set<string>>>;
  /** The data set opens without the answers to these, but with less than it could have. */
  questions: Map<string, Advice>;
  /** Facts are what the files say of their figures. A layout sets those that it knows. */
  facts: Facts;
  /** Samples are kept by file name. */
  samples: Map<string, Sample>;
  /** Release 69166bf could not read the files, so they must not take the place of any that it could. */
  byNewerRules: boolean;
}

export function newImportState(
  recipe: Recipe = { version: 1, files: [] },
  groupLabels: string[] = [],
): ImportState {
  const { files, ...ofAll } = recipe;
  return {
    recipe: ofAll,
    groupLabels,
    weeksAreCut: files.some(({ weeks }) => weeks === 'cut'),
    ageSpellings: new Map(),
    placeNumbers: new Map(),
    placeNames: new Map(),
    amongStates: false,
    modelled: new Map(),
    remarks: new Map(),
    caveats: new Map(),
    questions: new Map(),
    facts: {},
    samples: new Map(),
    byNewerRules: false,
  };
}
