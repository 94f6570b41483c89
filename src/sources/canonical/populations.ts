import { range } from 'd3-array';
import { Fault } from '../../errors.ts';
import { listed, quoted } from '../../format.ts';
import { type AgeBand, ALL_AGES, parseAge, sameBand } from '../../mortality/age.ts';
import { groupKeysOf } from '../../mortality/dimensions.ts';
import type { Facts } from '../../mortality/facts.ts';
import { SEXES } from '../../mortality/grid.ts';
import { UNKNOWN } from '../../mortality/observation.ts';
import { covers, finestTiling, isWithin } from '../../mortality/tiling.ts';
import { allocate } from '../../table/memory.ts';
import { cellReader, textsOf } from '../../table/read.ts';
import { findColumn, type OffsetColumn, type Table } from '../../table/table.ts';
import type { ImportState } from '../import-state.ts';
import type { PopulationDate } from '../layout.ts';
import { columnOfNumbers, distinctRowsIn, spreadTexts, withColumns } from './columns.ts';
import { extremes, scatter } from './numbers.ts';
import { type CanonicalPart, refuseRepeat } from './part.ts';

const MAX_VALUES = 2 ** 28;
const [BOTH, FEMALE, MALE] = ['Both', 'Female', 'Male'].map((sex) => SEXES.indexOf(sex)) as [
  number,
  number,
  number,
];

/** Indexes the people in files of population by place, year, sex and age, in that order. It is plain data on shared memory. */
export interface PopulationIndex {
  /** Each is a place's code, with its groups where the data set has any. */
  places: string[];
  spans?: Facts['spans'];
  firstYear: number;
  yearCount: number;
  sexCount: number;
  ages: string[];
  values: Partial<Record<PopulationDate, Float64Array>>;
}

const textsIn = (table: Table, name: string): string[] => textsOf(findColumn(table, name)!);

/** Groups divide the people as places do, so a place and its groups are one key here. */
function withGroupsInPlaces(table: Table): Table {
  const columns = ['country_code', ...groupKeysOf(table)].map((name) => findColumn(table, name)!);
  if (columns.length === 1) return table;
  const [readers, { firstRows, numbers }] = [
    columns.map(cellReader),
    distinctRowsIn(columns, table.rowCount),
  ];
  const keys = firstRows.map((row) => JSON.stringify(readers.map((read) => read(row))));
  return withColumns(table, [spreadTexts('country_code', numbers, keys)]);
}

/** For each code of a text column, where its text stands in `list`, or -1. */
function positionsIn(list: string[], table: Table, name: string): Int32Array {
  const positions = new Map(list.map((text, position) => [text, position]));
  return Int32Array.from([-1, ...textsIn(table, name).map((text) => positions.get(text) ?? -1)]);
}

/** Where the ages of each row's place, year and sex start, or -1. */
function scheduleStarts(
  { places, firstYear, yearCount, sexCount, ages }: PopulationIndex,
  table: Table,
): Int32Array {
  const [placeOf, sexOf] = [
    positionsIn(places, table, 'country_code'),
    positionsIn(SEXES.slice(0, sexCount), table, 'gender'),
  ];
  const [codes, genders] = [findColumn(table, 'country_code')!.data, findColumn(table, 'gender')!.data];
  const { data: years, base } = findColumn(table, 'year') as OffsetColumn;
  const starts = new Int32Array(table.rowCount);
  for (let row = 0; row < starts.length; row++) {
    const place = placeOf[codes[row]!]!;
    const year = base + years[row]! - firstYear;
    const sex = sexOf[genders[row]!]!;
    const isHeld = place >= 0 && sex >= 0 && year >= 0 && year < yearCount;
    starts[row] = isHeld ? ((place * yearCount + year) * sexCount + sex) * ages.length : -1;
  }
  return starts;
}

function positionsOf(people: PopulationIndex, table: Table): Int32Array {
  const [positions, ageOf] = [scheduleStarts(people, table), positionsIn(people.ages, table, 'age_group')];
  const { data } = findColumn(table, 'age_group')!;
  for (let row = 0; row < data.length; row++) positions[row]! += ageOf[data[row]!]!;
  return positions;
}

