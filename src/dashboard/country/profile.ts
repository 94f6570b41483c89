// What a profile is about: a place, the places beside it, and its figures over the years.

import { least, sort, sum } from 'd3-array';
import { ALL_AGES, isAgeSpecific } from '../../mortality/age.ts';
import { type Catalog, hasRatesByAge } from '../../mortality/catalog.ts';
import { lacksAllCauses } from '../../mortality/cause-levels.ts';
import { WORLD } from '../../mortality/countries.ts';
import { COUNTRY_SIZES } from '../../mortality/country-sizes.ts';
import type { Gender } from '../../mortality/gender.ts';
import { isOffered, type Metric } from '../../mortality/metric.ts';
import {
  ADULT_MORTALITY,
  DEATHS,
  LIFE_EXPECTANCY,
  RATE,
  STANDARDIZED_RATE,
  UNDER_FIVE_MORTALITY,
} from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isWorld, type Place } from '../../mortality/places.ts';
import { isProjected } from '../../mortality/projections.ts';
import { REGIONS } from '../../mortality/regions.ts';
import { type ChosenMetric, chooseMetric } from '../chosen-metric.ts';
import type { Context } from '../context.ts';

export interface CountryChoice {
  country_code: string;
  year: number;
  gender: Gender;
}

/** One metric in every year. */
export interface MetricSeries {
  metric: ChosenMetric;
  /** It does not depend on a place's size or ages, so places can be set side by side. */
  isComparable: boolean;
  own: Value[];
  /** The values of the region and the world, where it is comparable. */
  beside: Value[];
}

export interface Profile extends CountryChoice {
  age_group: string;
  /** The metrics that have a value in `year`, the most telling first. */
  series: MetricSeries[];
}

const HEADLINE_METRICS = [
  LIFE_EXPECTANCY,
  STANDARDIZED_RATE,
  UNDER_FIVE_MORTALITY,
  ADULT_MORTALITY,
  RATE,
  DEATHS,
];

/** A place with this share of a region's people would be compared with little but itself. */
const NEARLY_ALL = 0.8;

const peopleIn = (countries: string[]): number =>
  sum(countries, (code) => COUNTRY_SIZES.get(code)?.population);

/** The smallest region that holds the place and enough others, the publisher's own before any sum. */
function regionOf({ code, alias = code }: Place, { places, sums }: Catalog): Place | undefined {
  const members = REGIONS.find((region) => region.code === alias)?.countries ?? [alias];
  const around = REGIONS.filter(
    (region) =>
      region.code !== WORLD &&
      members.every((member) => region.countries.includes(member)) &&
      peopleIn(members) < NEARLY_ALL * peopleIn(region.countries),
  );
  const smallestOf = (candidates: Place[]): Place | undefined =>
    sort(around, ({ countries }) => countries.length)
      .map((region) => candidates.find((place) => (place.alias ?? place.code) === region.code))
      .find(Boolean);
  // A sum of all the countries that there are would only repeat the world's line.
  const worldSize = sums.find(isWorld)?.members.length;
  return smallestOf(places) ?? smallestOf(sums.filter((one) => one.members.length !== worldSize));
}

/** A place's region and the world. A state or county has the data set's country, where there is only one. */
function placesBeside(code: string, catalog: Catalog): string[] {
  const all = [...catalog.places, ...catalog.sums];
  const place = all.find((one) => one.code === code)!;
  const countries = catalog.places.filter(({ kind }) => kind === 'country');
  const isWithinCountry = place.kind === 'part' || place.kind === 'unknown';
  const wider = isWithinCountry ? countries.length === 1 && countries[0] : regionOf(place, catalog);
  return [wider, all.find(isWorld)].flatMap((other) => (other && other !== place ? other.code : []));
}

/** Of the years that have figures, the chosen one or else the nearest. A projection or a partial year never stands in for another year. */
export function nearestYear(years: number[], chosen: number, catalog: Catalog): number | undefined {
  const allowed = years.filter(
    (year) => year === chosen || !(isProjected(catalog, year) || isPartial(catalog, year)),
  );
  return least(sort(allowed), (year) => Math.abs(year - chosen));
}

export async function readProfile(choice: CountryChoice, context: Context): Promise<Profile> {
  const { catalog, measure } = context;
  const { country_code, gender } = choice;
  const age_group = hasRatesByAge(catalog) ? ALL_AGES : catalog.ages[0]!.label;
  const others = placesBeside(country_code, catalog);
  const read = async (named: Metric): Promise<MetricSeries> => {
    const metric = chooseMetric(named, catalog, { age_group });
    const isComparable = named !== DEATHS && (named !== RATE || isAgeSpecific(age_group));
    const values = await measure(metric, {
      places: [country_code, ...(isComparable ? others : [])],
      genders: [gender],
    });
    const isOwn = (value: Value): boolean => value.country_code === country_code;
    return {
      metric,
      isComparable,
      own: values.filter(isOwn),
      beside: values.filter((value) => !isOwn(value)),
    };
  };
  // With no total, no one cause may stand for the rest.
  const offered = lacksAllCauses(catalog)
    ? []
    : HEADLINE_METRICS.filter((metric) => isOffered(metric, catalog));
  const series = await Promise.all(offered.map(read));
  const yearsOf = ({ own }: MetricSeries): number[] =>
    own.flatMap(({ value, year }) => (value === null ? [] : year));
  const year = nearestYear(series.flatMap(yearsOf), choice.year, catalog) ?? choice.year;
  return { ...choice, year, age_group, series: series.filter((one) => yearsOf(one).includes(year)) };
}
