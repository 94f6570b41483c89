import type { Catalog } from '../mortality/catalog.ts';
import { isWorld, type Place } from '../mortality/places.ts';

/** A state may bear the name of a country, and two publishers may draw a region differently. */
const codesOf = (place: Place): string[] =>
  place.kind === 'country' || isWorld(place) ? [place.code, place.alias ?? place.code] : [];

/** Maps one data set's code to the other's for the same country, or for the World where both publishers give it. */
export function sharedPlaces(one: Catalog, other: Catalog): Map<string, string> {
  const theirs = new Map(other.places.flatMap((place) => codesOf(place).map((code) => [code, place.code])));
  return new Map(
    one.places.flatMap((place) =>
      codesOf(place).flatMap((code): [string, string][] =>
        theirs.has(code) ? [[place.code, theirs.get(code)!]] : [],
      ),
    ),
  );
}
