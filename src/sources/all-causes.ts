import { group, groups, range } from 'd3-array';
import { advice, setting } from '../advice.ts';
import { counted } from '../format.ts';
import { type AgeBand, isAllAges, parseAge } from '../mortality/age.ts';
import { lacksAllCauses } from '../mortality/cause-levels.ts';
import { hasIllDefinedAmongOthers, ILL_DEFINED } from '../mortality/cause-lists.ts';
import { cellKeysOf, joinCells } from '../mortality/cells.ts';
import { ALL_CAUSES, FIGURE_NAMES, type FigureName } from '../mortality/observation.ts';
import { shareAges } from '../mortality/tiling.ts';
import { constantColumn, textColumn } from '../table/build.ts';
import { cellReader, numbersOf, textsOf } from '../table/read.ts';
import { concatTables, sharedTable, takeRows } from '../table/reshape.ts';
import { type Column, findColumn, type Table } from '../table/table.ts';
import { CLAIMS } from './canonical/claims.ts';
import { columnOfNumbers, distinctRowsIn } from './canonical/columns.ts';
import type { ImportState } from './import-state.ts';

/** Causes share one population, so their rates add up as their deaths do. Bounds do not. */
const ADDED = ['deaths', 'rate', 'standardized'] as const;
const EVERY_CLAIM = Object.values(CLAIMS).reduce((bits: number, bit) => bits | bit, 0);

interface Slot {
  gender: string;
  /** Deaths of unknown age have no band. */
  band?: AgeBand;
  rows: number[];
}

function overlap(one: Slot, other: Slot): boolean {
  const [a, b] = [one.band, other.band];
  const haveAgesInCommon = a && b ? shareAges(a, b) : a === b || isAllAges((a ?? b)!);
  return (
    haveAgesInCommon && (one.gender === other.gender || one.gender === 'Both' || other.gender === 'Both')
  );
}

/**
 * Finds the rows behind each all-causes cell. A cause with no row there had no deaths, unless it has a row that
 * overlaps the cell, such as one for all ages: its share is then not known, and the cell is left to be derived from its
 * parts.
 */
function rowsToAdd(cells: Table): number[][] {
  const [gender, age, cause] = ['gender', 'age_group', 'cause'].map((name) => findColumn(cells, name)!) as [
    Column,
    Column,
    Column,
  ];
  const others = cellKeysOf(cells)
    .map((name) => findColumn(cells, name)!)
    .filter((key) => ![gender, age, cause].includes(key));
  const { numbers } = distinctRowsIn(others, cells.rowCount);
  const [genderAt, bands] = [cellReader(gender), textsOf(age).map(parseAge)];
  const placeYears = group(range(cells.rowCount), (row) => numbers[row]);
  return [...placeYears.values()].flatMap((own) => {
    const slots = groups(own, (row) => `${gender.data[row]} ${age.data[row]}`).map(
      ([, rows]): Slot => ({
        gender: genderAt(rows[0]!) as string,
        band: bands[age.data[rows[0]!]! - 1],
        rows,
      }),
    );
    const isWhole = (slot: Slot): boolean => {
      const present = new Set(slot.rows.map((row) => cause.data[row]));
      return slots.every(
        (other) => !overlap(slot, other) || other.rows.every((row) => present.has(cause.data[row])),
      );
    };
    return slots.filter(isWhole).map(({ rows }) => rows);
  });
}

function addedFigures(cells: Table, sets: number[][]): Map<string, number[]> {
  const valuesOf = (name: string): number[][] => {
    const column = findColumn(cells, name);
    const values = column && numbersOf(column);
    return sets.map((rows) => rows.map((row) => values?.[row] ?? Number.NaN));
  };
  const figures = new Map<string, number[]>(
    ADDED.map((name) => [name, valuesOf(name).map((parts) => parts.reduce((sum, part) => sum + part))]),
  );
  const people = valuesOf('population').map((all) => [...new Set(all.filter((one) => !Number.isNaN(one)))]);
  for (const [index, known] of people.entries()) {
    const isExact = known.length === 1 && !Number.isNaN(figures.get('deaths')![index]);
    // Rates of different populations do not add up, and deaths over one population are more exact than rounded rates.
    if (known.length > 1 || isExact) figures.get('rate')![index] = Number.NaN;
  }
  return figures.set(
    'population',
    people.map((known) => (known.length === 1 ? known[0]! : Number.NaN)),
  );
}

/** Makes rows for all causes, in the columns of `rows`, if these have none and the user has said that the causes are complete. */
function allCausesRows(rows: Table, state: ImportState): Table | undefined {
  const causes = textsOf(findColumn(rows, 'cause')!);
  if (!lacksAllCauses({ causes }) || state.recipe.causes === 'partial') return undefined;
  if (!state.recipe.causes)
    return void state.questions.set(
      'causes',
      advice`There are ${counted(causes.length, 'cause')} and no row for all causes, and so no shares or life table. If every death is under exactly one of them, say so with ${setting('causes', 'complete')}.`,
    );
  state.facts.causesComplete = true;
  state.caveats.set(
    'causes',
    `"${ALL_CAUSES}" is the sum of the ${causes.length} listed causes, which were stated to be complete.`,
  );
  const cells = joinCells(rows, 'private');
  const causeAt = cellReader(findColumn(cells, 'cause')!);
  const isApart = (row: number): boolean =>
    hasIllDefinedAmongOthers(state.facts.causeList) && causeAt(row) === ILL_DEFINED;
  const sets = rowsToAdd(cells).map((own) => own.filter((row) => !isApart(row)));
  const [firstRows, figures] = [Int32Array.from(sets, ([first]) => first!), addedFigures(cells, sets)];
  const columns = rows.columns.map(({ name }): Column => {
    if (name === 'cause') return textColumn(name, new Array(sets.length).fill(ALL_CAUSES));
    if (name === 'claims') return constantColumn(name, EVERY_CLAIM, sets.length);
    if (!FIGURE_NAMES.includes(name as FigureName)) return takeRows(findColumn(cells, name)!, firstRows);
    return columnOfNumbers(name, figures.get(name) ?? sets.map(() => Number.NaN));
  });
  return { rowCount: sets.length, columns };
}

export function withAllCauses(cells: Table, state: ImportState): Table {
  const added = allCausesRows(cells, state);
  return added ? sharedTable(joinCells(concatTables([cells, added], 'private'), 'shared')) : cells;
}
