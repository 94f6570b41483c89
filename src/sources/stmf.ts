// The Human Mortality Database's weekly series, Short-term Mortality Fluctuations.
import { listed } from '../format.ts';
import type { LoadedTable } from '../ingest/report.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { countryNameOf, isCountryCode } from '../mortality/countries.ts';
import { periodsIn } from '../mortality/period.ts';
import { cellReader, numbersOf } from '../table/read.ts';
import { type Cell, type Column, columnNamed, type Table } from '../table/table.ts';
import { CheckedRows } from './canonical/checked-rows.ts';
import {
  columnOfNumbers,
  distinctRows,
  type StatedPlace,
  spreadTexts,
  statedPlaces,
} from './canonical/columns.ts';
import { labelOfAges } from './canonical/labels.ts';
import type { ImportState } from './import-state.ts';
import type { Extract, Header, PublisherLayout } from './layout.ts';

const KEYS = ['Year', 'Week', 'Sex'];
const AGES = ['0-14', '15-64', '65-74', '75-84', '85+', 'Total'];

/**
 * A spelling names the columns of an age group's count and rate. The pooled file has one, and a country's file, whose
 * header has each age twice, another.
 */
type Spelling = (age: string) => string[];
const pooledSpelling: Spelling = (age) =>
  ['D', 'R'].map((letter) => letter + age.replace('-', '_').replace('+', 'p'));
const countrySpelling: Spelling = (age) => [age, `${age} (2)`];

const COUNTRIES: Record<string, string> = { AUS2: 'AUS', DEUTNP: 'DEU', FRATNP: 'FRA', NZL_NP: 'NZL' };
const PARTS: Record<string, string> = {
  GBRTENW: 'England and Wales',
  GBR_NIR: 'Northern Ireland',
  GBR_SCO: 'Scotland',
};

const FLAGS: Record<string, (places: string) => string> = {
  Split: (places) => `For ${places}, HMD estimated some age groups' deaths from other groups.`,
  SplitSex: (places) => `For ${places}, HMD estimated some deaths by sex from those of both sexes.`,
  Forecast: (places) => `For ${places}, the latest rates rest on HMD's forecast of the population.`,
};

function placeOf(given: string): StatedPlace {
  if (Object.hasOwn(PARTS, given)) return { code: given, name: PARTS[given]!, kind: 'part' };
  const code = Object.hasOwn(COUNTRIES, given) ? COUNTRIES[given]! : given;
  return isCountryCode(code) ? { code, name: countryNameOf(code)!, kind: 'country' } : { code, name: code };
}

const hasColumns = ({ table }: Header, names: string[]): boolean =>
  names.every((name) => columnNamed(table, name));

type Keys = Required<Pick<Extract, 'code' | 'places' | 'year' | 'periods'>> & { gender: Column };

function keysOf(table: Table, codeName: string, state: ImportState): Keys {
  const [code, year, labels, gender] = [codeName, ...KEYS].map((name) => columnNamed(table, name)!);
  const [codeAt, distinct] = [cellReader(code!), distinctRows(code!)];
  const codes = distinct.firstRows.map((row) => codeAt(row)?.toString().toUpperCase());
  if (codes.includes('AUS2'))
    state.caveats.set('AUS2', "Australia's series AUS2 may lack the deaths that were referred to a coroner.");
  const places = codes.map((given) => (given === undefined ? undefined : placeOf(given)));
  return {
    code: code!,
    places: statedPlaces(code!.name, distinct, places, state),
    year: year!,
    periods: { labels: labels!, unit: 'week' },
    gender: gender!,
  };
}

function noteFlags(table: Table, { places }: Keys, { caveats }: ImportState): void {
  const nameAt = cellReader(places.country_name);
  for (const [flag, sentence] of Object.entries(FLAGS)) {
    const column = columnNamed(table, flag);
    if (!column) continue;
    const [flagAt, { firstRows }] = [cellReader(column), distinctRows(places.country_name, column)];
    const names = firstRows.filter((row) => flagAt(row) === 1).map((row) => String(nameAt(row)));
    if (names.length > 0) caveats.set(flag, sentence(listed(names, 3)));
  }
}

/**
 * The person-years of each row's year. A week's are its deaths over its rate, and are the same all year, so a week
 * with no deaths takes another's. With 53 weeks of deaths go 53 weeks of exposure, or the year's rates would be 2% too high.
 */
