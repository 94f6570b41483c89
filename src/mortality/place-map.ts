// Which atlas a level of places is drawn on, and the shape of each place in it.

import { type AtlasHandle, openAtlas } from '../charts/atlas/atlas.ts';
import { oncePerKey } from '../once-per-key.ts';
import { type Catalog, rankedLevel } from './catalog.ts';
import { KOSOVO, OTHER_KOSOVO } from './country-names.ts';
import { type Level, levelOf } from './place-levels.ts';
import type { Place } from './places.ts';
import { shapesByCode } from './shape-labels.ts';
import { areUsPlaces, postalCodeOf, usPlaceOf } from './us-places.ts';

export interface PlaceMap {
  atlas: AtlasHandle;
  /** The id of each place's shape, by its code. */
  shapes: Map<string, string>;
  /** Fuller names, for places that have only a code, and for counties, whose names repeat from state to state. */
  names?: Map<string, string>;
}

function onWorld(places: Place[]): PlaceMap {
  const { shapes } = openAtlas('world');
  // Older imports into ClickHouse hold Kosovo under another code.
  const ids = places.map(({ code }) => [code, code === OTHER_KOSOVO ? KOSOVO : code] as const);
  return { atlas: 'world', shapes: new Map(ids.filter(([, id]) => shapes.has(id))) };
}

function onUnitedStates(places: Place[], level: 'state' | 'county'): PlaceMap {
  const found = new Map(places.map((place) => [place.code, usPlaceOf(place)]));
  const [state, other] = new Set([...found.values()].flatMap((one) => one?.id.slice(0, 2) ?? []));
  const atlas =
    level === 'state' ? 'us-states' : other || !state ? 'us-counties' : (`us-counties:${state}` as const);
  const { shapes } = openAtlas(atlas);
  const names = places.flatMap(({ code, name }) => {
    const own = found.get(code);
    if (!own || name.includes(',')) return [];
    const plain = /^(\d+|[A-Z]{2})$/.test(name) ? own.name : name;
    return [[code, atlas === 'us-counties' ? `${plain}, ${postalCodeOf(own.id)}` : plain] as const];
  });
  const drawn = places.filter(({ code }) => shapes.has(found.get(code)?.id ?? ''));
  return { atlas, shapes: shapesByCode(drawn, ({ code }) => found.get(code)!.id), names: new Map(names) };
}

function mapAt(level: Level, { places: all, boundaries }: Catalog): PlaceMap {
  const places = all.filter((place) => levelOf(place) === level);
  const isInUs = level === 'state' || (level === 'county' && areUsPlaces(places));
  const builtIn = isInUs ? onUnitedStates(places, level) : onWorld(level === 'country' ? places : []);
  const own = places.flatMap(({ code }) =>
    boundaries?.shapes.has(code) ? [[code, boundaries.shapes.get(code)!] as const] : [],
  );
  // The user chose these boundaries, so they serve unless they lack most of what a built-in atlas has.
  return own.length > 0 && 2 * own.length >= builtIn.shapes.size
    ? { ...builtIn, atlas: boundaries!.atlas, shapes: new Map(own) }
    : builtIn;
}

/** Catalogs that are derived from one another share their list of places. */
const mapsOf = oncePerKey((_: Place[]) => new Map<Level, PlaceMap>());

/** The map of the places that are ranked. It has no shapes where no atlas covers them. */
export function placeMap(catalog: Catalog): PlaceMap {
  const [maps, level] = [mapsOf(catalog.places), rankedLevel(catalog)];
  if (!maps.has(level)) maps.set(level, mapAt(level, catalog));
  return maps.get(level)!;
}
