// The total of a column of groups is the file's own, or else the sum of a complete set of them.

import { groups } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { PER } from '../../demography/schedule.ts';
import { Fault } from '../../errors.ts';
import { formatNumber, listed, quoted } from '../../format.ts';
import { cellKeysOf } from '../../mortality/cells.ts';
import { ALL_GROUPS, GROUP_KEYS, type GroupDimension, type GroupKey } from '../../mortality/dimensions.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { UNKNOWN_PERIOD } from '../../mortality/period.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { mapTexts, takeTableRows } from '../../table/reshape.ts';
import { findColumn, type Table, type TextColumn } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import { askOfAbsentRows } from './absent.ts';
import { CLAIMS } from './claims.ts';
import { distinctRowsIn, numbersIn, withColumns } from './columns.ts';
import { noteHiddenTotal } from './hidden-total.ts';
import { isUnknownLabel } from './labels.ts';
import type { CanonicalPart } from './part.ts';
import { addedPart, claimsOf, rowsOfParts } from './part-rows.ts';
import { withFigures } from './person-years.ts';

/** Each value is an option of a list on every page. */
export const MAX_GROUP_VALUES = 500;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

/** Files list the deaths of an unknown age, sex or period only for the groups that have any. */
function listedOnlyWhereAny(rows: Table): (row: number) => boolean {
  const readers = ['age_group', 'gender', 'period']
    .flatMap((name) => findColumn(rows, name) ?? [])
    .map(cellReader);
  return (row) => readers.some((read) => read(row) === UNKNOWN || read(row) === UNKNOWN_PERIOD);
}

function totalOf(
  parts: CanonicalPart[],
  { key, label, values }: GroupDimension,
  state: ImportState,
): CanonicalPart {
  const rows = rowsOfParts(parts);
  const own = findColumn(rows, key) as TextColumn;
  const others = cellKeysOf(rows).filter((name) => name !== key);
  const { firstRows, numbers } = distinctRowsIn(
    others.map((name) => findColumn(rows, name)!),
    rows.rowCount,
  );
  const isNeeded = [false, ...textsOf(own).map((value) => !isUnknownLabel(value))];
  const present = new Int32Array(firstRows.length);
  for (let row = 0; row < rows.rowCount; row++) present[numbers[row]!]! += Number(isNeeded[own.data[row]!]);
  const [needed, isSparse] = [
    values.filter((value) => !isUnknownLabel(value)).length,
    listedOnlyWhereAny(rows),
  ];
  const sum = (figure: Float64Array, absentIsZero: (row: number) => boolean): Float64Array => {
    const sums = Float64Array.from(firstRows, (row, cell) =>
      present[cell] === needed || absentIsZero(row) ? 0 : Number.NaN,
    );
    for (let row = 0; row < figure.length; row++)
      sums[numbers[row]!]! += isNeeded[own.data[row]!] && !isSparse(row) ? figure[row]! : figure[row] || 0;
    return sums;
  };

  const claims = claimsOf(parts[0]!);
  const [deaths, rate, population] = ['deaths', 'rate', 'population'].map((name) =>
    numbersIn(rows, name),
  ) as [Float64Array, Float64Array, Float64Array];
  const allDeaths =
    claims & CLAIMS.deaths
      ? sum(deaths, (row) => isSparse(row) || state.recipe.causes === 'complete')
      : undefined;
  const people = sum(
    claims & CLAIMS.population ? population : deaths.map((count, row) => (count / rate[row]!) * PER),
    () => false,
  ).map((count, cell) => (isSparse(firstRows[cell]!) && count === 0 ? Number.NaN : count));
  if (allDeaths) noteHiddenTotal({ ...own, name: label }, deaths, state);
  if (allDeaths && firstRows.some((row, cell) => present[cell]! < needed && !isSparse(row)))
    askOfAbsentRows(state);
  const figures =
    claims & CLAIMS.population
      ? { deaths: allDeaths, population: people }
      : { deaths: allDeaths, rate: allDeaths?.map((count, cell) => (count / people[cell]!) * PER) };
  const keys = takeTableRows(rows, Int32Array.from(firstRows));
  const total = mapTexts(findColumn(keys, key) as TextColumn, () => ALL_GROUPS);
  return addedPart(parts[0]!, withColumns(keys, [total]), figures, claims);
}

export function dimensionWith(values: string[], key: GroupKey, label: string, file: string): GroupDimension {
  if (values.length > MAX_GROUP_VALUES)
    throw new Fault(
      'data',
      advice`${file}: the column ${quoted(label)} has ${formatNumber(values.length)} values, and a group may have ${MAX_GROUP_VALUES}. Give it to ${setting('sum-over')}, or keep fewer with ${setting('where')}.`,
    );
  return {
    key,
    label,
    values: values.sort((a, b) => Number(b === ALL_GROUPS) - Number(a === ALL_GROUPS) || inOrder(a, b)),
  };
}

/** Adds the totals that the parts lack, and notes their groups. Rates alone have no total. */
export function withGroupTotals(given: CanonicalPart[], state: ImportState): CanonicalPart[] {
  if (state.groupLabels.length === 0) return given;
  let parts = given.filter(({ table }) => table.rowCount > 0);
  state.facts.groups = state.groupLabels.map((label, at) => {
    const key = GROUP_KEYS[at]!;
    const values = new Set(parts.flatMap(({ table }) => textsOf(findColumn(table, key)!)));
    const dimension = dimensionWith([...values], key, label, parts[0]?.originOf(0).file ?? '');
    if (dimension.values[0] === ALL_GROUPS || dimension.values.length < 2) return dimension;
    const withCounts = parts.filter((part) => claimsOf(part) & (CLAIMS.deaths | CLAIMS.population));
    const alike = groups(withCounts, (part) =>
      [claimsOf(part), Boolean(part.periods), part.extract.populationOn].join(),
    );
    parts = [...parts, ...alike.map(([, own]) => totalOf(own, dimension, state))];
    return alike.length > 0
      ? { ...dimension, values: [ALL_GROUPS, ...dimension.values], totalIsSum: true }
      : dimension;
  });
  return parts;
}

/** Deaths and people that are each summed over other groups make no rate, so the total loses its population. */
export function withoutUnlikeTotals(
  part: CanonicalPart,
  ofPeople: GroupDimension[] = [],
  { facts, recipe, caveats }: ImportState,
): CanonicalPart {
  const unlike = (facts.groups ?? []).filter(({ key, label, values, totalIsSum }) => {
    const theirs = ofPeople.find((one) => one.key === key);
    if (!theirs || theirs.values.length < 2) return false;
    const lacking = (some: string[], others: string[]): string[] =>
      some.filter((value) => !others.includes(value) && !isUnknownLabel(value));
    const stray = [
      ...lacking(values, theirs.values),
      ...(recipe.absent === 'zero' ? [] : lacking(theirs.values, values)),
    ];
    const hasNoRate = stray.length > 0 && totalIsSum && theirs.totalIsSum;
    if (stray.length > 0)
      caveats.set(`unlike ${key}`, {
        note: `Of the groups of ${label}, the deaths and the population do not both have ${listed(stray.map(quoted), 4)}${hasNoRate ? ', so their total has no rate' : ''}.`,
        remedy: advice`If two of them are the same, say so with ${setting('label', 'group:FROM=TO')}.`,
      });
    return hasNoRate;
  });
  if (unlike.length === 0) return part;
  const readers = unlike.map(({ key }) => cellReader(findColumn(part.table, key)!));
  return withFigures(part, ['population'], (people, row) =>
    readers.some((read) => read(row) === ALL_GROUPS) ? Number.NaN : people,
  );
}
