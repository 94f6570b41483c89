import { counted } from '../format.ts';
import type { Catalog } from '../mortality/catalog.ts';
import type { Observation } from '../mortality/observation.ts';
import { rankedKind } from '../mortality/places.ts';
import { placesNamed } from './naming.ts';
import { oncePerCatalog } from './once-per-catalog.ts';

export const placeKinds = oncePerCatalog(
  ({ places, sums }) => new Map([...places, ...sums].map(({ code, kind }) => [code, kind])),
);

export interface RankedPlaces {
  has(row: Pick<Observation, 'country_code'>): boolean;
  noun: 'country' | 'place';
  /** `3 countries`. */
  count(size: number): string;
  /** Says which of the rows are not ranked. */
  notes(rows: Pick<Observation, 'country_code' | 'country_name'>[]): string[];
}

/** A ranking compares like with like, so it holds places of one kind. */
export const rankedPlaces = oncePerCatalog((catalog: Catalog): RankedPlaces => {
  const [kinds, kind] = [placeKinds(catalog), rankedKind(catalog.places)];
  const has: RankedPlaces['has'] = ({ country_code }) => kinds.get(country_code) === kind;
  const [noun, plural] =
    kind === 'country' ? (['country', 'countries'] as const) : (['place', 'places'] as const);
  return {
    has,
    noun,
    count: (size) => counted(size, noun, plural),
    notes(rows) {
      const others = rows.filter((row) => !has(row));
      const what = kind === 'country' ? plural : 'places of one kind';
      return others.length > 0 ? [`Only ${what} are ranked, which leaves out ${placesNamed(others)}.`] : [];
    },
  };
});