function fill(
  people: PopulationIndex,
  parts: (CanonicalPart & { given: Table })[],
  size: number,
): Float64Array {
  const values = allocate<Float64Array>(Float64Array, size, 'shared').fill(Number.NaN);
  const taken = new Uint8Array(size);
  for (const { table, given, originOf } of parts) {
    const positions = positionsOf(people, table);
    let row = 0;
    while (row < positions.length && taken[positions[row]!]!++ === 0) row++;
    if (row < positions.length) {
      const firstRows = parts.map((part) => positionsOf(people, part.table).indexOf(positions[row]!));
      const first = firstRows.findIndex((found) => found >= 0);
      refuseRepeat(given, row, parts[first]!.originOf(firstRows[first]!), originOf(row));
    }
    scatter(findColumn(table, 'population')!, positions, values);
  }
  return values;
}

export function indexPopulations(all: CanonicalPart[], spans?: Facts['spans']): PopulationIndex {
  const parts = all
    .filter(({ table }) => table.rowCount > 0)
    .map((part) => ({ ...part, given: part.table, table: withGroupsInPlaces(part.table) }));
  const distinct = (name: string): string[] => [
    ...new Set(parts.flatMap(({ table }) => textsIn(table, name))),
  ];
  const years = parts.flatMap(({ table }) => extremes(findColumn(table, 'year')!));
  const firstYear = Math.min(...years);
  const people: PopulationIndex = {
    places: distinct('country_code'),
    spans,
    firstYear,
    yearCount: Math.max(0, Math.max(...years) - firstYear + 1),
    sexCount: SEXES.length - Number(!distinct('gender').includes(UNKNOWN)),
    ages: distinct('age_group'),
    values: {},
  };
  const size = people.places.length * people.yearCount * people.sexCount * people.ages.length;
  if (size > MAX_VALUES)
    throw new Fault(
      'limit',
      'The population spans too many places, years and ages. Put it in the file of deaths.',
    );
  const dateOf = ({ extract }: CanonicalPart): PopulationDate => extract.populationOn ?? 'mid-year';
  for (const date of new Set(parts.map(dateOf)))
    people.values[date] = fill(
      people,
      parts.filter((part) => dateOf(part) === date),
      size,
    );
  return people;
}

/** A label of the deaths matches the population's own age group, and all the groups that lie within it. */
interface AgeMatch {
  same: number;
  band?: AgeBand;
  within: (AgeBand & { age: number })[];
  /** The groups that add up to the band are remembered for each set of `within` that a schedule has. */
  tilings: Map<string, number[]>;
}

function matchAges({ ages }: PopulationIndex, labels: string[]): AgeMatch[] {
  const bands = ages.flatMap((own, age) => (own === UNKNOWN ? [] : { ...parseAge(own)!, age }));
  return labels.map((label) => {
    const band = parseAge(label);
    const same = band ? (bands.find((own) => sameBand(own, band))?.age ?? -1) : ages.indexOf(label);
    const within = band ? bands.filter((own) => own.age !== same && isWithin(own, band)) : [];
    return { same, band, within, tilings: new Map() };
  });
}

/** Places differ in where their open group starts, so the groups to add up are chosen for each schedule. */
function sumOfAges(values: Float64Array, start: number, { band, within, tilings }: AgeMatch): number {
  if (within.length === 0) return Number.NaN;
  const present = within.filter(({ age }) => !Number.isNaN(values[start + age]));
  const key = present.map(({ age }) => age).join();
  if (!tilings.has(key)) {
    const tiling = finestTiling(present);
    tilings.set(key, covers(tiling, band!) ? tiling.map(({ age }) => age) : []);
  }
  const ages = tilings.get(key)!;
  return ages.length > 0 ? ages.reduce((sum, age) => sum + values[start + age]!, 0) : Number.NaN;
}

