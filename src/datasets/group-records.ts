// Files of records form one data set with their population. Until it can be counted, it is the admin's alone.
import { range } from 'd3-array';
import { advice, joined, type Message, setting } from '../advice.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { DEFAULT_MIN_COUNT } from '../mortality/suppression.ts';
import { type Draft, isSettled, problemOfDraft, questionsBesideRows } from '../sources/guess/draft.ts';
import { guess } from '../sources/guess/guess.ts';
import { outlineOf } from '../sources/guess/outline.ts';
import { isPopulation } from '../sources/layouts.ts';
import type { Mapping } from '../sources/recipe/mapping.ts';
import { mappingFor } from '../sources/recipe/said.ts';
import { type Recipe, withoutEmpty } from '../sources/recipe/schema.ts';
import { isOfPopulation, looksLikeRecords } from '../sources/records/columns.ts';
import { draftRecords } from '../sources/records/guess.ts';
import { asPlainTable, type Group, groupOfRecipe, nameOfFiles } from './grouping.ts';

const ARE_RECORDS = advice`It looks as if each row were one death, so only the admin can see it. To count the deaths and keep the rows private, choose ${setting('records')}. If every visitor may read every row, choose ${setting('plain')}.`;
const NOT_BOTH = advice`Records are never a plain table, so ${setting('records')} and ${setting('plain')} do not go together.`;

interface Files {
  files: LoadedTable[];
  mapping: Mapping;
}

export const anyLooksLikeRecords = (files: LoadedTable[]): boolean => files.some(looksLikeRecords);

/** `files` are first rows. */
export const populationsAmong = ({ files, mapping }: Files): boolean[] =>
  files.map((file) => isOfPopulation(file, mappingFor(mapping, [file], files)));

function draftPopulation(file: LoadedTable, mapping: Mapping): Draft {
  const draft = guess(file, mapping);
  return isSettled(draft) && !isPopulation(file, draft.recipe)
    ? { ...draft, open: ['It is neither records nor a population alone, so it cannot go with records.'] }
    : { ...draft, recipe: withoutEmpty({ ...draft.recipe, read: withoutEmpty(file.options ?? {}) }) };
}

/** Those of `files` that are `ofPeople` are whole, and the others are first rows. */
export function groupRecords({ files, mapping, ofPeople }: Files & { ofPeople: boolean[] }): Group {
  const drafts = files.map((file, at) =>
    (ofPeople[at] ? draftPopulation : draftRecords)(file, mappingFor(mapping, [file], files)),
  );
  const names = nameOfFiles(files.map(({ report }) => report.file));
  const asked: Message[] = [
    !mapping.records && ARE_RECORDS,
    mapping.records && mapping.plain && NOT_BOTH,
    !ofPeople.includes(false) && 'It holds a population, and no records.',
  ].filter((question) => question !== false && question !== undefined);
  const outlines = files.map((file, at) => outlineOf(file, drafts[at]!));
  const located = drafts.flatMap((draft, at) =>
    isSettled(draft) ? [] : [problemOfDraft(draft, files[at]!.report.file)],
  );
  if (asked.length + located.length > 0) {
    const problem = joined([...asked.map((question) => advice`${names}: ${question}`), ...located], '\n');
    const questions = [...asked, ...drafts.flatMap(questionsBesideRows)];
    return asPlainTable(0, files[0]!, problem, {
      members: range(files.length),
      name: names,
      reports: files.map(({ report }) => report),
      invalid: true,
      isHeld: true,
      holdsRecords: true,
      awaits: 'columns',
      outlines,
      wording: { remarks: [], questions, problem },
    });
  }
  const { source, causeList = 'icd10-chapters', minCount = DEFAULT_MIN_COUNT } = mapping;
  const hasCauses = drafts.some(({ recipe }) => recipe.records && recipe.columns?.cause);
  const recipe: Recipe = {
    version: 1,
    ...withoutEmpty({ source, causeList: hasCauses ? causeList : undefined, minCount }),
    files: drafts.map((draft) => draft.recipe),
  };
  return {
    ...groupOfRecipe({ files, recipe, isUsers: false }),
    outlines,
    assumptions: drafts.flatMap(({ remarks }) => remarks),
  };
}
