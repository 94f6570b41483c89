import { greatest, rollups } from 'd3-array';
import { countryCodeOf, isCountryCode, WORLD } from './countries.ts';
import { KOSOVO, OTHER_KOSOVO } from './country-names.ts';
import type { Facts, PlaceKind } from './facts.ts';
import { ALL_PLACES } from './observation.ts';
import { isWithinCountry, type Level, levelOf, withLevels } from './place-levels.ts';
import { isGeographicGroup, isGroupName, isPartName } from './place-names.ts';
import { REGIONS, regionNamed } from './regions.ts';
import { areUsPlaces } from './us-places.ts';

export interface Place {
  code: string;
  name: string;
  /** `unknown` where neither the file nor the place's code or name tells. */
  kind: PlaceKind | 'unknown';
  /** It is ranked among the places of this level. By default that is its kind. */
  level?: Level;
  /** Another code that an address may give, such as `WORLD` or `M49_002` where the file has that place under its own. */
  alias?: string;
}

/** The world or a region that the files lack, as the sum of the countries that have deaths in every year. */
export interface SummedPlace extends Place {
  members: string[];
  /** How many countries the whole region has, of which the members may be a handful. */
  countriesInRegion: number;
}

export interface Places {
  places: Place[];
  sums: SummedPlace[];
}

type Named = Pick<Place, 'code' | 'name'>;

/** Places of one kind that are fewer than this share of the others are their totals, territories or namesakes. */
const SMALL_SHARE = 0.15;
/** So many are ranked, however many other places there are. */
const MANY_COUNTRIES = 10;

const countOf = (places: Pick<Place, 'kind'>[], kind: Place['kind']): number =>
  places.filter((place) => place.kind === kind).length;

/** The kind of place that a ranking compares: countries where there are several, and else the places beside them. */
export function rankedKind(places: Pick<Place, 'kind'>[]): Place['kind'] {
  const count = (kind: Place['kind']): number => countOf(places, kind);
  const other = count('part') >= count('unknown') ? 'part' : 'unknown';
  if (count('country') >= Math.max(2, Math.min(count(other) * SMALL_SHARE, MANY_COUNTRIES))) return 'country';
  const several = ([other, 'group'] as const).find((kind) => count(kind) > 1);
  return several ?? (['country', other, 'group'] as const).find(count) ?? 'country';
}

/** The level that pages open on: that of `rankedKind`, and within a country the one with the most places. */
export function openingLevel(places: Place[]): Level {
  const kind = rankedKind(places);
  if (!isWithinCountry({ kind })) return kind;
  const counts = rollups(places.filter(isWithinCountry), ({ length }) => length, levelOf);
  return greatest(counts, ([level, count]) => count + Number(level === kind) / 2)![0];
}

const US_AREAS = ['USA', 'PRI', 'GUM', 'VIR', 'ASM', 'MNP'];

/** Georgia is a state where the other places are states, and no country but the United States stands beside it. */
function withGeorgiaSettled(places: Place[]): Place[] {
  const [georgia, ...others] = places.filter(
    ({ code, kind }) => kind === 'country' && !US_AREAS.includes(code),
  );
  if (georgia?.code !== 'GEO' || others.length > 0) return places;
  const settled = places.map((place): Place => (place === georgia ? { ...place, kind: 'part' } : place));
  return areUsPlaces(settled.filter(isWithinCountry)) ? settled : places;
}

function kindByName({ code, name }: Named): Place['kind'] {
  if (isCountryCode(code)) return 'country';
  if (isPartName(name) || code === 'FX') return 'part';
  const namesake = regionNamed(name) ? undefined : countryCodeOf(name);
  // A state or a county may bear the name of any other country.
  if (namesake) return namesake === 'USA' ? 'country' : 'unknown';
  return REGIONS.some((region) => region.code === code) || isGroupName(name) ? 'group' : 'unknown';
}

function withKinds(named: Named[], stated: Map<string, PlaceKind>): Place[] {
  const places = named.map((place) => ({ ...place, kind: stated.get(place.code) ?? kindByName(place) }));
  if (rankedKind(places) === 'country' || countOf(places, 'unknown') <= countOf(places, 'part') * SMALL_SHARE)
    return places;
  // Among unknown places, Washington may be a county like them, and is ranked with them.
  return places.map((place) =>
    place.kind === 'part' && !stated.has(place.code) ? { ...place, kind: 'unknown' } : place,
  );
}

/** Names that only the UN gives to regions. */
const UN_WORDING = /^(northern america|middle africa|(western|southern|eastern) asia|melanesia)$/i;

/**
 * The file's own place for each M49 region. IHME's Western Europe and WHO's Europe are other sets of countries,
 * so a bare name counts only among the UN's other regions, or among continents alone.
 */
function ownRegions(places: Place[]): Map<string, Place | undefined> {
  const groups = places.filter(({ kind }) => kind === 'group');
  const followsM49 =
    groups.some(({ name }) => UN_WORDING.test(name)) ||
    groups.every(({ name }) => !isGeographicGroup(name) || regionNamed(name)?.parent === WORLD);
  const namesakes = groups.filter(({ name }) => regionNamed(name));
  return new Map(
    REGIONS.map((region) => {
      const named = namesakes.filter(({ name }) => regionNamed(name) === region);
      const own =
        places.find(({ code }) => code === region.code) ??
        named.find(({ name }) => name.includes('(UN')) ??
        (followsM49 || region.code === WORLD ? named[0] : undefined);
      return [region.code, own];
    }),
  );
}

function countryAlias({ code, name, kind }: Place): string | undefined {
  if (code === KOSOVO || code === OTHER_KOSOVO) return code === KOSOVO ? OTHER_KOSOVO : KOSOVO;
  return kind === 'country' && !isCountryCode(code) ? countryCodeOf(name) : undefined;
}

/** `complete` are the codes that have deaths in every year. */
export function describePlaces(named: Named[], complete: Set<string>, { placeKinds = {} }: Facts): Places {
  const places = withLevels(withGeorgiaSettled(withKinds(named, new Map(Object.entries(placeKinds)))));
  const own = ownRegions(places);
  const aliases = new Map([...own].map(([code, place]) => [place, code]));
  const codes = new Set(places.map(({ code }) => code));
  for (const place of places) {
    const alias = aliases.get(place) ?? countryAlias(place);
    if (alias && !codes.has(alias)) place.alias = alias;
  }
  const summable = places.filter(({ code, kind }) => kind === 'country' && complete.has(code));
  const sums = REGIONS.flatMap(({ code, name, countries }): SummedPlace[] => {
    const members = summable
      .filter((place) => countries.includes(place.code) || countries.includes(place.alias!))
      .map((place) => place.code);
    if (own.get(code) || members.length < 2) return [];
    return [{ code, name, kind: 'group', members, countriesInRegion: countries.length }];
  });
  return { places, sums };
}

export const isWorld = ({ code, alias }: Place): boolean => (alias ?? code) === WORLD;

/** The world, or the total of counted records. */
export const holdsAll = (place: Place): boolean => isWorld(place) || place.code === ALL_PLACES;
