// Adds up the rows of one cell: those that differ only in a column to add up, or in labels that mean the same.
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { quoted } from '../../format.ts';
import { type LoadedTable, lineOfRow } from '../../ingest/report.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { cellReader, numbersOf } from '../../table/read.ts';
import type { Column } from '../../table/table.ts';
import { isTotalOfGroups, SEX_WORDS } from '../../vocabulary/labels.ts';
import { CheckedRows } from '../canonical/checked-rows.ts';
import {
  columnOfNumbers,
  type Distinct,
  distinctLabels,
  distinctRows,
  distinctRowsIn,
  rowsWhere,
  withColumns,
} from '../canonical/columns.ts';
import { noteHiddenTotal } from '../canonical/hidden-total.ts';
import { isUnknownLabel, meansAllAges, mergedSex } from '../canonical/labels.ts';
import type { ImportState } from '../import-state.ts';
import { allKeys, columnOf, type Keys, keysOf, relabelled, rewritten } from './columns.ts';
import { FIGURE_ROLES, type FigureRole } from './roles.ts';
import { withRows } from './rows.ts';
import type { FileRecipe } from './schema.ts';
import { type Series, seriesOf } from './stack.ts';

const isAnyTotal = (label: string): boolean =>
  isTotalOfGroups(label) || SEX_WORDS.Both.includes(label.toLowerCase()) || meansAllAges(label);

function mergedKeys(file: LoadedTable, recipe: FileRecipe): Keys {
  const { roles, groups } = keysOf(file, recipe);
  const sex = rewritten(roles.sex, mergedSex);
  return { roles: sex ? { ...roles, sex } : roles, groups };
}

function rowTest(columns: Column[], test: (label: string) => boolean): (row: number) => boolean {
  const tests = columns.map((column) => {
    const { labels, numbers } = distinctLabels(column);
    const passes = labels.map((label) => test(label ?? UNKNOWN));
    return (row: number): boolean => passes[numbers[row]!]!;
  });
  return (row) => tests.some((passes) => passes(row));
}

/** The total that some columns have together is taken in place of their parts, in each cell that has it. */
function withOwnTotals(file: LoadedTable, recipe: FileRecipe, names: string[]): LoadedTable {
  const labelsOf = (one: string): Column => relabelled(columnOf(file, one), 'group', recipe);
  const isPart = rowTest(names.map(labelsOf), (label) => !isTotalOfGroups(label));
  const isTotal = (row: number): boolean => !isPart(row);
  const others = recipe.sumOver!.filter((other) => !names.includes(other)).map(labelsOf);
  const { rowCount } = file.table;
  const totals = rowsWhere(rowCount, isTotal);
  if (!totals?.length) return file;
  const { numbers } = distinctRowsIn([...allKeys(keysOf(file, recipe)), ...others], rowCount);
  const withTotal = new Set(totals.map((row) => numbers[row]!));
  return withRows(
    file,
    rowsWhere(rowCount, (row) => isTotal(row) || !withTotal.has(numbers[row]!)),
  );
}

/** Rows that differ in nothing at all are repeats, and two totals are never parts. */
function refuseRepeats(file: LoadedTable, given: Column[], cells: Distinct, keys: Column[]): void {
  const { firstRows, numbers } = distinctRowsIn(given, file.table.rowCount);
  const [labelAt, keyAt] = [given.map(cellReader), keys.map(cellReader)];
  const firstOf = (row: number): number => {
    const first = cells.firstRows[cells.numbers[row]!]!;
    const isSecondTotal =
      first !== row &&
      keyAt.some((read, at) => labelAt[at]!(row) !== labelAt[at]!(first) && isAnyTotal(String(read(row))));
    return isSecondTotal ? first : firstRows[numbers[row]!]!;
  };
  const row = numbers.findIndex((_, at) => firstOf(at) !== at);
  if (row >= 0)
    throw new Fault(
      'data',
      advice`${new CheckedRows(file).locate(row)}: this row repeats the labels of line ${lineOfRow(file.lines, firstOf(row))}, so it is not added to it. If another column tells them apart, give that to ${setting('sum-over')} too.`,
    );
}

/** A missing part leaves the sum missing, unless it is of an unknown label, which files give only where they can. */
function sumsOf(
  { firstRows, numbers }: Distinct,
  values: Float64Array,
  mayBeMissing: (row: number) => boolean,
): Float64Array {
  const sums = new Float64Array(firstRows.length);
  const hasValue = new Uint8Array(firstRows.length);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row]) && mayBeMissing(row)) continue;
    sums[numbers[row]!]! += values[row]!;
    hasValue[numbers[row]!] = 1;
  }
  return sums.map((sum, cell) => (hasValue[cell] ? sum : Number.NaN));
}

