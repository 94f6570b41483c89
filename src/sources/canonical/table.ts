import { Fault } from '../../errors.ts';
import type { LoadedTable } from '../../ingest/report.ts';
import { concatTables, sharedTable } from '../../table/reshape.ts';
import type { Table } from '../../table/table.ts';
import { withAllCauses } from '../all-causes.ts';
import { type Findings, findingsOf, type ImportState, newImportState } from '../layout.ts';
import type { Mapping } from '../mapping.ts';
import { isPopulation, recognize, stacksRows } from '../recognize.ts';
import { tidy } from '../tidy.ts';
import { withoutClaims } from './claims.ts';
import { joinParts } from './join.ts';
import { type CanonicalPart, canonicalParts, requirePossible } from './part.ts';
import { addUpPeriods } from './periods.ts';
import { indexPopulations, type PopulationIndex, withPopulation } from './populations.ts';
import { noteSample } from './sample.ts';
import { scanLabels } from './scan-labels.ts';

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

type Files = { files: LoadedTable[]; mapping: Mapping };

/** This holds files of population, and what reading them found. Their ages, kind and projections say nothing of the deaths'. */
export interface People extends Pick<ImportState, 'remarks' | 'caveats' | 'samples'> {
  populations: PopulationIndex;
}

function stateFor({ files, mapping }: Files): ImportState {
  const state = newImportState();
  for (const { table } of files) scanLabels(state, table.columns, mapping);
  return state;
}

function partsOf(file: LoadedTable, mapping: Mapping, state: ImportState): CanonicalPart[] {
  const layout = recognize(file, mapping)!;
  state.facts.kind ??= layout.kind;
  const parts = canonicalParts(file, layout.extract(file, mapping, state), state);
  noteSample(state.samples, file, parts);
  return parts;
}

/** The parts of each file, with any periods added up to years. */
function readYearlyParts(
  { files, mapping }: Files,
  state: ImportState,
): { partsByFile: Map<LoadedTable, CanonicalPart[]>; periodCells?: Table } {
  const given = files.map((file) => partsOf(file, mapping, state));
  const { yearly, periodCells } = addUpPeriods(given.flat(), mapping, state);
  return { partsByFile: new Map(files.map((file, at) => [file, given[at]!.map(yearly)])), periodCells };
}

function peopleOf(
  partsByFile: Map<LoadedTable, CanonicalPart[]>,
  { remarks, caveats, samples }: ImportState,
): People {
  return { populations: indexPopulations([...partsByFile.values()].flat()), remarks, caveats, samples };
}

export function readPopulations({ files, mapping }: Files): People {
  const state = stateFor({ files, mapping });
  return peopleOf(readYearlyParts({ files, mapping }, state).partsByFile, state);
}

/** Checks the parts of a file, and gives them the population of other files where they have none. */
function checkedWithPopulation(
  {
    file,
    mapping,
    state,
    people,
  }: { file: LoadedTable; mapping: Mapping; state: ImportState; people?: People },
  own: CanonicalPart[],
): CanonicalPart[] {
  const layout = recognize(file, mapping)!;
  const takesPeople = people && layout.holdsOnly?.(file, mapping) === 'deaths';
  const parts = takesPeople ? own.map((part) => withPopulation(part, people.populations, state)) : own;
  if (takesPeople) {
    if (layout.name === tidy.name) state.facts.kind ??= 'counted';
    state.remarks = new Map([...state.remarks, ...people.remarks]);
    state.caveats = new Map([...state.caveats, ...people.caveats]);
    state.samples = new Map([...state.samples, ...people.samples]);
  }
  // A publisher's units are known, and its rounded estimates can have more deaths than people.
  if (layout.kind !== 'estimated') parts.forEach(requirePossible);
  return parts;
}

/** Converts one chunk of a file that is streamed. The caller must look for repeated rows, among all chunks. */
export function canonicalChunk(chunk: Parameters<typeof checkedWithPopulation>[0]): {
  table?: Table;
  state: ImportState;
} {
  const { file, mapping, state } = chunk;
  const parts = partsOf(file, mapping, state);
  if (parts.some(({ periods }) => periods))
    throw new Error(`${file.report.file} has periods, so it must be read whole.`);
  const tables = checkedWithPopulation(chunk, parts).map(({ table }) => table);
  return { table: tables.length > 1 ? concatTables(tables, 'private') : tables[0], state };
}

/** Makes one checked table from files of recognized layouts. Its columns are those of an Observation. */
export function canonicalTable({
  files,
  mapping,
  people: readBefore,
}: Files & { people?: People }): Canonical {
  const populations = files.filter((file) => isPopulation(file, mapping));
  const ofPeople = populations.length < files.length ? populations : [];
  const others = files.filter((file) => !ofPeople.includes(file));
  const [state, peopleState] = [stateFor({ files: others, mapping }), stateFor({ files: ofPeople, mapping })];
  const peopleParts = readYearlyParts({ files: ofPeople, mapping }, peopleState).partsByFile;
  const people = ofPeople.length > 0 ? peopleOf(peopleParts, peopleState) : readBefore;
  const { partsByFile, periodCells } = readYearlyParts({ files: others, mapping }, state);
  const parts = others
    .flatMap((file) => checkedWithPopulation({ file, mapping, state, people }, partsByFile.get(file)!))
    .filter(({ table }) => table.rowCount > 0);
  if (parts.length === 0) {
    throw new Fault(
      'data',
      [
        `${others[0]!.report.file}: there are no rows of deaths or death rates by age.`,
        ...findingsOf(state, mapping).remarks,
      ].join(' '),
    );
  }
  const cells = withAllCauses(sharedTable(joinParts(parts)), mapping, state);
  const findings = findingsOf(state, mapping);
  // In a column named "population", the people at a year's start or end would pass for the mid-year population.
  const { January, December } = people?.populations.values ?? {};
  if (readBefore || !stacksRows(files, mapping) || January || December)
    return { cells, periodCells, ...findings };
  const rows = files
    .flatMap((file) => partsByFile.get(file) ?? peopleParts.get(file)!)
    .map(({ table }) => withoutClaims(table));
  return { cells, periodCells, stacked: sharedTable(concatTables(rows, 'shared')), ...findings };
}