export function populationsFor(people: PopulationIndex, table: Table, spans?: Facts['spans']): Float64Array {
  const { sexCount, yearCount, values } = people;
  const ageCount = people.ages.length;
  const yearSize = sexCount * ageCount;
  const ofAge = (held: Float64Array, start: number, match: AgeMatch): number => {
    const own = match.same < 0 ? Number.NaN : held[start + match.same]!;
    return Number.isNaN(own) ? sumOfAges(held, start, match) : own;
  };
  const counted = (held: Float64Array | undefined, start: number, match: AgeMatch): number => {
    if (!held) return Number.NaN;
    const own = ofAge(held, start, match);
    if (!Number.isNaN(own) || start % yearSize !== BOTH * ageCount) return own;
    return (
      ofAge(held, start + (FEMALE - BOTH) * ageCount, match) +
      ofAge(held, start + (MALE - BOTH) * ageCount, match)
    );
  };
  const averaged = (start: number, match: AgeMatch): number => {
    const year = Math.floor(start / yearSize) % yearCount;
    let first = counted(values.January, start, match);
    if (Number.isNaN(first) && year > 0) first = counted(values.December, start - yearSize, match);
    let last = counted(values.December, start, match);
    if (Number.isNaN(last) && year < yearCount - 1) last = counted(values.January, start + yearSize, match);
    return (first + last) / 2;
  };
  const matches = matchAges(people, textsIn(table, 'age_group'));
  const [starts, ages, midYear] = [
    scheduleStarts(people, table),
    findColumn(table, 'age_group')!.data,
    values['mid-year'],
  ];
  const inYear = (start: number, match: AgeMatch): number => {
    const value = counted(midYear, start, match);
    return Number.isNaN(value) ? averaged(start, match) : value;
  };
  // The deaths of several years need the population of the same period, or of each of its years.
  const inSpan = (start: number, match: AgeMatch): number => {
    const last = people.firstYear + (Math.floor(start / yearSize) % yearCount);
    const first = spans?.[last] ?? last;
    if (people.spans?.[last] === first) return inYear(start, match);
    const ofYear = (year: number): number =>
      year < people.firstYear || people.spans?.[year]
        ? Number.NaN
        : inYear(start - (last - year) * yearSize, match);
    return range(first, last + 1).reduce((sum, year) => sum + ofYear(year), 0);
  };
  const peopleAt = spans || people.spans ? inSpan : inYear;
  const found = new Float64Array(table.rowCount).fill(Number.NaN);
  for (let row = 0; row < found.length; row++) {
    const start = starts[row]!;
    if (start < 0) continue;
    found[row] = peopleAt(start, matches[ages[row]! - 1]!);
  }
  return found;
}

export function noteGaps(
  people: PopulationIndex,
  table: Table,
  missing: number,
  { remarks }: ImportState,
): void {
  if (people.values.January)
    remarks.set(
      'January',
      "The population is for 1 January, so a year's is the mean of its own and the next year's.",
    );
  else if (people.values.December)
    remarks.set(
      'December',
      "The population is for 31 December, so a year's is the mean of its own and the year before's.",
    );
  if (missing === 0) return;
  const labels = textsIn(table, 'age_group');
  const matches = matchAges(people, labels);
  const ages = labels.filter((label, index) => {
    const { same, band, within } = matches[index]!;
    return band && label !== ALL_AGES && same < 0 && !covers(finestTiling(within), band);
  });
  remarks.set(
    'no population',
    'Deaths have no rate where the population lacks their place, year, sex or age.',
  );
  if (ages.length > 0)
    remarks.set(
      'wider ages',
      `The population's age groups do not add up to those of the deaths, such as ${listed(ages.slice(0, 2).map(quoted))}.`,
    );
}

/** Gives each row of deaths its mid-year population. So a place or year that has only a population makes no cell. */
export function withPopulation(
  part: CanonicalPart,
  people: PopulationIndex,
  state: ImportState,
): CanonicalPart {
  const { table } = part;
  if (table.rowCount === 0) return part;
  const population = columnOfNumbers(
    'population',
    populationsFor(people, withGroupsInPlaces(table), state.facts.spans),
  );
  noteGaps(people, table, population.missing, state);
  return { ...part, table: withColumns(table, [population]) };
}
