// The choice of which level of places a page ranks, where a data set has several.

import { type Catalog, rankedLevel } from '../../mortality/catalog.ts';
import { LEVELS, type Level, levelOf } from '../../mortality/place-levels.ts';
import { oncePerKey } from '../../once-per-key.ts';
import { choiceField, type Field } from '../../page/field.ts';
import type { Context } from '../context.ts';

const levelsIn = oncePerKey((catalog: Catalog): Level[] => {
  const { places } = catalog;
  const countOf = (level: Level): number => places.filter((place) => levelOf(place) === level).length;
  const ranked = rankedLevel(catalog);
  // Places that nothing is known of may be of any level, so they are not offered as one.
  const isKnown = (level: Level): boolean => LEVELS[level].noun !== 'place';
  // The United States and Puerto Rico make no ranking.
  const fewest = (level: Level): number => (level === 'country' ? 3 : 2);
  return (Object.keys(LEVELS) as Level[]).filter(
    (level) => level === ranked || (isKnown(level) && countOf(level) >= fewest(level)),
  );
});

/** A data set of one level has no such field. */
export function levelFields(catalog: Catalog): { place_level: Field<Level> } {
  const options = levelsIn(catalog).map((value) => ({ value, label: LEVELS[value].label }));
  const field = choiceField<Level>({
    label: 'Places',
    noun: 'level',
    options,
    fallback: rankedLevel(catalog),
  });
  return (options.length > 1 ? { place_level: field } : {}) as { place_level: Field<Level> };
}

const catalogsOf = oncePerKey((_: Catalog) => new Map<Level, Catalog>());

export function atLevel(context: Context, level: Level | undefined): Context {
  const { catalog } = context;
  if (!level || level === rankedLevel(catalog)) return context;
  const catalogs = catalogsOf(catalog);
  if (!catalogs.has(level)) catalogs.set(level, { ...catalog, level });
  return { ...context, catalog: catalogs.get(level)! };
}
