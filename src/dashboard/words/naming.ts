// How titles and notes name places and rows. Neighbouring years and ages become spans, so that a note stays short.

import { bisectLeft, groups } from 'd3-array';
import { listed } from '../../format.ts';
import { describeBand, parseAge } from '../../mortality/age.ts';
import { type Catalog, placeName, rankedLevel, summedPlace } from '../../mortality/catalog.ts';
import type { Observation } from '../../mortality/observation.ts';
import { LEVELS } from '../../mortality/place-levels.ts';
import type { SummedPlace } from '../../mortality/places.ts';
import { yearLabel } from '../../mortality/spans.ts';
import { runsOf } from '../../mortality/tiling.ts';
import { inSentence, placeAndYears, SEX_WORDS } from './phrases.ts';
import { yearRange } from './years.ts';

const MAX_NAMED = 6;
const MAX_NAMED_CAUSES = 5;

type Rows<Key extends keyof Observation> = Pick<Observation, Key>[];

/** A sum is never named without the number of its countries, which may be far from all. */
export const sumTitle = ({ name, countriesInRegion: all }: SummedPlace, count: number): string =>
  `${name} (sum of ${count}${count < all ? ` of ${all}` : ''} countries)`;

export function placeTitle(catalog: Catalog, code: string): string {
  const sum = summedPlace(catalog, code);
  return sum ? sumTitle(sum, sum.members.length) : placeName(catalog, code);
}

export const placeInSentence = (catalog: Catalog, code: string): string =>
  inSentence(placeTitle(catalog, code));

/** `One country` becomes `One county` where the places are counties. */
export function nameForPlaces(name: string, catalog: Catalog): string {
  const { noun, plural } = LEVELS[rankedLevel(catalog)];
  return name.replace('countries', plural).replace('country', noun);
}

/** Causes stand in quotes, since their names hold commas and "and". */
export const causesNamed = (causes: string[]): string =>
  listed(
    causes.map((cause) => `“${cause}”`),
    MAX_NAMED_CAUSES,
  );

export const placesNamed = (rows: Rows<'country_name'>): string =>
  listed(
    rows.map((row) => row.country_name),
    MAX_NAMED,
  );

function yearSpans(rows: Rows<'year'>, catalog: Catalog): string[] {
  const { years } = catalog;
  const steps = rows.map(({ year }) => bisectLeft(years, year)).map((from) => ({ from, to: from + 1 }));
  return runsOf(steps, () => false).flatMap(({ from, to }) =>
    to - from > 2
      ? yearRange(catalog, years.slice(from, to))
      : years.slice(from, to).map((year) => yearLabel(catalog, year)),
  );
}

export const yearsNamed = (rows: Rows<'year'>, catalog: Catalog): string =>
  listed(yearSpans(rows, catalog), MAX_NAMED);

const placeYearsNamed = (rows: Rows<'country_name' | 'year'>, catalog: Catalog): string =>
  listed(
    groups(rows, (row) => row.country_name).flatMap(([name, own]) =>
      yearSpans(own, catalog).map((span) => placeAndYears(name, span)),
    ),
    MAX_NAMED,
  );

/** Years that are meant in every group need no group's name. */
function groupYearsNamed(
  rows: (Observation & { group?: string })[],
  all: Observation[],
  catalog: Catalog,
): string {
  const years = new Set(rows.map(({ year }) => year));
  const byGroup = groups(rows, ({ group }) => group);
  return all.filter(({ year }) => years.has(year)).length === rows.length
    ? yearsNamed(byGroup[0]![1], catalog)
    : listed(
        byGroup.map(([group, own]) => `“${group}” (${yearsNamed(own, catalog)})`),
        MAX_NAMED,
      );
}

function ageSpans(rows: Rows<'age_group'>): string[] {
  const bands = rows.map(({ age_group }) => parseAge(age_group)!);
  // A span from some days to many years has no plain name.
  return runsOf(bands, ({ from }) => from <= 1 && !Number.isInteger(bands[0]!.from)).map(describeBand);
}

export const agesNamed = (rows: Rows<'age_group'>): string => listed(ageSpans(rows), MAX_NAMED);

export const agesAndSexesNamed = (rows: Rows<'age_group' | 'gender'>): string =>
  listed(
    groups(rows, (row) => row.gender).flatMap(([gender, own]) =>
      ageSpans(own).map((span) => `${span} (${SEX_WORDS[gender]})`),
    ),
    MAX_NAMED,
  );

/** A note names some of `all` the rows as the figure's table does, by the columns that it shows. */
export function namingBy(
  shown: string[],
  all: Observation[],
  catalog: Catalog,
): (rows: Observation[]) => string {
  if (shown.includes('cause'))
    return (rows) =>
      rows.length > 1 && rows.length === all.length
        ? 'every cause'
        : causesNamed(rows.map(({ cause }) => cause));
  if (shown.includes('group')) return (rows) => groupYearsNamed(rows, all, catalog);
  if (shown.includes('age_group')) return agesAndSexesNamed;
  if (!shown.includes('year')) return placesNamed;
  return (rows) => (shown.includes('country_name') ? placeYearsNamed : yearsNamed)(rows, catalog);
}
