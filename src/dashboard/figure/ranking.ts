// Which places a ranking compares, and how it stands beside a chart.

import { counted, formatInterval, formatNumber } from '../../format.ts';
import { byName, type Catalog, placeWithCode } from '../../mortality/catalog.ts';
import type { Metric } from '../../mortality/metric.ts';
import type { Observation, Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { rankedKind } from '../../mortality/places.ts';
import { rank } from '../../mortality/rank.ts';
import { hasChance } from '../../mortality/reliability.ts';
import { extremesAmong } from '../../mortality/uncertainty.ts';
import { oncePerKey } from '../../once-per-key.ts';
import type { Panel, RankingEntry } from '../../page/page.ts';
import { placesNamed } from '../words/naming.ts';
import { isOnMap } from './marks.ts';

export const ALIKE = 'These differences may be no more than chance.';

type Named = Pick<Observation, 'country_code' | 'country_name'>;

interface RankedPlaces {
  has(row: Pick<Named, 'country_code'>): boolean;
  noun: 'country' | 'place';
  /** `3 countries`. */
  count(size: number): string;
  /** Names the rows that are of other kinds of place, if there are any. */
  noteOnOthers(rows: Named[]): string | false;
}

/** A ranking compares like with like, so it holds places of one kind. */
export const rankedPlaces = oncePerKey((catalog: Catalog): RankedPlaces => {
  const kind = rankedKind(catalog.places);
  const has: RankedPlaces['has'] = ({ country_code }) => placeWithCode(catalog, country_code)?.kind === kind;
  const [noun, plural] =
    kind === 'country' ? (['country', 'countries'] as const) : (['place', 'places'] as const);
  return {
    has,
    noun,
    count: (size) => counted(size, noun, plural),
    noteOnOthers(rows) {
      const others = rows.filter((row) => !has(row));
      const what = kind === 'country' ? plural : 'places of one kind';
      return others.length > 0 && `Only ${what} are ranked, which leaves out ${placesNamed(others)}.`;
    },
  };
});

/** What a figure of ranked places must say, and leave unsaid, where chance may have made their order. */
export function chanceOfOrder(
  metric: Metric,
  ranked: Value[],
  catalog: Catalog,
): { caution: string | false; noExtremes: boolean } {
  const { areAlike, highest, lowest } = extremesAmong(metric, ranked, catalog);
  return { caution: areAlike && ALIKE, noExtremes: hasChance(catalog) && !(highest && lowest) };
}

export function noteOnUnmapped(ranked: Named[]): string | false {
  const unmapped = ranked.filter((row) => !isOnMap(row));
  return unmapped.length > 0 && `In the ranking but not on the map: ${placesNamed(unmapped)}.`;
}

/** The list beside a chart, highest first. The unranked values follow it by name. */
export function rankingList(
  title: string,
  { decimals }: Metric,
  values: Value[],
  hrefOf: (value: Value) => string,
  catalog: Catalog,
): Panel['ranking'] {
  const entryOf = (one: Value): RankingEntry => ({
    label: one.country_name + (isPartial(catalog, one.year, one.country_code) ? ' (partial year)' : ''),
    value: formatNumber(one.value!, decimals),
    interval: intervalText(one, decimals),
    href: hrefOf(one),
  });
  const { ranked, unranked } = rank(values);
  return {
    title,
    entries: ranked.map(entryOf),
    unranked: unranked.map(entryOf).sort((a, b) => byName(a.label, b.label)),
  };
}

/** `81.4 to 121.6`, where the value has an interval. */
export const intervalText = ({ value_lower, value_upper }: Value, decimals?: number): string | undefined =>
  value_lower == null || value_upper == null ? undefined : formatInterval(value_lower, value_upper, decimals);
