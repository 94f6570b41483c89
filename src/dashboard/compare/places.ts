// Which places Compare shows: `country1` to `country8`, and the parameters that add to them or take one away.

import * as z from 'zod';
import { listed } from '../../format.ts';
import { byName, type Catalog } from '../../mortality/catalog.ts';
import { WORLD } from '../../mortality/countries.ts';
import { DEATHS } from '../../mortality/metrics.ts';
import { REGIONS, type Region, regionNamed } from '../../mortality/regions.ts';
import { yearLabel } from '../../mortality/spans.ts';
import { choiceField, type Field, NO_CHIP, type Option } from '../../page/field.ts';
import type { Problem } from '../../page/form.ts';
import type { Context } from '../context.ts';
import { countryField, otherPlace, placeNoun } from '../form/fields.ts';

const SLOTS = ([1, 2, 3, 4, 5, 6, 7, 8] as const).map((number) => `country${number}` as const);
const ADDERS = ['add', 'add_largest'] as const;

type Slots = Record<(typeof SLOTS)[number], string>;
type Choice = Slots & Record<(typeof ADDERS)[number] | 'remove', string>;

const countriesOf = ({ places }: Catalog, { countries }: Region): string[] =>
  places
    .filter(({ code, alias }) => countries.includes(code) || countries.includes(alias!))
    .map(({ code }) => code);

const hasSizes = ({ figures }: Catalog): boolean =>
  figures.includes('population') || figures.includes('deaths');

function regionField(catalog: Catalog): Field<string> {
  const regions = REGIONS.filter((region) => hasSizes(catalog) && countriesOf(catalog, region).length > 1);
  const optionsWhere = (chosen: (region: Region) => boolean): Option[] =>
    regions
      .filter(chosen)
      .map(({ code, name }) => ({ value: code, label: name }))
      .sort((a, b) => byName(a.label, b.label));
  return choiceField({
    label: 'Add the largest of',
    noun: 'region',
    options: [{ value: '', label: 'Choose a region' }, ...optionsWhere(({ parent }) => !parent)],
    groups: [
      { label: 'Continents', options: optionsWhere(({ parent }) => parent === WORLD) },
      { label: 'Smaller regions', options: optionsWhere(({ parent = WORLD }) => parent !== WORLD) },
    ],
    fallback: '',
    resolve: (text) => regions.find((region) => region === regionNamed(text))?.code,
    advise: () => (regions.length > 0 ? undefined : 'This data set has no countries to rank by size.'),
  });
}

export function placeFields(catalog: Catalog): Record<keyof Choice, Field<string>> {
  const [required, optional] = [countryField(catalog), countryField(catalog, '', '', 'Add…')];
  const chips = Object.fromEntries(
    SLOTS.map((slot, index) => [
      slot,
      { ...(index < 2 ? required : optional), label: `${required.label} ${index + 1}`, widget: 'chip' },
    ]),
  ) as Record<keyof Slots, Field<string>>;
  const orNone = z.string().transform((text, context) => {
    if (text === NO_CHIP) return text;
    const { data, error } = required.schema.safeParse(text);
    if (error) context.addIssue(error.issues[0]!.message);
    return data!;
  });
  return {
    ...chips,
    country2: {
      ...chips.country2,
      schema: orNone.describe(`A place, or "${NO_CHIP}" to show the first alone.`),
    },
    add: { ...optional, label: `Add a ${placeNoun(catalog)}`, widget: 'adder' },
    add_largest: regionField(catalog),
    remove: { ...optional, label: `Remove a ${placeNoun(catalog)}` },
  };
}

/** A place that is chosen twice is listed twice. */
export const chosenPlaces = (slots: Slots): string[] =>
  SLOTS.map((slot) => slots[slot]).filter((code) => code !== '' && code !== NO_CHIP);

const distinctPlaces = (slots: Slots): string[] => [...new Set(chosenPlaces(slots))];
const isFull = (slots: Slots): boolean => distinctPlaces(slots).length === SLOTS.length;

const inSlots = (codes: string[]): Slots =>
  Object.fromEntries(
    SLOTS.map((slot, index) => [slot, codes[index] ?? (index === 1 ? NO_CHIP : '')]),
  ) as Slots;

/** Carries out `add` and `remove`. The last place stays, and an `add` that finds no room is left for `overLimit`. */
export function addAndRemove<V extends Choice>(given: V, catalog: Catalog, params: URLSearchParams): V {
  const { add, remove } = given;
  const values = params.get('country2')
    ? given
    : { ...given, country2: otherPlace(catalog, ...chosenPlaces({ ...given, country2: '' })) };
  if (!add && !remove) return values;
  const all = [...new Set([...chosenPlaces(values), add])].filter(Boolean);
  const kept = all.length > 1 ? all.filter((code) => code !== remove) : all;
  return { ...values, ...inSlots(kept), add: kept.length > SLOTS.length ? add : '', remove: '' };
}

export const overLimit = (values: Choice): Problem[] =>
  ADDERS.filter((name) => values[name] && isFull(values)).map((name) => ({
    name,
    message: `${name}: The limit is ${SLOTS.length} places. Remove one to add another.`,
  }));

export const placeControls = (catalog: Catalog): string[] => [
  ...SLOTS,
  'add',
  ...(hasSizes(catalog) && catalog.places.filter(({ kind }) => kind === 'country').length > 1
    ? ['add_largest']
    : []),
];

/** Fills the free slots from `add_largest`. Sizes are of the opening year, whatever ages, sex, cause and years are shown. */
export async function addLargest(
  values: Choice,
  { catalog, measure }: Context,
): Promise<{ slots: Slots; notes: string[] }> {
  const region = REGIONS.find(({ code }) => code === values.add_largest);
  if (!region) return { slots: values, notes: [] };
  const { openingYear, genders, causes, ages } = catalog;
  const chosen = distinctPlaces(values);
  const places = countriesOf(catalog, region);
  const selection = { places, years: [openingYear], genders: [genders[0]!], cause: causes[0] };
  const rows = await measure({ ...DEATHS, age_group: ages[0]!.label }, selection);
  const size = rows.some(({ population }) => population !== null) ? 'population' : 'deaths';
  const others = rows.filter(({ country_code }) => !chosen.includes(country_code));
  const added = others
    .filter((row) => row[size] !== null)
    .sort((a, b) => b[size]! - a[size]!)
    .slice(0, SLOTS.length - chosen.length);
  const unsized = others.filter((row) => row[size] === null).map((row) => row.country_name);
  const names =
    added.length > 0
      ? listed(
          added.map((row) => row.country_name),
          SLOTS.length,
        )
      : 'none';
  return {
    slots: inSlots([...chosen, ...added.map((row) => row.country_code)]),
    notes: [
      `Added from ${region.name}, the largest first by ${size} in ${yearLabel(catalog, openingYear)}: ${names}.`,
      ...(unsized.length > 0 ? [`Left out, with no ${size} for that year: ${listed(unsized, 6)}.`] : []),
    ],
  };
}
