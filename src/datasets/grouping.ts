// Which files form one data set, and the recipe for each such set.

import { groups, range } from 'd3-array';
import { type Message, withFlags } from '../advice.ts';
import { distinctBy } from '../distinct.ts';
import { listed } from '../format.ts';
import { type Draft, isSettled, problemOfDraft, questionsBesideRows } from '../sources/guess/draft.ts';
import { guess, type Sampled } from '../sources/guess/guess.ts';
import { outlineOf } from '../sources/guess/outline.ts';
import { withSubtotals } from '../sources/guess/subtotals.ts';
import { layoutOf } from '../sources/layouts.ts';
import { requireOneUseForEachColumn } from '../sources/recipe/checks.ts';
import { figureNames } from '../sources/recipe/columns.ts';
import { type Mapping, usesRecipeSettings } from '../sources/recipe/mapping.ts';
import { headerOf, mappingFor } from '../sources/recipe/said.ts';
import { type Recipe, settingsOfAll, withoutEmpty } from '../sources/recipe/schema.ts';
import { looksLikeRecords } from '../sources/records/columns.ts';
import type { Description } from './dataset.ts';

export interface Group extends Description {
  /** The positions of the group's files among all those that were given. */
  members: number[];
  /** What its guess assumed. */
  assumptions: Message[];
  /** A fault in its files stops a command. Without this they become plain tables. */
  mustFit?: boolean;
  /** Its files are records, or look like them. */
  holdsRecords?: boolean;
}

/**
 * Files that were `given` or `uploaded` together may form several data sets. Those `imported` do too, and each that
 * only newer rules can read keeps its own. Those `replacing` a data set form one if they have one layout, and those
 * `stored as one`, or `migrated` from version 1 of the store, stay together whatever their layouts.
 */
export type Arrival = 'given' | 'uploaded' | 'imported' | 'replacing' | 'stored as one' | 'migrated';

const staysOne = (arrival: Arrival): boolean => arrival === 'stored as one' || arrival === 'migrated';

interface Member {
  position: number;
  file: Sampled;
  mapping: Mapping;
  draft: Draft;
  holds?: 'deaths' | 'population';
  /** Only newer rules can read it, and the user has not said how. */
  isAssumed: boolean;
}

/** A data set is named after its files, unless the user names it. */
export const nameOfFiles = (names: string[]): string => listed(names, 3);

const namesOf = (files: Sampled[]): string => nameOfFiles(files.map(({ report }) => report.file));

/** Makes a plain table of a file that the dashboard does not read. */
export function asPlainTable(
  member: number,
  { report }: Pick<Sampled, 'report'>,
  problem: Message,
  more?: Partial<Group>,
): Group {
  const name = report.file;
  const wording = { remarks: [], questions: [problem], problem };
  return {
    members: [member],
    name,
    source: name,
    reports: [report],
    remarks: [],
    assumptions: [],
    problem: withFlags(problem),
    wording,
    ...more,
  };
}

function unsettledGroup({ position, file, draft }: Member, problem?: Message): Group {
  const { file: name, headerLine } = file.report;
  const where = draft.mustFit && headerLine ? `${name}, line ${headerLine}` : name;
  const outlines = [outlineOf(file, draft)];
  if (problem) return asPlainTable(position, file, `${name}: ${problem}`, { awaits: 'deaths', outlines });
  const wording = {
    remarks: [],
    questions: questionsBesideRows(draft),
    problem: problemOfDraft(draft, where),
  };
  return asPlainTable(position, file, wording.problem, {
    invalid: draft.mustFit || undefined,
    awaits: draft.awaits,
    exposesRecords: looksLikeRecords(file) || undefined,
    outlines,
    wording,
  });
}

/** Describes the data set that a recipe makes of its files, which must be in the recipe's order. */
export function groupOfRecipe({
  files,
  recipe,
  isUsers,
}: {
  files: Sampled[];
  recipe: Recipe;
  isUsers: boolean;
}): Group {
  if (isUsers) for (const [at, file] of files.entries()) requireOneUseForEachColumn(file, recipe.files[at]!);
  const layouts = recipe.files.map(layoutOf);
  const layout =
    layouts.find((one, at) => one.holdsOnly?.(files[at]!, recipe.files[at]!) !== 'population') ?? layouts[0]!;
  const credits = [...new Set([layout, ...layouts])].map(
    (one) => one.source ?? namesOf(files.filter((_, at) => layouts[at] === one)),
  );
  return {
    members: range(files.length),
    name: recipe.name ?? namesOf(files),
    reports: files.map(({ report }) => report),
    source: recipe.source ?? [...new Set(credits)].join('; '),
    layout: layout.name,
    remarks: [],
    assumptions: recipe.files.flatMap(({ notes = [] }) => notes),
    recipe,
    outlines: files.map((file, at) => outlineOf(file, { recipe: recipe.files[at]! })),
    mustFit: true,
  };
}

/** An age group is known by its neighbours, which may be in another file of deaths, or of population. */
function withAgesOfAll(members: Member[]): Draft[] {
  return members.map(({ file, mapping, draft, holds }) => {
    const others = members.filter(
      (other) => other.file !== file && (other.holds === 'population') === (holds === 'population'),
    );
    const ages = [...new Set(others.flatMap((other) => other.draft.ages ?? []))].filter(
      (label) => !draft.ages?.includes(label),
    );
    return draft.ages && ages.length > 0 ? guess(file, mapping, ages) : draft;
  });
}

