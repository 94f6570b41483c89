// Finds the property of a user's boundaries that holds the places.

import { greatest, max, rollups } from 'd3-array';
import type { Atlas } from '../charts/atlas/atlas.ts';
import type { Boundaries } from '../charts/atlas/boundaries.ts';
import { type SharedValue, shareValue } from '../pool/shared-value.ts';
import { isWithinCountry, type Level, levelOf } from './place-levels.ts';
import type { Place } from './places.ts';
import { labelKey, shapesByCode, unambiguous } from './shape-labels.ts';

export interface MatchedBoundaries {
  file: string;
  atlas: SharedValue<Atlas>;
  /** The property that was matched. There is none if no place has a shape. */
  property?: string;
  /** These properties fit the places equally well but in different ways, so none was taken. */
  rivals?: string[];
  /** The id of each place's shape, which is its label in that property, by the place's code. */
  shapes: Map<string, string>;
  unmatchedShapes: string[];
}

type Property = Boundaries['properties'][number];

interface Match {
  property: Property;
  /** The position of each place's shape. */
  found: Map<string, number>;
}

function matchesBy(part: 'name' | 'code', places: Place[], { properties }: Boundaries): Match[] {
  const keyed = places.map((place) => ({ code: place.code, key: labelKey(place[part]) }));
  return properties.map((property) => {
    const positions = unambiguous(
      property.labels.flatMap((label, at) => (label ? [[labelKey(label), at] as const] : [])),
    );
    return { property, found: shapesByCode(keyed, ({ key }) => (key ? positions.get(key) : undefined)) };
  });
}

/** Whether two matches put over a tenth of the places that both know on different shapes. */
function disagree(one: Match, other: Match): boolean {
  const shared = [...one.found].filter(([code]) => other.found.has(code));
  return 10 * shared.filter(([code, at]) => other.found.get(code) !== at).length > shared.length;
}

/** The matches of the most places. Where several differ, the property that is called as the table's column is the one. */
function bestMatches(places: Place[], boundaries: Boundaries, headers: string[]): Match[] {
  const named = matchesBy(
    'name',
    places.filter(({ name }) => !/^\d+$/.test(name)),
    boundaries,
  );
  const byName = greatest(named, ({ found }) => found.size)!;
  // A property that only numbers the shapes would fit any places that are numbered too.
  const coded = matchesBy('code', places, boundaries).filter((match) => !disagree(match, byName));
  const most = max([...named, ...coded], ({ found }) => found.size);
  const best = [...named, ...coded].filter(({ found }) => found.size === most && most > 0);
  if (!best.some((match) => disagree(match, best[0]!))) return best.slice(0, 1);
  const namesake = best.find(({ property }) => headers.map(labelKey).includes(labelKey(property.name)));
  return namesake ? [namesake] : best;
}

/** `headers` are those of the table's columns of places. Pages then open on the level that the boundaries show. */
export function matchBoundaries(
  places: Place[],
  boundaries: Boundaries,
  headers: string[],
): { places: Place[]; level?: Level; boundaries: MatchedBoundaries } {
  const { file, properties, shapes: outlines, ...size } = boundaries;
  const best = bestMatches(places, boundaries, headers);
  const match = best.length === 1 ? best[0] : undefined;
  const { labels } =
    match?.property ?? properties.find((one) => /\p{L}/u.test(one.labels.join())) ?? properties[0]!;
  const shapes = new Map([...(match?.found ?? [])].map(([code, at]) => [code, labels[at]!]));
  const used = new Set(match?.found.values());
  // No label holds a line break at its start, so these ids are free.
  const ids = labels.map((label, at) => (used.has(at) ? label! : `\n${at}`));

  const matched = places.filter(({ code }) => shapes.has(code));
  const level = greatest(
    rollups(matched, ({ length }) => length, levelOf),
    ([, count]) => count,
  )?.[0];
  // A province that bears a country's name is still one of the provinces on the map.
  const joins = (place: Place): boolean =>
    shapes.has(place.code) &&
    isWithinCountry(place) &&
    !place.level &&
    (level === 'part' || level === 'unknown');
  return {
    places: places.map((place) => (joins(place) ? { ...place, level } : place)),
    level: matched.length > 1 ? level : undefined,
    boundaries: {
      file,
      atlas: shareValue({ ...size, shapes: new Map(outlines.map((outline, at) => [ids[at]!, outline])) }),
      property: match?.property.name,
      rivals: best.length > 1 ? [...new Set(best.map(({ property }) => property.name))] : undefined,
      shapes,
      unmatchedShapes: labels.flatMap((label, at) => (used.has(at) ? [] : (label ?? `shape ${at + 1}`))),
    },
  };
}
