import { PER } from '../demography/schedule.ts';
import { counted, formatNumber, listed } from '../format.ts';
import { type Catalog, hasRates, statedKind } from '../mortality/catalog.ts';
import type { MortalityData } from '../mortality/data.ts';
import type { FigureKind } from '../mortality/facts.ts';
import { flagOf, wordsOf } from '../mortality/flags.ts';
import { ALL_CAUSES, type Observation } from '../mortality/observation.ts';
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
  samples: Sample[];
}

const KINDS: Record<FigureKind, string> = {
  counted: 'Counted: registered deaths',
  estimated: "Estimated: a model's figures",
  synthetic: 'Synthetic: they describe no real place',
  unknown: 'Not known to be counted or estimated',
};
const MULTIPLES: Record<number, string> = { 1: 'persons', 1000: 'thousands', 1000000: 'millions' };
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
    places.find(({ code }) => code === 'WORLD'),
    places.find(({ code, kind }) => kind !== 'group' && shown.includes(code)),
    places[0],
  ].filter((place) => place !== undefined);
  if (!ages[0]) return undefined;
  for (const { code } of candidates) {
    const selection = { places: [code], genders, years: years.filter((year) => year <= openingYear) };
    const rows = await data.observe(selection, ages[0].label, signal);
    const withDeaths = rows.filter(({ deaths }) => deaths !== null);
    const known = withDeaths.length > 0 ? withDeaths : rows.filter((row) => row.rate ?? row.standardized);
    if (known.length > 0) return asTotal(known.findLast(({ gender }) => gender === 'Both') ?? known.at(-1)!);
  }
  return undefined;
}

export async function understoodOf(
  { facts, samples = [], mortality }: Description & Pick<Dataset, 'mortality'>,
  signal?: AbortSignal,
): Promise<Understood> {
  const data = await mortality?.();
  const { kind = 'unknown', projectedFrom } = data?.catalog ?? facts ?? {};
  const total = data && (await totalOf(data, samples, signal));
  return {
    kind: data ? statedKind(data.catalog) : kind,
    projectedFrom,
    catalog: data?.catalog,
    total,
    samples,
  };
}

export function kindInWords({ kind, projectedFrom }: Understood): string {
  return `${KINDS[kind]}${projectedFrom ? `, and projections from ${projectedFrom}` : ''}`;
}

/** `deaths in thousands and rates per 1,000`: the file's units, not the dashboard's. */
export function unitsInWords({ factors, populationOn }: Sample): string {
  const units = Object.entries(factors).map(([name, factor]) => {
    if (name === 'deaths' || name === 'population')
      return `${name} in ${MULTIPLES[factor] ?? `units of ${formatNumber(factor)}`}`;
    const people = PER / factor === 1 ? 'person' : formatNumber(PER / factor);
    return `${name === 'rate' ? '' : 'standardized '}rates per ${people}`;
  });
  return listed(units) + (units.length > 0 && populationOn ? `, on ${populationOn}` : '');
}

export function coverageInWords(catalog: Catalog): string {
  const { places, years, ages, genders, causes } = catalog;
  const groups = ages.filter(({ label }) => label !== 'All ages').length;
  return [
    places.length === 1 ? places[0]!.name : counted(places.length, 'place'),
    years.length === 1 ? years[0] : `${years[0]} to ${years.at(-1)}`,
    groups === 0 ? 'all ages together' : counted(groups, 'age group'),
    genders.length > 1
      ? 'by sex'
      : genders[0] === 'Both'
        ? 'both sexes together'
        : `${genders[0]?.toLowerCase()}s only`,
    causes.length > 1 ? counted(causes.length, 'cause') : causes[0] !== ALL_CAUSES && causes[0],
    !hasRates(catalog) && catalog.figures.includes('deaths') && 'no population, and so no rates',
  ]
    .filter(Boolean)
    .join('; ');
}

/** `Peru, 2020, All ages, Both` */
export function cellLabels(cell: Partial<Record<string, Cell>>): string {
  const age = String(cell.age_group).replace(/^[\d<+-]+$/, 'age $&');
  const labels = [cell.country_name, cell.year, age, cell.gender, cell.cause];
  return labels.filter((label) => label !== ALL_CAUSES).join(', ');
}

/** `5 deaths, 1,000 people, 500 per 100,000` */
export function cellFigures(cell: Partial<Record<string, Cell>>): string {
  return Object.entries(FIGURE_WORDS)
    .flatMap(([key, words]) => {
      const value = cell[key];
      if (typeof value !== 'number') return [];
      const isLargeCount = value >= 100 && (key === 'deaths' || key === 'population');
      return `${formatNumber(value, isLargeCount ? 0 : undefined)} ${words}`;
    })
    .join(', ');
}

/** Advice on how to make a column numbers is of no use where the dashboard reads it as labels. */
export function remarksOn(
  { file, remarks, columns }: Description['reports'][number],
  samples: Sample[] = [],
): string[] {
  const labels = samples.find((sample) => sample.file === file)?.labelColumns ?? [];
  const flaws = columns.flatMap(({ name, flaw }) => (labels.includes(name) && flaw) || []);
  return remarks.filter((remark) => !flaws.some((flaw) => remark.includes(flaw)));
}
