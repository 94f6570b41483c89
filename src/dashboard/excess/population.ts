// The people that excess deaths are set against: the data set's own, or those of another that is loaded.

import { greatest, sort } from 'd3-array';
import { parseAge } from '../../mortality/age.ts';
import { ageGroupFor } from '../../mortality/age-ranges.ts';
import { type Catalog, hasRates } from '../../mortality/catalog.ts';
import type { MortalityData } from '../../mortality/data.ts';
import { yearsCovered } from '../../mortality/person-years.ts';
import { pastYears } from '../../mortality/projections.ts';
import { singleYears } from '../../mortality/spans.ts';
import type { Context } from '../context.ts';
import { sharedPlaces } from '../shared-places.ts';
import { limitsOf } from '../words/groups.ts';
import type { ExcessChoice } from './choice.ts';

export interface Populations {
  /** The keys are the places' codes in the data set of the deaths. */
  places: Map<string, { population: number; population_year: number }>;
  /** Set when they are another data set's. */
  source?: string;
  /** The deaths are not everyone's, so no other data set's population will do. */
  isOfGroup?: boolean;
}

/** A population is taken from a year at most this far from the middle of the dates. */
export const MAX_YEARS_AWAY = 5;
/** A place may lack the nearest year, as one whose deaths stop early does. */
const YEARS_TRIED = 3;

const hasPopulation = (catalog: Catalog): boolean =>
  hasRates(catalog) && catalog.figures.some((name) => name === 'deaths' || name === 'population');

export const addsPopulation = (own: Catalog, other: Catalog): boolean =>
  !hasPopulation(own) && hasPopulation(other);

/** It is rounded, or whole people would come back from their person-years as 999.9999999999999. */
const peopleIn = (personYears: number, years: number): number =>
  years === 1 ? personYears : Number((personYears / years).toPrecision(14));

async function populationsIn(
  data: MortalityData,
  { age_group, gender, from, to }: ExcessChoice,
  { catalog: own, signal }: Context,
): Promise<Populations> {
  const { catalog, contents } = data;
  const isOwn = catalog === own;
  const found: Populations = {
    places: new Map(),
    source: isOwn ? undefined : contents.provenance.source,
    isOfGroup: limitsOf(data).length > 0,
  };
  const middle = new Date((from + to) / 2).getUTCFullYear();
  const distance = (year: number): number => Math.abs(year - middle);
  const near = singleYears(catalog, pastYears(catalog)).filter((year) => distance(year) <= MAX_YEARS_AWAY);
  const years = sort(sort(near, distance).slice(0, YEARS_TRIED));
  const ages = ageGroupFor(catalog, parseAge(age_group)!);
  if (!hasPopulation(catalog) || years.length === 0 || !ages || !catalog.genders.includes(gender))
    return found;
  const codes = isOwn ? undefined : sharedPlaces(catalog, own);
  const rows = await data.observe({ years, genders: [gender] }, ages.label, signal);
  for (const { country_code, year, population } of rows) {
    const code = codes ? codes.get(country_code) : country_code;
    const known = code === undefined ? undefined : found.places.get(code);
    if (code !== undefined && population && (!known || distance(year) < distance(known.population_year)))
      found.places.set(code, {
        population: peopleIn(population, yearsCovered(catalog, country_code, year)),
        population_year: year,
      });
  }
  return found;
}

/** They all come from the data set that has the most places, so that they can be compared. */
export async function populationsFor(choice: ExcessChoice, context: Context): Promise<Populations> {
  const candidates = [context, ...context.others].map(({ data }) => populationsIn(data, choice, context));
  return greatest(await Promise.all(candidates), ({ places }) => places.size)!;
}
