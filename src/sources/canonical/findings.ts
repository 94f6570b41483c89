import type { Advice, Message } from '../../advice.ts';
import { listed, shortened } from '../../format.ts';
import type { Facts } from '../../mortality/facts.ts';
import { zeroCellsOf } from '../gbd-zeros.ts';
import { type ImportState, noteOf, withRemedy } from '../import-state.ts';
import { type FileRecipe, minCountOf, type Recipe } from '../recipe/schema.ts';
import type { Sample } from '../sample.ts';

/** What reading some files by their recipe found. */
export interface Findings extends Pick<ImportState, 'byNewerRules'> {
  remarks: Message[];
  questions: Advice[];
  caveats: string[];
  facts: Facts;
  samples: Sample[];
}

const MAX_LIMIT_LENGTH = 100;

const limitsIn = ({ only = {}, limitedTo = [] }: FileRecipe): string[] =>
  [...Object.entries(only).map(([column, value]) => `${column}: ${value}`), ...limitedTo].map((limit) =>
    shortened(limit, MAX_LIMIT_LENGTH),
  );

/** What all the files of deaths are confined to stands in the subtitle. A limit of only some files is a note. */
function limitsOf({ files }: Recipe, ofDeaths: Recipe['files']): { limitedTo: string[]; notes: string[] } {
  const limitedTo = ofDeaths
    .slice(0, 1)
    .flatMap(limitsIn)
    .filter((limit) => ofDeaths.every((file) => limitsIn(file).includes(limit)));
  const notes = files.flatMap((file) => {
    const further = limitsIn(file).filter((limit) => !limitedTo.includes(limit));
    return further.length > 0 ? `The figures from ${file.path} are limited to ${listed(further)}.` : [];
  });
  const people = files.filter((file) => !ofDeaths.some(({ path }) => path === file.path));
  const ofDeathsOnly = limitedTo.filter((limit) => people.some((file) => !limitsIn(file).includes(limit)));
  if (ofDeathsOnly.length > 0)
    notes.push(
      `The deaths are limited to ${listed(ofDeathsOnly)}, and the population does not say that it is. If it is everyone's, the rates are not those of that part.`,
    );
  return { limitedTo, notes };
}

export function findingsOf(state: ImportState, recipe: Recipe, ofDeaths: Recipe['files']): Findings {
  const { remarks, caveats, questions, facts, samples, byNewerRules } = state;
  const { limitedTo, notes } = limitsOf(recipe, ofDeaths);
  return {
    remarks: [
      ...remarks.values(),
      ...[...caveats.values()].map(withRemedy),
      ...notes,
      ...(recipe.causeList && !facts.causeList ? ['It has no column of codes to group into a list.'] : []),
    ],
    questions: [...questions.values()],
    caveats: [
      ...new Set([
        ...recipe.files.flatMap((file) => file.notes ?? []),
        ...[...caveats.values()].map(noteOf),
        ...notes,
      ]),
    ],
    facts: {
      ...facts,
      kind: recipe.figures ?? facts.kind,
      projectedFrom: recipe.projectedFrom ?? facts.projectedFrom,
      limitedTo: limitedTo.length > 0 ? limitedTo : undefined,
      minCount: minCountOf(recipe),
      zeroCells: recipe.absent ? undefined : zeroCellsOf(state),
    },
    samples: [...samples.values()],
    byNewerRules,
  };
}
