import { max, sum } from 'd3-array';
import { type Advice, advice, setting } from '../advice.ts';
import { PER } from '../demography/schedule.ts';
import { counted, formatNumber, listed } from '../format.ts';
import { ALL_AGES } from '../mortality/age.ts';
import { type Catalog, hasRates, statedKind } from '../mortality/catalog.ts';
import { WORLD } from '../mortality/countries.ts';
import type { MortalityData } from '../mortality/data.ts';
import { ALL_GROUPS, type GroupChoice } from '../mortality/dimensions.ts';
import type { Facts, FigureKind } from '../mortality/facts.ts';
import { flagOf, wordsOf } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import { ALL_CAUSES, ALL_PLACES, type Observation } from '../mortality/observation.ts';
import { multipleInWords } from '../sources/recipe/settings.ts';
import { reconciliationInWords } from '../sources/records/flaws.ts';
import type { Sample } from '../sources/sample.ts';
import type { Cell } from '../table/table.ts';
import type { Dataset, Description } from './dataset.ts';

/** What the dashboard made of a data set's files, for their owner to check. */
export interface Understood {
  kind: FigureKind;
  projectedFrom?: number;
  catalog?: Catalog;
  /** One figure that can be looked up in the file, or at its publisher. */
  total?: Total;
  /** The same figure for all the places together, where they lie within a country. */
  sumOfPlaces?: { places: number; deaths: number };
  samples: Sample[];
}

const KINDS: Record<FigureKind, string> = {
  counted: 'Counted: registered deaths',
  estimated: "Estimated: a model's figures",
  synthetic: 'Synthetic: they describe no real place',
  unknown: 'Not known to be counted or estimated',
};
const FIGURE_WORDS = {
  deaths: 'deaths',
  population: 'people',
  rate: 'per 100,000',
  standardized: 'per 100,000, standardized',
};

/** A cell as the data set's JSON gives it, where `derived` stands in the place of its flags. */
type Total = Record<string, Cell | undefined>;

function asTotal(cell: Observation): Total {
  const derived = flagOf(cell, 'derived');
  return Object.fromEntries(
    Object.entries(cell).map(([key, value]) =>
      key === 'flags' ? ['derived', derived ? wordsOf(derived) : null] : [key, value as Cell],
    ),
  );
}

/** The latest figures of the World or of a place in the sample, at all ages and for both sexes where the files allow. */
async function totalOf(
  data: MortalityData,
  [sample]: Sample[],
  signal?: AbortSignal,
): Promise<Total | undefined> {
  const { places, genders, ages, years, openingYear } = data.catalog;
  const shown = sample?.rows.map(({ cells }) => cells[0]!.country_code) ?? [];
  const candidates = [
    places.find(({ code }) => code === WORLD || code === ALL_PLACES),
    places.find(({ code, kind }) => kind !== 'group' && shown.includes(code)),
    places[0],
  ].filter((place) => place !== undefined);
  if (!ages[0]) return undefined;
  for (const { code } of candidates) {
    const selection = { places: [code], genders, years: years.filter((year) => year <= openingYear) };
    const rows = await data.observe(selection, ages[0].label, signal);
    const withDeaths = rows.filter(({ deaths }) => deaths !== null);
    const known = withDeaths.length > 0 ? withDeaths : rows.filter((row) => row.rate ?? row.standardized);
    if (known.length > 0)
      return {
        ...asTotal(known.findLast(({ gender }) => gender === 'Both') ?? known.at(-1)!),
        ...data.groups,
      };
  }
  return undefined;
}

/** Groups may have no total, as where a table has only their leading causes. One of the sample's own then serves. */
async function anyTotalOf(
  data: MortalityData,
  samples: Sample[],
  signal?: AbortSignal,
): Promise<Total | undefined> {
  const cell = samples[0]?.rows[0]?.cells[0] ?? {};
  const own = Object.fromEntries(
    data.catalog.groups.flatMap(({ key }) => (cell[key] ? [[key, String(cell[key])]] : [])),
  );
  return (
    (await totalOf(data, samples, signal)) ??
    (data.within(own) === data ? undefined : totalOf(data.within(own), samples, signal))
  );
}

/** A table of districts seldom has their sum, which is the figure that its owner knows. */
async function sumOfPlaces(
  data: MortalityData,
  total: Total,
  signal?: AbortSignal,
): Promise<Understood['sumOfPlaces']> {
  const { places } = data.catalog;
  const areAlike = places.every(({ kind }) => kind === 'part' || kind === 'unknown');
  if (!areAlike || places.length < 2) return undefined;
  const selection = { years: [Number(total.year)], genders: [total.gender as Gender] };
  const rows = await data.within(total as GroupChoice).observe(selection, String(total.age_group), signal);
  const known = rows.filter(({ deaths }) => deaths !== null);
  // A place with half of the deaths may be the total of the others.
  const hasNoTotal = 2 * max(known, ({ deaths }) => deaths)! < sum(known, ({ deaths }) => deaths);
  return known.length === places.length && hasNoTotal
    ? { places: known.length, deaths: sum(known, ({ deaths }) => deaths) }
    : undefined;
}

