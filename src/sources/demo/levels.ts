// The build copies this list into the bundle, so an installation needs no more of the package.

import expectancies from 'country-json/src/country-by-life-expectancy.json' with { type: 'json' };
import { least, median } from 'd3-array';
import { countryCodeOf } from '../../mortality/countries.ts';
import { COUNTRY_SIZES } from '../../mortality/country-sizes.ts';
import { REGIONS } from '../../mortality/regions.ts';

/** The two lists state no year. Their figures fit the years below. */
export const LIFE_EXPECTANCY_YEAR = 2000;
export const POPULATION_YEAR = 2018;

export interface Level {
  lifeExpectancy: number;
  population: number;
}

const LIFE_EXPECTANCIES = new Map(expectancies.map((row) => [countryCodeOf(row.country), row.expectancy]));
const POPULATIONS = new Map([...COUNTRY_SIZES].map(([code, row]) => [code, row.population]));

/** A country's published figures, or for one that a list lacks, the median of its smallest region. */
export function publishedLevel(code: string): Level | undefined {
  const region = least(
    REGIONS.filter(({ countries }) => countries.includes(code)),
    ({ countries }) => countries.length,
  );
  if (!region) return undefined;
  const figureIn = (list: Map<string | undefined, number | null>): number =>
    list.get(code) ?? median(region.countries, (neighbour) => list.get(neighbour))!;
  return { lifeExpectancy: figureIn(LIFE_EXPECTANCIES), population: figureIn(POPULATIONS) };
}