function exposures(file: LoadedTable, keys: Keys, schedules: string[], figures: Column[]): Column {
  const rows = new CheckedRows(file);
  const [deaths, rates] = figures.map((column) => numbersOf(rows.amounts(column, false)));
  const years = numbersOf(keys.year);
  const own = deaths!.map((count, row) => (periodsIn('week', years[row]!) * count) / rates![row]!);
  const isKnown = (value: number): boolean => value > 0 && Number.isFinite(value);
  const ofYear = new Map<string, number>();
  for (const [row, value] of own.entries()) if (isKnown(value)) ofYear.set(schedules[row]!, value);
  return columnOfNumbers(
    'exposure',
    own.map((value, row) => (isKnown(value) ? value : (ofYear.get(schedules[row]!) ?? Number.NaN))),
  );
}

const spellingOf = (file: Header): Spelling | undefined =>
  [pooledSpelling, countrySpelling].find((spell) => hasColumns(file, AGES.flatMap(spell)));

const WEEKLY = {
  source: 'Human Mortality Database, Short-term Mortality Fluctuations',
  kind: 'counted',
  showsCells: true,
  hasPeriods: () => true,
} as const;

/** This layout has counts and rates in five age groups, of one country or of all. */
export const stmf: PublisherLayout = {
  ...WEEKLY,
  name: 'HMD weekly series',
  standsAlone: true,
  matches: (file) => hasColumns(file, ['CountryCode', ...KEYS]) && spellingOf(file) !== undefined,

  problem(file) {
    const { table } = file;
    const positions = AGES.map((age) => table.columns.indexOf(columnNamed(table, age)!));
    return spellingOf(file) === countrySpelling && positions.some((at, index) => at !== positions[0]! + index)
      ? "its columns are not in HMD's order, which alone tells the counts from the rates."
      : undefined;
  },

  extract(file, _, state) {
    const { table } = file;
    const keys = keysOf(table, 'CountryCode', state);
    noteFlags(table, keys, state);
    state.facts.hasPersonYears = true;
    state.remarks.set(
      'exposure',
      "A year's population is the person-years behind its weekly rates, so in a year of 53 weeks it is 2% above the number of people.",
    );
    const schedules = Array.from(keys.code.data, (code, row) =>
      [code, keys.year.data[row], keys.gender.data[row]].join(),
    );
    return AGES.map((age) => {
      const figures = spellingOf(file)!(age).map((name) => columnNamed(table, name)!);
      return {
        ...keys,
        age,
        hasPersonYears: true,
        figures: { deaths: figures[0], population: exposures(file, keys, schedules, figures) },
      };
    });
  },
};

/** An age and an interval that make no group are shown together, in the error that they cause. */
function ageLabel(age: Cell, interval: Cell): string | null {
  if (age === 'TOT') return ALL_AGES;
  if (age === 'UNK' || age === null) return age;
  if (interval === '+') return `${age}+`;
  const [from, width] = [Number(age), Number(interval)];
  if (!(from >= 0 && width >= 1)) return `${age}, with the interval ${interval ?? 'missing'}`;
  return labelOfAges({ from, to: from + width });
}

/** The input files have the counts as each country reported them, in age groups that may change from year to year. */
export const stmfInput: PublisherLayout = {
  ...WEEKLY,
  name: 'HMD weekly input',
  holdsOnly: () => 'deaths',
  matches: (file) => hasColumns(file, ['PopCode', ...KEYS, 'Age', 'AgeInterval', 'Deaths']),

  extract({ table }, _, state) {
    const [ages, intervals] = [columnNamed(table, 'Age')!, columnNamed(table, 'AgeInterval')!];
    const [ageAt, intervalAt] = [cellReader(ages), cellReader(intervals)];
    const { firstRows, numbers } = distinctRows(ages, intervals);
    const labels = firstRows.map((row) => ageLabel(ageAt(row), intervalAt(row)));
    return [
      {
        ...keysOf(table, 'PopCode', state),
        age: spreadTexts(ages.name, numbers, labels),
        givenAges: intervals,
        figures: { deaths: columnNamed(table, 'Deaths') },
        unused: ['Area', 'Type'].flatMap((name) => columnNamed(table, name) ?? []),
      },
    ];
  },
};
