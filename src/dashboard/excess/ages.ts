// The deaths and people by age that the adjusted baseline needs.
import type { YearByAge } from '../../demography/excess-adjusted.ts';
import { OLDEST_AGES, parseAge } from '../../mortality/age.ts';
import type { AgeByYear } from '../../mortality/age-by-year.ts';
import type { Catalog } from '../../mortality/catalog.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { yearsCovered } from '../../mortality/person-years.ts';
import { covers, isWithin } from '../../mortality/tiling.ts';
import type { Context } from '../context.ts';
import { baselinesOf, type ExcessChoice, excessYears } from './choice.ts';

function yearsByAge(
  code: string,
  { years, ages, deaths, population }: AgeByYear,
  ageGroup: string,
  catalog: Catalog,
): YearByAge[] {
  const band = parseAge(ageGroup)!;
  const chosen = [...ages.keys()].filter((age) => isWithin(ages[age]!, band));
  if (
    !covers(
      chosen.map((age) => ages[age]!),
      band,
    )
  )
    return [];
  return years.flatMap((year, at): YearByAge[] => {
    // The very oldest are often too few for a population. The trend's own fit then takes up their deaths.
    const valuesIn = (values: Float64Array): number[] =>
      chosen.map((age) => (ages[age]!.from >= OLDEST_AGES && !population[at]![age] ? 0 : values[age]!));
    const [died, personYears] = [valuesIn(deaths[at]!), valuesIn(population[at]!)];
    return [...died, ...personYears].some(Number.isNaN) || isPartial(catalog, year, code)
      ? []
      : [{ year, deaths: died, personYears, length: yearsCovered(catalog, code, year) }];
  });
}

/** By the code of each place, or of each of these. It is empty where the data set has no such baseline. */
export async function readAges(
  { years: fitted, from, to, gender, age_group }: ExcessChoice,
  { data, catalog, cause, signal }: Pick<Context, 'data' | 'catalog' | 'cause' | 'signal'>,
  places?: string[],
): Promise<Map<string, YearByAge[]>> {
  if (!baselinesOf(catalog).includes('adjusted')) return new Map();
  // A year with no population needs the two before it.
  const dates = { from: new Date(from).getUTCFullYear() - 2, to: new Date(to).getUTCFullYear() };
  const years = excessYears(catalog).filter((year) =>
    [fitted, dates].some((span) => year >= span.from && year <= span.to),
  );
  const found = await data.agesOfPlaces({ places, years, gender, cause }, signal);
  return new Map([...found].map(([code, cells]) => [code, yearsByAge(code, cells, age_group, catalog)]));
}