export async function understoodOf(
  { facts, samples = [], mortality }: Description & Pick<Dataset, 'mortality'>,
  signal?: AbortSignal,
): Promise<Understood> {
  const data = await mortality?.();
  const { kind = 'unknown', projectedFrom } = data?.catalog ?? facts ?? {};
  const total = data && (await anyTotalOf(data, samples, signal));
  return {
    kind: data ? statedKind(data.catalog) : kind,
    projectedFrom,
    catalog: data?.catalog,
    total,
    sumOfPlaces: total && (await sumOfPlaces(data, total, signal)),
    samples,
  };
}

export function kindInWords({ kind, projectedFrom }: Understood): string {
  return `${KINDS[kind]}${projectedFrom ? `, and projections from ${projectedFrom}` : ''}`;
}

/** `deaths in thousands and rates per 1,000`: the file's units, not the dashboard's. */
export function unitsInWords({ factors, populationOn }: Sample): string {
  const units = Object.entries(factors).map(([name, factor]) => {
    if (name === 'deaths' || name === 'population') return `${name} in ${multipleInWords(factor)}`;
    const people = PER / factor === 1 ? 'person' : formatNumber(PER / factor);
    return `${name === 'rate' ? '' : 'standardized '}rates per ${people}`;
  });
  return listed(units) + (units.length > 0 && populationOn ? `, on ${populationOn}` : '');
}

export function coverageInWords(catalog: Catalog): string {
  const { places, years, ages, genders, causes, groups, spans, limitedTo = [] } = catalog;
  const [first, last] = [spans?.[years[0]!] ?? years[0], years.at(-1)];
  const ageGroups = ages.filter(({ label }) => label !== ALL_AGES).length;
  return [
    places.length === 1 ? places[0]!.name : counted(places.length, 'place'),
    first === last ? first : `${first} to ${last}`,
    ageGroups === 0 ? 'all ages together' : counted(ageGroups, 'age group'),
    genders.length > 1
      ? 'by sex'
      : genders[0] === 'Both'
        ? 'both sexes together'
        : `${genders[0]?.toLowerCase()}s only`,
    causes.length > 1 ? counted(causes.length, 'cause') : causes[0] !== ALL_CAUSES && causes[0],
    ...groups.map(({ label }) => `by ${label}`),
    ...limitedTo,
    !hasRates(catalog) && catalog.figures.includes('deaths') && 'no population, and so no rates',
  ]
    .filter(Boolean)
    .join('; ');
}

/** `Peru, 2020, All ages, Both` */
export function cellLabels(
  cell: Partial<Record<string, Cell>>,
  { spans = {}, groups: dimensions = [] }: Pick<Facts, 'spans' | 'groups'> = {},
): string {
  const first = spans[Number(cell.year)];
  const age = String(cell.age_group).replace(/^[\d<+-]+$/, 'age $&');
  const groups = dimensions.flatMap(({ key, label }) =>
    cell[key] === ALL_GROUPS ? [] : `${label}: ${cell[key]}`,
  );
  const labels = [
    cell.country_name,
    first ? `${first}–${cell.year}` : cell.year,
    age,
    cell.gender,
    cell.cause,
    ...groups,
  ];
  return labels.filter((label) => label !== ALL_CAUSES).join(', ');
}

export const sumInWords = ({ places, deaths }: NonNullable<Understood['sumOfPlaces']>): string =>
  `All ${counted(places, 'place')} together have ${formatNumber(deaths, 0)} deaths.`;

/** `5 deaths, 1,000 people, 500 per 100,000` */
export function cellFigures(
  cell: Partial<Record<string, Cell>>,
  population = FIGURE_WORDS.population,
): string {
  return Object.entries({ ...FIGURE_WORDS, population })
    .flatMap(([key, words]) => {
      const value = cell[key];
      if (typeof value !== 'number') return [];
      const isLargeCount = value >= 100 && (key === 'deaths' || key === 'population');
      return `${formatNumber(value, isLargeCount ? 0 : undefined)} ${key === 'deaths' && value === 1 ? 'death' : words}`;
    })
    .join(', ');
}

/** A total's population is person-years, which are not its people where it is made of weeks or covers several years. */
export function totalFigures(
  total: Total,
  { hasPersonYears, spans }: Pick<Facts, 'hasPersonYears' | 'spans'> = {},
): string {
  return cellFigures(total, hasPersonYears || spans?.[Number(total.year)] ? 'person-years' : undefined);
}

/** Advice on how to make a column numbers is of no use where the dashboard reads it as labels. */
export function remarksOn(
  { file, remarks, columns, records }: Description['reports'][number],
  samples: Sample[] = [],
): string[] {
  if (records) return reconciliationInWords(records);
  const labels = samples.find((sample) => sample.file === file)?.labelColumns ?? [];
  const flaws = columns.flatMap(({ name, flaw }) => (labels.includes(name) && flaw) || []);
  return remarks.filter((remark) => !flaws.some((flaw) => remark.includes(flaw)));
}

export const exposureWarning = ({ name }: Description): Advice =>
  advice`${name} looks as if each row were one death, and every visitor can read its rows. To count them and keep them private, choose ${setting('records')}.`;