function settledGroup(members: Member[], mapping: Mapping, arrival: Arrival): Group {
  const drafts = withAgesOfAll(members);
  const files = members.map(({ file }) => file);
  const guessed = Object.assign(
    {},
    ...drafts.filter((_, at) => members[at]!.holds !== 'population').map(({ ofAll }) => ofAll),
  );
  // Earlier releases passed over subtotals, and what they stored keeps its answers.
  const takesSubtotals = !mapping.causes && arrival !== 'migrated';
  const recipes = drafts.map(({ recipe }, at) =>
    takesSubtotals ? withSubtotals(files[at]!, recipe) : recipe,
  );
  const recipe: Recipe = {
    version: 1,
    ...guessed,
    ...settingsOfAll(mapping),
    files: recipes.map(({ path, ...own }, at) =>
      withoutEmpty({ path, read: withoutEmpty(files[at]!.options ?? {}), ...own }),
    ),
  };
  return {
    ...groupOfRecipe({ files, recipe, isUsers: false }),
    members: members.map(({ position }) => position),
    assumptions: distinctBy(
      drafts.flatMap(({ remarks }) => remarks),
      withFlags,
    ),
    mustFit: drafts.some(({ mustFit }) => mustFit),
    isAssumed: members.some(({ isAssumed }) => isAssumed) || undefined,
  };
}

/** Files have the same key if they are parts of one publisher's table, or have the same header. */
function keyOf({ position, file, draft, isAssumed }: Member, arrival: Arrival): string | number {
  if (staysOne(arrival)) return arrival;
  if (draft.standsAlone || (isAssumed && arrival === 'imported')) return position;
  const { layout } = draft.recipe;
  return arrival === 'replacing' ? (layout ?? arrival) : `${isAssumed} ${layout ?? headerOf(file)}`;
}

function keyColumnsOf({ file, draft }: Member): string {
  const figures = figureNames(draft.recipe);
  return headerOf({ table: { columns: file.table.columns.filter(({ name }) => !figures.includes(name)) } });
}

/**
 * A population goes with the deaths of its own layout, or else with the only deaths that lack one. Of several, it takes
 * those with its own header. Files that stand alone come last, and so do those that only newer rules can read, so that
 * every other keeps the population it had.
 */
function deathsFor(people: Member, sets: Member[][], allPeople: Member[]): Member[][] {
  const layoutIn = ({ draft }: Member): string | undefined => draft.recipe.layout;
  const lacking = sets.filter((set) => set.some(({ holds }) => holds === 'deaths'));
  for (const isAssumed of people.isAssumed ? [true] : [false, true]) {
    const alike = lacking.filter(([first]) => first!.isAssumed === isAssumed);
    const joinable = alike.filter(([first]) => !first!.draft.standsAlone);
    const ofOwnLayout = joinable.filter(([first]) => layoutIn(first!) === layoutIn(people));
    const isUnmatched = ([first]: Member[]): boolean =>
      !allPeople.some((other) => layoutIn(other) === layoutIn(first!));
    const found = [
      ofOwnLayout,
      joinable.filter(isUnmatched),
      alike.filter((set) => !joinable.includes(set)),
    ].find(({ length }) => length > 0);
    const matching = found?.filter(([first]) => keyColumnsOf(first!) === keyColumnsOf(people));
    if (found) return matching!.length === 1 ? matching! : found;
  }
  return [];
}

/** Any file that is not mortality data, or that leaves a question open, is a plain table of its own. */
export function groupFiles({
  files,
  mapping,
  arrival,
}: {
  files: Sampled[];
  mapping: Mapping;
  arrival: Arrival;
}): Group[] {
  if (mapping.plain) return files.map((file, at) => asPlainTable(at, file, 'It is loaded as a plain table.'));
  const all = files.map((file, position): Member => {
    const own = mappingFor(mapping, [file], files);
    const draft = guess(file, own);
    const holds = isSettled(draft) ? layoutOf(draft.recipe).holdsOnly?.(file, draft.recipe) : undefined;
    return {
      position,
      file,
      mapping: own,
      draft,
      holds,
      isAssumed: Boolean(draft.byNewerRules) && !usesRecipeSettings(mapping),
    };
  });
  const plain = all.filter(({ draft }) => !isSettled(draft)).map((member) => unsettledGroup(member));
  const settled = all.filter(({ draft }) => isSettled(draft));
  const populations = settled.filter(({ holds }) => holds === 'population');
  // The first release stored several files of population as one data set.
  const people =
    staysOne(arrival) && files.length > 1 && populations.length === files.length ? [] : populations;
  const sets = groups(
    settled.filter((member) => !people.includes(member)),
    (member) => keyOf(member, arrival),
  ).map(([, set]) => set);
  const isOne =
    staysOne(arrival) ||
    (arrival === 'replacing' && sets.length === 1 && sets[0]!.some(({ holds }) => holds === 'deaths'));
  for (const member of people) {
    const found = isOne
      ? sets
      : deathsFor(member, sets, people).filter(([first]) => arrival !== 'imported' || !first!.isAssumed);
    if (found.length === 1) found[0]!.push(member);
    else
      plain.push(
        unsettledGroup(
          member,
          found.length === 0
            ? 'it holds a population and no deaths. Give it together with a file of deaths that has no rates or population.'
            : 'it holds a population and no deaths. It could go with the deaths of several data sets, so give it with one of them at a time, or in a recipe.',
        ),
      );
  }
  const inOrder = (set: Member[]): Member[] => set.sort((a, b) => a.position - b.position);
  return [...plain, ...sets.map((set) => settledGroup(inOrder(set), mapping, arrival))].sort(
    (a, b) => a.members[0]! - b.members[0]!,
  );
}
