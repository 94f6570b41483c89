// Which places a ranking compares, and how it stands beside a chart.

import { rollup } from 'd3-array';
import { counted, formatInterval, formatNumber } from '../../format.ts';
import { byName, type Catalog, rankedLevel } from '../../mortality/catalog.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Observation, Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { LEVELS, levelOf } from '../../mortality/place-levels.ts';
import { placeMap } from '../../mortality/place-map.ts';
import { rank } from '../../mortality/rank.ts';
import { hasChance } from '../../mortality/reliability.ts';
import { extremesAmong } from '../../mortality/uncertainty.ts';
import { oncePerKey } from '../../once-per-key.ts';
import { LISTED_OF_MANY, MAX_LISTED_PLACES, type Panel, type RankingEntry } from '../../page/page.ts';
import { placesNamed } from '../words/naming.ts';
import { type Warning, warning } from '../words/warnings.ts';
import { isOnMap } from './marks.ts';

const ALIKE_TEXT = 'These differences may be no more than chance.';
export const ALIKE: Warning = { text: ALIKE_TEXT, caution: ALIKE_TEXT };

type Named = Pick<Observation, 'country_code' | 'country_name'>;

interface RankedPlaces {
  has(row: Pick<Named, 'country_code'>): boolean;
  noun: string;
  plural: string;
  /** `3 countries`. */
  count(size: number): string;
  /** Names the rows that are of other kinds of place, if there are any. */
  noteOnOthers(rows: Named[]): string | false;
}

/** A ranking compares like with like, so it holds places of one level. */
export const rankedPlaces = oncePerKey((catalog: Catalog): RankedPlaces => {
  const level = rankedLevel(catalog);
  const codes = new Set(catalog.places.filter((place) => levelOf(place) === level).map(({ code }) => code));
  const has: RankedPlaces['has'] = ({ country_code }) => codes.has(country_code);
  const { noun, plural } = LEVELS[level];
  return {
    has,
    noun,
    plural,
    count: (size) => counted(size, noun, plural),
    noteOnOthers(rows) {
      const others = rows.filter((row) => !has(row));
      const what = noun === 'place' ? 'places of one kind' : plural;
      return others.length > 0 && `Only ${what} are ranked, which leaves out ${placesNamed(others)}.`;
    },
  };
});

/** What a figure of ranked places must say, and leave unsaid, where chance may have made their order. */
export function chanceOfOrder(
  metric: Metric,
  ranked: Value[],
  catalog: Catalog,
): { alike: Warning | false; noExtremes: boolean } {
  const { areAlike, highest, lowest } = extremesAmong(metric, ranked, catalog);
  return { alike: areAlike && ALIKE, noExtremes: hasChance(catalog) && !(highest && lowest) };
}

/** What a map and its ranking call a place. */
export const nameOnMap = ({ country_code, country_name }: Named, catalog: Catalog): string =>
  placeMap(catalog).names?.get(country_code) ?? country_name;

/** Bars of one name would be drawn as one, so places that share a name have their codes too. */
export function barNames(values: Named[], catalog: Catalog): (value: Named) => string {
  const counts = rollup(
    values,
    ({ length }) => length,
    (one) => nameOnMap(one, catalog),
  );
  return (one) => {
    const name = nameOnMap(one, catalog);
    return counts.get(name) === 1 ? name : `${name} (${one.country_code})`;
  };
}

export function noteOnUnmapped(ranked: Named[], catalog: Catalog): string | false {
  const unmapped = ranked.filter((row) => !isOnMap(row, catalog));
  const isDrawn = placeMap(catalog).shapes.size > 0;
  return isDrawn && unmapped.length > 0 && `In the ranking but not on the map: ${placesNamed(unmapped)}.`;
}

/** The CDC lists the city apart, and the state's shape would pass for both. */
export const noteOnNewYork = (catalog: Catalog): Warning | false =>
  rankedLevel(catalog) === 'state' &&
  ['New York', 'New York City'].every((name) => catalog.places.some((place) => place.name === name)) &&
  warning("New York City is listed apart, so New York's figure may be that of the rest of the state.");

/** The list beside a chart, highest first. The unranked values follow it by name. */
export function rankingList(
  title: string,
  { decimals }: Metric,
  values: Value[],
  hrefOf: (value: Value) => string,
  catalog: Catalog,
): Panel['ranking'] {
  const entryOf = (one: Value): RankingEntry => ({
    label:
      nameOnMap(one, catalog) + (isPartial(catalog, one.year, one.country_code) ? ' (partial year)' : ''),
    value: formatNumber(one.value!, decimals),
    interval: intervalText(one, decimals),
    href: hrefOf(one),
  });
  const { ranked, unranked } = rank(values);
  const byLabel = unranked.sort((a, b) => byName(a.country_name, b.country_name));
  return { title, ...rankingEntries(ranked, byLabel, entryOf) };
}

/** Nobody scrolls through thousands of places, and listing them would be most of the page's work. */
export function rankingEntries<Row>(
  ranked: Row[],
  unranked: Row[],
  entryOf: (row: Row) => RankingEntry,
): Omit<NonNullable<Panel['ranking']>, 'title'> {
  if (ranked.length <= MAX_LISTED_PLACES)
    return { entries: ranked.map(entryOf), unranked: unranked.map(entryOf) };
  return {
    entries: ranked.slice(0, LISTED_OF_MANY).map(entryOf),
    lowest: { of: ranked.length, entries: ranked.slice(-LISTED_OF_MANY).reverse().map(entryOf) },
    unranked: unranked.map(entryOf),
  };
}

/** `81.4 to 121.6`, where the value has an interval. */
export const intervalText = ({ value_lower, value_upper }: Value, decimals?: number): string | undefined =>
  value_lower == null || value_upper == null ? undefined : formatInterval(value_lower, value_upper, decimals);
