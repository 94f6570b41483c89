// Makes the rows of zero that a table leaves out: one for each cause, group, place, time, sex and age that it spans.
import { cross, groups, min, range } from 'd3-array';
import { advice, setting } from '../../advice.ts';
import { Fault } from '../../errors.ts';
import { formatNumber } from '../../format.ts';
import { type AgeBand, ALL_AGES, parseAge } from '../../mortality/age.ts';
import { ALL_GROUPS, groupKeysOf } from '../../mortality/dimensions.ts';
import { ALL_CAUSES } from '../../mortality/observation.ts';
import { PERIOD_UNITS, periodsIn } from '../../mortality/period.ts';
import { shareAges } from '../../mortality/tiling.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { takeRows } from '../../table/reshape.ts';
import { type Column, findColumn, type Table } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import { areEmptyTimesZero, finestAges } from './absent.ts';
import { CLAIMS } from './claims.ts';
import {
  columnOfNumbers,
  distinctRows,
  distinctRowsIn,
  numbersIn,
  type Slot,
  slotColumns,
} from './columns.ts';
import { labelOfAges } from './labels.ts';
import type { CanonicalPart } from './part.ts';
import { addedPart, claimsOf, rowsOfParts } from './part-rows.ts';

export const MAX_CELLS_WITH_ZEROS = 20_000_000;

const OPEN = Number.POSITIVE_INFINITY;

/** The table's finest age groups, and those at which nobody died, which are as wide as its own where they fit. */
function everyAge(labels: string[]): string[] {
  const bands = finestAges(labels);
  if (bands.length === 0) return [ALL_AGES];
  const width =
    min(bands, ({ from, to }) => (from >= 5 || bands.length === 1 ? to - from : undefined)) ?? OPEN;
  const gaps = [...bands, { from: OPEN }].flatMap(({ from: to }, at): AgeBand[] => {
    const from = bands[at - 1]?.to ?? 0;
    if (from === to || !Number.isInteger(from) || !(Number.isInteger(to) || to === OPEN)) return [];
    return (to - from) % width === 0 && width < OPEN
      ? range(from, to, width).map((start) => ({ from: start, to: start + width }))
      : [{ from, to }];
  });
  return [...bands.map(({ label }) => label), ...gaps.map(labelOfAges)];
}

type Time = { year: number; unit: number; period: number };

/** The years that have rows, and in them each period from the table's first to its last. */
function everyTime(rows: Table, state: ImportState): Time[] {
  const years = numbersIn(rows, 'year');
  if (!findColumn(rows, 'unit')) return [...new Set(years)].map((year) => ({ year, unit: 0, period: 0 }));
  const [units, periods] = [numbersIn(rows, 'unit'), numbersIn(rows, 'period')];
  const given = distinctRowsIn(
    ['year', 'unit', 'period'].map((name) => findColumn(rows, name)!),
    rows.rowCount,
  ).firstRows.map((row): Time => ({ year: years[row]!, unit: units[row]!, period: periods[row]! }));
  const lastOf = ({ unit, year }: Omit<Time, 'period'>): number => periodsIn(PERIOD_UNITS[unit]!, year);
  const inCalendar = given.filter((time) => time.period >= 1 && time.period <= lastOf(time));
  // Dates a year apart give only the years' totals.
  if (inCalendar.length === 0 || state.weeksAreCut) return given;
  const order = ({ year, period }: Time): number => 100 * year + period;
  return groups(inCalendar, ({ unit }) => unit).flatMap(([unit, own]) => {
    const deaths = numbersIn(rows, 'deaths').filter((_, row) => units[row] === unit);
    if (!areEmptyTimesZero(deaths, own.length, state)) return own;
    const [first, last] = [Math.min(...own.map(order)), Math.max(...own.map(order))];
    return [...new Set(own.map(({ year }) => year))]
      .flatMap((year) => range(1, lastOf({ unit, year }) + 1).map((period) => ({ year, unit, period })))
      .filter((time) => order(time) >= first && order(time) <= last);
  });
}