interface Summing {
  file: LoadedTable;
  cells: Distinct;
  sharesPopulation: boolean;
  isUnknown(row: number): boolean;
}

/** A combined rate is total deaths over the total of the people behind each rate. A standardized one has no sum. */
function addedUp({ columns }: Series, { file, cells, sharesPopulation, isUnknown }: Summing): Column[] {
  const checked = new CheckedRows(file);
  const [deaths, rate, population, standardized] = FIGURE_ROLES.map((role) =>
    columns[role] ? numbersOf(checked.amounts(columnOf(file, columns[role]), false)) : undefined,
  );
  const sum = (values: Float64Array): Float64Array => sumsOf(cells, values, isUnknown);
  const sizes = sum(new Float64Array(checked.count).fill(1));
  const ownOr = (values: Float64Array, other: (cell: number) => number): Float64Array =>
    sizes.map((size, cell) => (size === 1 ? values[cells.firstRows[cell]!]! : other(cell)));
  const allDeaths = deaths && sum(deaths);
  const combinedRates = (rates: Float64Array): Float64Array => {
    if (sharesPopulation) return sum(rates);
    const people = deaths && sum(deaths.map((count, row) => count / rates[row]!));
    return ownOr(rates, (cell) => (people ? allDeaths![cell]! / people[cell]! : Number.NaN));
  };
  const made: Record<FigureRole, Float64Array | undefined> = {
    deaths: allDeaths,
    population:
      population &&
      (sharesPopulation ? Float64Array.from(cells.firstRows, (row) => population[row]!) : sum(population)),
    // Deaths over people are more exact than rounded rates.
    rate: rate && (deaths && population ? ownOr(rate, () => Number.NaN) : combinedRates(rate)),
    standardized: standardized && ownOr(standardized, () => Number.NaN),
  };
  return Object.entries(made).flatMap(([role, values]) =>
    values ? columnOfNumbers(columns[role as FigureRole]!, values) : [],
  );
}

export function withRowsAddedUp(whole: LoadedTable, recipe: FileRecipe, state: ImportState): LoadedTable {
  const { sumOver = [], labels = {}, columns = {} } = recipe;
  const sexes = columns.sex ? columnOf(whole, columns.sex) : undefined;
  const hasFurtherSexes = sexes?.encoding === 'dictionary' && sexes.maxCode > 2;
  if (sumOver.length === 0 && Object.keys(labels).length === 0 && !hasFurtherSexes) return whole;
  const file = [...(sumOver.length > 1 ? [sumOver] : []), ...sumOver.map((name) => [name])].reduce(
    (so, names) => withOwnTotals(so, recipe, names),
    whole,
  );
  const keys = allKeys(mergedKeys(file, recipe));
  const given = keys.map(({ name }) => columnOf(file, name));
  const count = (column: Column): number =>
    column.encoding === 'dictionary' ? column.maxCode : distinctRows(column).firstRows.length;
  const merged = keys.filter((key, at) => key !== given[at] && count(key) < count(given[at]!));
  if (sumOver.length === 0 && merged.length === 0) return file;

  const summed = sumOver.map((name) => columnOf(file, name));
  const cells = distinctRowsIn(keys, file.table.rowCount);
  if (cells.firstRows.length === file.table.rowCount) return file;
  refuseRepeats(file, [...given, ...summed], cells, keys);
  const series = seriesOf(recipe);
  const sharesPopulation =
    recipe.summedPopulation === 'shared' ||
    (summed.length === 0 && merged.every(({ name }) => name === columns.cause));
  if (!sharesPopulation && !series.some((one) => one.columns.deaths ?? one.columns.population))
    throw new Fault(
      'data',
      `${file.report.file}: the rates of ${quoted([...summed, ...merged][0]!.name)} cannot be added up. That takes deaths.`,
    );
  const [deaths] = series.flatMap((one) => one.columns.deaths ?? []);
  for (const column of deaths ? summed : [])
    noteHiddenTotal(column, numbersOf(columnOf(file, deaths!)), state);

  state.byNewerRules = true;
  const summing = {
    file,
    cells,
    sharesPopulation,
    isUnknown: rowTest([...summed, ...merged], isUnknownLabel),
  };
  const sums = series.flatMap((one) => addedUp(one, summing));
  const first = withRows(file, Int32Array.from(cells.firstRows));
  return { ...first, table: withColumns(first.table, sums) };
}
