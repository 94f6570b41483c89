// How titles and notes name places and rows. Neighbouring years and ages become spans, so that a note stays short.
import { groups } from 'd3-array';
import { listed } from '../format.ts';
import { describeBand, parseAge } from '../mortality/age.ts';
import { type Catalog, placeName } from '../mortality/catalog.ts';
import type { Measurement, Observation } from '../mortality/observation.ts';
import { runsOf } from '../mortality/tiling.ts';
import { restsOnRounding } from './points.ts';
import { placeAndYears, SEX_WORDS } from './wording.ts';

const MAX_NAMED = 6;

type Rows<Key extends keyof Observation> = Pick<Observation, Key>[];

/** A sum is never named without the number of its countries, which may be far from all. */
export function placeTitle(catalog: Catalog, code: string): string {
  const sum = catalog.sums.find((place) => place.code === code);
  if (!sum) return placeName(catalog, code);
  const { name, members, countriesInRegion: all } = sum;
  return `${name} (sum of ${members.length}${members.length < all ? ` of ${all}` : ''} countries)`;
}

/** Follows the name of a place's line. `known` are its rows that have a value. */
export function reliability(known: Measurement[]): string {
  if (!known.some(restsOnRounding)) return '';
  return known.every(restsOnRounding) ? ' (unreliable)' : ' (partly unreliable)';
}

export const placesNamed = (rows: Rows<'country_name'>): string =>
  listed(
    rows.map((row) => row.country_name),
    MAX_NAMED,
  );

function yearSpans(rows: Rows<'year'>, { years }: Catalog): string[] {
  const steps = rows.map(({ year }) => years.indexOf(year)).map((from) => ({ from, to: from + 1 }));
  return runsOf(steps, () => false).flatMap(({ from, to }) =>
    to - from > 2 ? `${years[from]}–${years[to - 1]}` : years.slice(from, to).map(String),
  );
}

export const yearsNamed = (rows: Rows<'year'>, catalog: Catalog): string =>
  listed(yearSpans(rows, catalog), MAX_NAMED);

export const placeYearsNamed = (rows: Rows<'country_name' | 'year'>, catalog: Catalog): string =>
  listed(
    groups(rows, (row) => row.country_name).flatMap(([name, own]) =>
      yearSpans(own, catalog).map((span) => placeAndYears(name, span)),
    ),
    MAX_NAMED,
  );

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