/** A row of the table for each value of a column, and whether that value is the total of the others. */
function valuesOf(column: Column, total?: string): { row: number; isTotal: boolean }[] {
  const [read, { firstRows }] = [cellReader(column), distinctRows(column)];
  return firstRows.map((row) => ({ row, isTotal: firstRows.length > 1 && read(row) === total }));
}

/** A slot is empty unless a row has some of its people. A schedule that has only totals says nothing of its slots. */
function emptySlots(slots: Slot[], given: Slot[]): number[] {
  const isTotal = ({ gender, age }: Slot): boolean =>
    (gender === 'Both' && slots[0]!.gender !== 'Both') || (age === ALL_AGES && slots[0]!.age !== ALL_AGES);
  const parts = given
    .filter((slot) => !isTotal(slot))
    .map(({ gender, age }) => ({ gender, band: parseAge(age) }));
  if (parts.length === 0 && given.length > 0) return [];
  return range(slots.length).filter((at) => {
    const [{ gender }, ages] = [slots[at]!, parseAge(slots[at]!.age)!];
    return !parts.some(({ band, gender: own }) => own === gender && band && shareAges(band, ages));
  });
}

function zeroRows(parts: CanonicalPart[], state: ImportState): CanonicalPart {
  const rows = rowsOfParts(parts);
  const column = (name: string): Column => findColumn(rows, name)!;
  const [genders, ages] = [column('gender'), column('age_group')];
  const sexes = ['Female', 'Male'].filter((sex) => textsOf(genders).includes(sex));
  const slots = cross(sexes.length > 0 ? sexes : ['Both'], everyAge(textsOf(ages)), (gender, age) => ({
    gender,
    age,
  }));
  const dimensions = ['cause', ...groupKeysOf(rows)];
  const values = dimensions.map((name) => valuesOf(column(name), name === 'cause' ? ALL_CAUSES : ALL_GROUPS));
  const [places, times] = [valuesOf(column('country_code')), everyTime(rows, state)];
  const size = values.reduce(
    (count, { length }) => count * length,
    places.length * times.length * slots.length,
  );
  if (size > MAX_CELLS_WITH_ZEROS)
    throw new Fault(
      'data',
      advice`${parts[0]!.originOf(0).file}: with its zeros the table has ${formatNumber(size)} cells, and the limit is ${formatNumber(MAX_CELLS_WITH_ZEROS)}. Give a column to ${setting('sum-over')}, or keep fewer rows with ${setting('where')}.`,
    );

  const [years, people] = [numbersIn(rows, 'year'), numbersIn(rows, 'population')];
  const [units, periods] = ['unit', 'period'].map((name) => findColumn(rows, name) && numbersIn(rows, name));
  const [placeCodes, codes] = [column('country_code').data, dimensions.map((name) => column(name).data)];
  const [genderAt, ageAt] = [cellReader(genders), cellReader(ages)];
  const slotAt = (row: number): Slot => ({ gender: genderAt(row) as string, age: ageAt(row) as string });
  const timeKey = (place: number, { year, unit, period }: Time): string =>
    `${placeCodes[place]} ${year} ${unit} ${period}`;
  const valueKey = (rowOf: (dimension: number) => number, from = 0): string =>
    codes.map((data, at) => (at < from ? 0 : data[rowOf(at)])).join();
  // Causes and the periods of a year share their people, so any row of the same year gives those of a zero.
  const peopleKey = (
    place: number,
    year: number,
    rowOf: (dimension: number) => number,
    { gender, age }: Slot,
  ): string => `${placeCodes[place]} ${year} ${valueKey(rowOf, 1)} ${gender} ${age}`;
  const [schedules, knownPeople, unitsOfPlaces] = [
    new Map<string, Map<string, number[]>>(),
    new Map<string, number>(),
    new Set<string>(),
  ];
  for (let row = 0; row < rows.rowCount; row++) {
    const time = { year: years[row]!, unit: units?.[row] ?? 0, period: periods?.[row] ?? 0 };
    const own = schedules.get(timeKey(row, time)) ?? new Map<string, number[]>();
    const key = valueKey(() => row);
    schedules.set(timeKey(row, time), own.set(key, [...(own.get(key) ?? []), row]));
    unitsOfPlaces.add(`${placeCodes[row]} ${time.unit}`);
    if (people[row]! > 0)
      knownPeople.set(
        peopleKey(row, time.year, () => row, slotAt(row)),
        people[row]!,
      );
  }

  const combinations = values.reduce<(typeof values)[number][]>(
    (all, own) => cross(all, own, (some, one) => [...some, one]),
    [[]],
  );
  const emptyByPattern = new Map<string, number[]>();
  const made = {
    place: [] as number[],
    time: [] as number[],
    combination: [] as number[],
    slot: [] as number[],
    people: [] as number[],
  };
  const hasSeveralUnits = new Set(times.map(({ unit }) => unit)).size > 1;
  const isFromDays = parts.some(({ extract }) => extract.combinesRows);
  for (const { row: place } of places)
    for (const [at, time] of times.entries()) {
      // Places may each report in a unit of their own.
      if (hasSeveralUnits && !isFromDays && !unitsOfPlaces.has(`${placeCodes[place]} ${time.unit}`)) continue;
      const own = schedules.get(timeKey(place, time));
      for (const [index, combination] of combinations.entries()) {
        const rowOf = (dimension: number): number => combination[dimension]!.row;
        const given = own?.get(valueKey(rowOf)) ?? [];
        // A total with no row is not zero where its parts have rows.
        if (own && given.length === 0 && combination.some(({ isTotal }) => isTotal)) continue;
        const pattern = given.map((row) => `${genders.data[row]} ${ages.data[row]}`).join();
        if (!emptyByPattern.has(pattern)) emptyByPattern.set(pattern, emptySlots(slots, given.map(slotAt)));
        for (const slot of emptyByPattern.get(pattern)!) {
          made.place.push(place);
          made.time.push(at);
          made.combination.push(index);
          made.slot.push(slot);
          made.people.push(
            (knownPeople.size > 0 && knownPeople.get(peopleKey(place, time.year, rowOf, slots[slot]!))) ||
              Number.NaN,
          );
        }
      }
    }

  const [placeRows, slotOfRow] = [Int32Array.from(made.place), Uint32Array.from(made.slot)];
  const columns = [
    ...['country_code', 'country_name'].map((name) => takeRows(column(name), placeRows)),
    ...dimensions.map((name, at) =>
      takeRows(
        column(name),
        Int32Array.from(made.combination, (index) => combinations[index]![at]!.row),
      ),
    ),
    ...(['year', 'unit', 'period'] as const).map((name) =>
      columnOfNumbers(
        name,
        made.time.map((at) => times[at]![name]),
      ),
    ),
    ...slotColumns(slots, slotOfRow),
  ];
  const claims = parts.reduce((bits, part) => bits | claimsOf(part), 0);
  const zeros = new Float64Array(placeRows.length);
  const figures = {
    deaths: zeros,
    rate: claims & CLAIMS.rate ? zeros : undefined,
    population: Float64Array.from(made.people),
  };
  return addedPart(parts[0]!, { rowCount: zeros.length, columns }, figures, claims);
}

export function withZeroRows(parts: CanonicalPart[], state: ImportState): CanonicalPart[] {
  if (state.recipe.absent !== 'zero') return parts;
  const ofDeaths = parts.filter((part) => claimsOf(part) & CLAIMS.deaths && part.table.rowCount > 0);
  if (ofDeaths.length > 0)
    state.caveats.set('absent', 'Where the file has no row, that is taken as no deaths.');
  return [
    ...parts,
    ...groups(ofDeaths, ({ periods }) => Boolean(periods)).map(([, own]) => zeroRows(own, state)),
  ];
}
