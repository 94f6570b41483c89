// A file may list places beside their parts. Each gets a level, and a ranking holds one level.

import { groups } from 'd3-array';
import { oncePerKey } from '../once-per-key.ts';
import type { PlaceKind } from './facts.ts';
import { labelKey } from './shape-labels.ts';
import { areUsPlaces, isCountyCode, usPlaceOf } from './us-places.ts';

interface LevelWords {
  noun: string;
  plural: string;
  /** Its name in a list of levels. */
  label: string;
}

const OTHER = { noun: 'place', plural: 'places', label: 'Other places' };
const nuts = (depth: number): LevelWords => ({
  noun: 'region',
  plural: `NUTS ${depth} regions`,
  label: `NUTS ${depth} regions`,
});

/** The widest come first. A place that nothing tells more of has its kind for its level. */
export const LEVELS = {
  group: { ...OTHER, label: 'Groups' },
  country: { noun: 'country', plural: 'countries', label: 'Countries' },
  nation: { noun: 'nation', plural: 'nations', label: 'Nations' },
  state: { noun: 'state', plural: 'states', label: 'States' },
  region: { noun: 'region', plural: 'regions', label: 'Regions' },
  nuts1: nuts(1),
  nuts2: nuts(2),
  nuts3: nuts(3),
  county: { noun: 'county', plural: 'counties', label: 'Counties' },
  part: OTHER,
  unknown: OTHER,
} satisfies Record<string, LevelWords>;

export type Level = keyof typeof LEVELS;

interface Levelled {
  code: string;
  name: string;
  kind: PlaceKind | 'unknown';
  level?: Level;
}

export const levelOf = ({ level, kind }: Pick<Levelled, 'level' | 'kind'>): Level => level ?? kind;

export const isWithinCountry = ({ kind }: Pick<Levelled, 'kind'>): boolean =>
  kind === 'part' || kind === 'unknown';

/** A way of dividing countries. It gives nothing where the places do not follow it. */
type Scheme = (places: Levelled[]) => ((place: Levelled) => Level | undefined) | false;

const unitedStates: Scheme = (places) =>
  areUsPlaces(places) &&
  ((place) => {
    const id = usPlaceOf(place)?.id;
    return id?.length === 2 ? 'state' : id || isCountyCode(place.code) ? 'county' : undefined;
  });

const NUTS_COUNTRIES =
  'AL|AT|BA|BE|BG|CH|CY|CZ|DE|DK|EE|EL|ES|FI|FR|HR|HU|IE|IS|IT|LI|LT|LU|LV|ME|MK|MT|NL|NO|PL|PT|RO|RS|SE|SI|SK|TR|UA|UK|XK';
/** A code of only X or Z holds the deaths that belong to no region. */
const NUTS_CODE = new RegExp(`^(${NUTS_COUNTRIES})(?![XZ]+$)[1-9A-Z0][\\dA-Z]{0,2}$`);

const europe: Scheme = (places) =>
  3 * places.filter(({ code }) => NUTS_CODE.test(code)).length >= 2 * places.length &&
  // Short names in capitals, such as BERN, are no codes.
  places.some(({ code }) => /\d/.test(code)) &&
  (({ code }) => (NUTS_CODE.test(code) ? (`nuts${code.length - 2}` as Level) : undefined));

const keysOf = (names: string): Set<string> => new Set(names.split(',').map(labelKey));
const UK_NATIONS = keysOf('England, Wales, Scotland, Northern Ireland');
const UK_UNIONS = keysOf('England and Wales, England & Wales, Great Britain, England Wales and Elsewhere');
const ENGLISH_REGIONS =
  keysOf(`North East, North West, Yorkshire and the Humber, East Midlands, West Midlands, East,
  East of England, London, South East, South West`);
/** The Office for National Statistics starts each code with its kind of area. */
const UK_CODE = /^[EWSNK]\d{8}$/;
const UK_PREFIXES: [RegExp, Level][] = [
  [/^K/, 'group'],
  [/^.92/, 'nation'],
  [/^E12/, 'region'],
  [/^E1[013]/, 'county'],
];

function ukLevelOf({ code, name }: Levelled): Level | undefined {
  if (UK_CODE.test(code)) return UK_PREFIXES.find(([prefix]) => prefix.test(code))?.[1];
  const key = labelKey(name);
  if (UK_UNIONS.has(key)) return 'group';
  return UK_NATIONS.has(key) ? 'nation' : ENGLISH_REGIONS.has(key) ? 'region' : undefined;
}

const unitedKingdom: Scheme = (places) => {
  if (!places.some(({ code, name }) => UK_CODE.test(code) || labelKey(name) === 'england')) return false;
  const hasRegions = places.filter((place) => ukLevelOf(place) === 'region').length > 1;
  return (place) => {
    const level = ukLevelOf(place);
    if (!hasRegions) return level === 'region' ? undefined : level;
    // Only England has regions, so the other nations are ranked beside them.
    const isEngland = place.code.startsWith('E92') || labelKey(place.name) === 'england';
    return level === 'nation' && !isEngland ? 'region' : level;
  };
};

export function withLevels<P extends Levelled>(places: P[]): P[] {
  const inner = places.filter(isWithinCountry);
  const levelIn = inner.length > 1 && (unitedStates(inner) || europe(inner) || unitedKingdom(inner));
  if (!levelIn) return places;
  return places.map((place) => {
    const level = isWithinCountry(place) && levelIn(place);
    return level ? { ...place, level } : place;
  });
}

/** An area's key starts with those of the areas around it. Where nothing tells, it is empty. */
function nestingKey(place: Levelled): string {
  if (place.level?.startsWith('nuts')) return place.code;
  return usPlaceOf(place)?.id ?? (isCountyCode(place.code) ? place.code.padStart(5, '0') : '');
}

/** For each place that has a level, the places of each narrower level that may lie within it. */
export const partsByLevel = oncePerKey((places: Levelled[]): Map<string, string[][]> => {
  const depths = Object.keys(LEVELS);
  const areas = places.flatMap((place) =>
    place.level ? { code: place.code, depth: depths.indexOf(place.level), key: nestingKey(place) } : [],
  );
  return new Map(
    areas.map((whole) => {
      const parts = areas.filter(({ depth, key }) => depth > whole.depth && key.startsWith(whole.key));
      return [whole.code, groups(parts, ({ depth }) => depth).map(([, own]) => own.map(({ code }) => code))];
    }),
  );
});
