// Makes a data set's cells from its files and their recipe.
import { joined } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { ALL_GROUPS, type GroupDimension } from '../../mortality/dimensions.ts';
import { concatTables, sharedTable } from '../../table/reshape.ts';
import { findColumn, type Table } from '../../table/table.ts';
import { withAllCauses } from '../all-causes.ts';
import { gbd } from '../gbd.ts';
import { noteModelled } from '../gbd-zeros.ts';
import { addNotes, type ImportState, type Notes, newImportState } from '../import-state.ts';
import type { Extract, Input } from '../layout.ts';
import { isPopulation, layoutOf, stacksRows } from '../layouts.ts';
import { relabelled } from '../recipe/columns.ts';
import { groupLabelsOf, groupPositions, withGroupsOfDeaths } from '../recipe/groups.ts';
import { keepRows, requireRows } from '../recipe/rows.ts';
import type { FileRecipe, Recipe } from '../recipe/schema.ts';
import { askOfAbsentRows, lacksRowsForTotals } from './absent.ts';
import { withoutClaims } from './claims.ts';
import { type Findings, findingsOf } from './findings.ts';
import { withGroupTotals, withoutUnlikeTotals } from './group-totals.ts';
import { joinParts } from './join.ts';
import { extremes } from './numbers.ts';
import { type CanonicalPart, canonicalParts, requirePossible } from './part.ts';
import { addUpPeriods } from './periods.ts';
import { withoutPartialRates, withPeopleOfWeeks, withPooledPeople } from './person-years.ts';
import { hasUsStates } from './places.ts';
import { indexPopulations, type PopulationIndex, withPopulation } from './populations.ts';
import { noteSample } from './sample.ts';
import { noteSpans } from './years.ts';
import { withZeroRows } from './zero-rows.ts';

export interface Canonical extends Findings {
  cells: Table;
  /** The deaths of weeks, months or quarters, where the files have any. */
  periodCells?: Table;
  /**
   * Several files' rows are stacked in the dashboard's columns, in the files' order. Without this table, Explore shows
   * the cells.
   */
  stacked?: Table;
}

/** Some of a data set's files. `ofDeaths` are the parts of its recipe for all but the files of population. */
export interface Inputs {
  inputs: Input[];
  recipe: Recipe;
  ofDeaths: FileRecipe[];
}

/** This holds files of population, and what reading them found. Their ages, kind and projections say nothing of the deaths'. */
export interface People extends Notes, Pick<ImportState, 'samples' | 'byNewerRules' | 'placeNames'> {
  populations: PopulationIndex;
  groups?: GroupDimension[];
}

function stateFor({ inputs, recipe, ofDeaths }: Inputs): ImportState {
  const state = newImportState(recipe, groupLabelsOf(ofDeaths));
  state.amongStates = inputs.some(({ file }) => file.table.columns.some(hasUsStates));
  return state;
}

/** A publisher's layout finds its own columns, so the recipe's labels are applied to what it found. */
function withLabels(extract: Extract, recipe: FileRecipe): Extract {
  if (!recipe.layout || !recipe.labels) return extract;
  const { name, places, age, gender, cause } = extract;
  return {
    ...extract,
    name: relabelled(name, 'place', recipe),
    places: places && { ...places, country_name: relabelled(places.country_name, 'place', recipe) },
    age: relabelled(age, 'age', recipe),
    gender: relabelled(gender, 'sex', recipe),
    cause: relabelled(cause, 'cause', recipe),
  };
}

function partsOf(input: Input, state: ImportState): CanonicalPart[] {
  const layout = layoutOf(input.recipe);
  const instructions = {
    ...withGroupsOfDeaths(input.recipe, state.groupLabels),
    absent: state.recipe.absent,
  };
  const kept = keepRows(input.file, instructions.where);
  requireRows(kept, instructions.where);
  const { file, recipe } = layout.reshape?.(kept, instructions, state) ?? {
    file: kept,
    recipe: instructions,
  };
  state.facts.kind ??= layout.kind;
  const positions = groupPositions(instructions, state.groupLabels);
  const extracts = layout.extract(file, recipe, state).map((extract) => ({
    ...withLabels(extract, recipe),
    isPublishers: recipe.layout !== undefined,
    groups: positions.map((at) => extract.groups?.[at] ?? ALL_GROUPS),
  }));
  const parts = canonicalParts(file, extracts, state);
  noteSample(state.samples, file, parts);
  if (layout === gbd) for (const { table } of parts) noteModelled(file.report.file, table, state);
  const holdsOnly = layout.holdsOnly?.(input.file, input.recipe);
  return parts.map((part) => ({ ...part, layout, takesPeople: holdsOnly === 'deaths' }));
}

/** The parts of all files with the rows that they leave out, and with any periods added up to years. */
function yearlyParts(
  inputs: Input[],
  state: ImportState,
): { parts: CanonicalPart[]; byFile: CanonicalPart[][]; periodCells?: Table } {
  const byFile = inputs.map((input) => partsOf(input, state).map((part) => withPooledPeople(part, state)));
  noteSpans(byFile.flat(), state);
  const all = withGroupTotals(withZeroRows(byFile.flat(), state), state);
  const { yearly, periodCells } = addUpPeriods(all, state);
  return { parts: all.map(yearly), byFile: byFile.map((own) => own.map(yearly)), periodCells };
}

