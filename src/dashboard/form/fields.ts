import * as z from 'zod';
import { capitalized } from '../../format.ts';
import { type Catalog, rankedLevel } from '../../mortality/catalog.ts';
import { sortedWords, typedCountryCode } from '../../mortality/countries.ts';
import { ALL_GROUPS, type Dimension } from '../../mortality/dimensions.ts';
import { type Gender, parseGender } from '../../mortality/gender.ts';
import { LEVELS, levelOf } from '../../mortality/place-levels.ts';
import { isWorld, type Place, rankedKind } from '../../mortality/places.ts';
import { hasSpans } from '../../mortality/spans.ts';
import { oncePerKey } from '../../once-per-key.ts';
import { choiceField, type Field, type Option, type OptionGroup, plainOptions } from '../../page/field.ts';
import { isTotalOfGroups } from '../../vocabulary/labels.ts';
import { placeTitle } from '../words/naming.ts';
import { yearNamed } from '../words/years.ts';

const OPENING_PLACES = ['USA', 'JPN', 'AUS', 'GBR'];

const knownAs = (places: Place[], wanted: string | undefined): Place | undefined =>
  places.find(({ code, alias }) => (alias ?? code) === wanted || code === wanted);

/** The places that pages open with, best first. Among states or counties, their country or total leads. */
export function openingPlaces({ places }: Catalog): string[] {
  const ranked = rankedKind(places);
  const wholes = (ranked === 'country' || ranked === 'group' ? [] : ['country', 'group']).flatMap(
    (kind) => places.find((place) => place.kind === kind) ?? [],
  );
  const familiar = OPENING_PLACES.flatMap((code) => knownAs(places, code) ?? []);
  return [...new Set([...familiar, ...wholes, ...places.slice(0, 2)].map(({ code }) => code))];
}

/** What a place is compared with until the user chooses: itself, when it is the only one. */
export function otherPlace(catalog: Catalog, ...chosen: string[]): string {
  return openingPlaces(catalog).find((other) => !chosen.includes(other)) ?? chosen[0]!;
}

/** What a field calls any of a data set's places. */
export const placeNoun = (catalog: Catalog): string => LEVELS[rankedLevel(catalog)].noun;

const HEADINGS = [
  ...Object.values(LEVELS)
    .slice(1)
    .map(({ label }) => label),
  'World and regions',
];
const headingOf = (place: Place): string =>
  levelOf(place) === 'group' ? HEADINGS.at(-1)! : LEVELS[levelOf(place)].label;

const placeGroups = oncePerKey((catalog: Catalog): OptionGroup[] => {
  const { places, sums } = catalog;
  const ordered = [...places, ...sums].sort((a, b) => Number(isWorld(b)) - Number(isWorld(a)));
  return [...new Set(HEADINGS)]
    .map((label) => ({
      label,
      options: ordered
        .filter((place) => headingOf(place) === label)
        .map(({ code, name, kind }) => ({
          value: code,
          label: name === code || kind === 'group' ? placeTitle(catalog, code) : `${name} (${code})`,
        })),
    }))
    .filter(({ options }) => options.length > 0);
});

/** A file's own names come first, so that its Georgia may be a state. */
function placeCalled(catalog: Catalog, text: string): Place | undefined {
  const places = [...catalog.places, ...catalog.sums];
  const [loose, key] = [text.trim().toLowerCase(), sortedWords(text)];
  const own =
    places.find(({ alias }) => alias?.toLowerCase() === loose) ??
    places.find(({ name }) => name.toLowerCase() === loose);
  if (own || !key) return own;
  const country = typedCountryCode(text);
  return (country && knownAs(places, country)) || places.find(({ name }) => sortedWords(name) === key);
}

/** With an empty `fallback` the country is optional, and `none` is the label for leaving it out. */
export function countryField(
  catalog: Catalog,
  label = capitalized(placeNoun(catalog)),
  fallback: string = openingPlaces(catalog)[0]!,
  none = 'None',
): Field<string> {
  const [first, ...groups] = placeGroups(catalog);
  const { options } = first!;
  const field = choiceField({
    label,
    noun: placeNoun(catalog),
    options: fallback === '' ? [{ value: '', label: none }, ...options] : options,
    groups,
    fallback,
    resolve: (text) => placeCalled(catalog, text)?.code,
  });
  return { ...field, widget: 'place' };
}

const yearOptions = (catalog: Catalog): Option[] =>
  catalog.years.map((year) => ({ value: String(year), label: yearNamed(catalog, year) }));

/** The last year of the period that a text such as `2020-2022` names. */
function spanCalled(catalog: Catalog, text: string): string | undefined {
  const [, from, to] = /^\s*(\d{1,4})\s*[-–]\s*(\d{1,4})\s*$/.exec(text) ?? [];
  return to && catalog.spans?.[Number(to)] === Number(from) ? to : undefined;
}

/** With no `label` it is the page's one year, and has a slider. */
export function yearField(catalog: Catalog, label?: string): Field<number> {
  const { years, openingYear } = catalog;
  const field = choiceField({
    label: label ?? 'Year',
    noun: 'year',
    options: yearOptions(catalog),
    fallback: String(openingYear),
    resolve: (text) => spanCalled(catalog, text),
  });
  const widget = !label && years.length > 1 ? 'timeline' : undefined;
  return { ...field, widget, schema: field.schema.transform(Number) };
}

/** An end of a span of years, which need not be a year of the data set. */
export function yearLimitField(catalog: Catalog, label: string, fallback: number): Field<number> {
  const year = z
    .string()
    .regex(/^\d{1,4}$/, `Give a year, such as ${fallback}.`)
    .transform(Number);
  const schema = hasSpans(catalog)
    ? z
        .string()
        .transform((text) => spanCalled(catalog, text) ?? text)
        .pipe(year)
    : year;
  return { label, schema, fallback: String(fallback), options: yearOptions(catalog) };
}

export function genderField({ genders }: Catalog): Field<Gender> {
  return choiceField<Gender>({
    label: 'Sex',
    noun: 'sex',
    options: plainOptions(genders),
    fallback: genders[0]!,
    resolve: (text) => genders.find((gender) => gender === parseGender(text)),
  });
}

function dimensionField({ key, label, values }: Dimension): Field<string> {
  return choiceField({
    label,
    noun: key === 'cause' ? 'cause' : 'group',
    options: plainOptions(values),
    fallback: values[0]!,
    resolve: (text) => (values[0] === ALL_GROUPS && isTotalOfGroups(text) ? ALL_GROUPS : undefined),
  });
}

export const dimensionFields = (dimensions: Dimension[]): Record<string, Field<string>> =>
  Object.fromEntries(dimensions.map((dimension) => [dimension.key, dimensionField(dimension)]));
