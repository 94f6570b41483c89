import type { MortalityData } from '../mortality/data.ts';
import type { Page } from '../page/page.ts';

/** The parameters that name a place or a year, on any page. */
const PLACE_OR_YEAR = /^(country_code|country\d+|year\d*|year_from|year_to)$/;

/** Whether a data set has every place and year that an address names. */
export function hasPlacesAndYears(
  data: MortalityData,
  params: URLSearchParams,
  page: Page<MortalityData>,
): boolean {
  const named = new URLSearchParams([...params].filter(([name, value]) => value && PLACE_OR_YEAR.test(name)));
  return (
    named.size === 0 || !page.read(data, named, {}).problems.some(({ name }) => PLACE_OR_YEAR.test(name))
  );
}