function peopleOf(parts: CanonicalPart[], state: ImportState): People {
  const { remarks, caveats, samples, facts, byNewerRules, placeNames } = state;
  const populations = indexPopulations(parts, facts.spans);
  return { populations, groups: facts.groups, remarks, caveats, samples, byNewerRules, placeNames };
}

export function readPopulations(files: Inputs): People {
  const state = stateFor(files);
  return peopleOf(yearlyParts(files.inputs, state).parts, state);
}

/** Checks a part, and gives it the population of other files where it has none. */
function withPersonYears(own: CanonicalPart, state: ImportState, people?: People): CanonicalPart {
  const takesPeople = people && own.takesPeople;
  const part = takesPeople
    ? withoutUnlikeTotals(withPopulation(own, people.populations, state), people.groups, state)
    : own;
  if (takesPeople) {
    if (!own.layout?.source) state.facts.kind ??= 'counted';
    addNotes(state, people);
    for (const [file, sample] of people.samples) state.samples.set(file, sample);
    state.byNewerRules ||= people.byNewerRules;
  }
  // A publisher's units are known, and its rounded estimates can have more deaths than people.
  if (own.layout?.kind !== 'estimated') requirePossible(part);
  return withoutPartialRates(withPeopleOfWeeks(part, state), state);
}

/** Some rows of a file that is streamed, with what its earlier rows have settled. */
interface Chunk {
  input: Input;
  state: ImportState;
  people?: People;
}

/** Makes the cells of one chunk. The caller must look for repeated rows, among all chunks. */
export function canonicalChunk({ input, state, people }: Chunk): { table?: Table; state: ImportState } {
  const parts = partsOf(input, state);
  if (parts.some(({ periods, lengths }) => periods ?? lengths))
    throw new Error(`${input.file.report.file} has periods, so it must be read whole.`);
  const tables = parts.map((part) => withPersonYears(part, state, people).table);
  return { table: tables.length > 1 ? concatTables(tables, 'private') : tables[0], state };
}

export const noRowsFault = (name: string, { remarks }: Findings): Fault =>
  new Fault('data', joined([`${name}: there are no rows of deaths or death rates by age.`, ...remarks]));

/** Publishers list their zeros, and so does any table that has one. */
function askOfAbsentRowsIfOpen(
  parts: CanonicalPart[],
  cells: Table,
  periodCells: Table | undefined,
  state: ImportState,
): void {
  const given = periodCells ? [periodCells] : parts.map(({ table }) => table);
  const lowest = given.map((table) => extremes(findColumn(table, 'deaths')!)[0]);
  const mayLackZeros =
    parts.every(({ layout }) => !layout?.source) && lowest.some(Number.isFinite) && !lowest.includes(0);
  if (!mayLackZeros) state.questions.delete('absent');
  else if (lacksRowsForTotals(cells)) askOfAbsentRows(state);
}

/** Makes one checked table from some files, as their recipe says. Its columns are those of an Observation. */
export function canonicalTable({ people: readBefore, ...files }: Inputs & { people?: People }): Canonical {
  const { inputs, recipe, ofDeaths } = files;
  const populations = inputs.filter(({ file, recipe: own }) => isPopulation(file, own));
  const ofPeople = populations.length < inputs.length ? populations : [];
  const others = inputs.filter((input) => !ofPeople.includes(input));
  const [state, peopleState] = [
    stateFor({ ...files, inputs: others }),
    stateFor({ ...files, inputs: ofPeople }),
  ];

  const peopleParts = ofPeople.length > 0 ? yearlyParts(ofPeople, peopleState) : undefined;
  const people = peopleParts ? peopleOf(peopleParts.parts, peopleState) : readBefore;
  const { parts: own, byFile, periodCells } = yearlyParts(others, state);
  const parts = own
    .filter(({ table }) => table.rowCount > 0)
    .map((part) => withPersonYears(part, state, people));
  if (parts.length === 0) throw noRowsFault(others[0]!.file.report.file, findingsOf(state, recipe, ofDeaths));
  const joinedCells = sharedTable(joinParts(parts));
  askOfAbsentRowsIfOpen(parts, joinedCells, periodCells, state);
  const cells = withAllCauses(joinedCells, state);
  const findings = findingsOf(state, recipe, ofDeaths);
  // In a column named "population", the people at a year's start or end would pass for the mid-year population.
  const { January, December } = people?.populations.values ?? {};
  if (readBefore || !stacksRows(recipe) || January || December) return { cells, periodCells, ...findings };
  const rows = inputs
    .flatMap((input) => byFile[others.indexOf(input)] ?? peopleParts!.byFile[ofPeople.indexOf(input)]!)
    .map(({ table }) => withoutClaims(table));
  return { cells, periodCells, stacked: sharedTable(concatTables(rows, 'shared')), ...findings };
}
