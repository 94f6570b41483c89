// The build copies this list into the bundle, so an installation needs no more of the package.
import populations from 'country-json/src/country-by-population.json' with { type: 'json' };
import { countryCodeOf } from './countries.ts';

/** Each country's name and rough population, by its code. It serves for order and scale, and is never shown. */
export const COUNTRY_SIZES = new Map(populations.map((row) => [countryCodeOf(row.country), row]));
