import * as z from 'zod';
import { capitalized } from '../format.ts';
import { byName } from '../mortality/catalog.ts';
import { FEW_DEATHS } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import type { Value } from '../mortality/observation.ts';
import { highestFirst, rank } from '../mortality/rank.ts';
import { hasChance } from '../mortality/reliability.ts';
import { choiceField, type Field } from '../page/field.ts';
import { type MetricValues, measureBasics } from './basic-metrics.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { metricColumns } from './figure/columns.ts';
import { bars } from './figure/marks.ts';
import { chanceOfOrder, rankedPlaces } from './figure/ranking.ts';
import type { FigureSpec } from './figure/spec.ts';
import { ageField } from './form/age-field.ts';
import { genderField, yearField } from './form/fields.ts';
import { atLevel, levelFields } from './form/level-field.ts';
import { ROUTES } from './routes.ts';
import { nameForPlaces, placesNamed } from './words/naming.ts';

const MAX_TOP = 250;
const MAX_BARS = 400;

const sortField = choiceField({
  label: 'Sort by',
  noun: 'order',
  options: [
    { value: 'value', label: 'Value' },
    { value: 'name', label: 'Name' },
  ],
  fallback: 'value',
});

const topField: Omit<Field<string>, 'label'> = {
  schema: z.string().refine((text) => text === '' || (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_TOP), {
    error: `Give a whole number from 1 to ${MAX_TOP}.`,
  }),
  fallback: '',
  options: [
    { value: '', label: 'All' },
    ...[10, 20, 50].map((count) => ({ value: String(count), label: `Top ${count}` })),
  ],
};

interface Params {
  age_group: string;
  gender: Gender;
  year: number;
  sort: string;
  top: string;
}

function everyCountry(
  { metric, values }: MetricValues,
  { age_group, gender, year, sort, top }: Params,
  { catalog, link }: Context,
): FigureSpec {
  const peers = rankedPlaces(catalog);
  const { ranked, unranked } = rank(values.filter(peers.has));
  // Unreliable values get bars only where there are no others.
  const leftOut = new Set(ranked.length > 0 ? unranked : []);
  const hasBar = (one: Value): boolean => peers.has(one) && !leftOut.has(one);
  const inOrder = (some: Value[]): Value[] =>
    sort === 'name' ? some.toSorted((a, b) => byName(a.country_name, b.country_name)) : some;

  const listed = top ? (ranked.length > 0 ? ranked : unranked).slice(0, Number(top)) : highestFirst(values);
  const withBars = listed.filter(hasBar);
  const isCut = withBars.length > MAX_BARS;
  const { caution, noExtremes } = chanceOfOrder(metric, ranked, catalog);
  return {
    id: metric.key,
    subject: {
      what: metric,
      scope: top ? `, top ${peers.count(listed.length)}` : ` by ${peers.noun}`,
      age_group,
      gender,
      years: [year],
    },
    subtitle:
      metric.explanation + (isCut ? `, for the ${MAX_BARS} highest of ${peers.count(withBars.length)}` : ''),
    rows: inOrder(listed),
    ...metricColumns(metric),
    shown: ['country_code', 'country_name', metric.key],
    marks: [
      bars(inOrder(withBars.slice(0, MAX_BARS)), {
        x: top ? 'country_name' : 'country_code',
        name: 'country_name',
        href: ({ country_code }) => link(ROUTES.oneCountry, { country_code, age_group, gender, year }),
      }),
    ],
    style: { size: top ? 'half' : 'wide', horizontal: Boolean(top), noExtremes },
    cautions: [caution, leftOut.size > 0 && `Not shown, for too few deaths: ${peers.count(leftOut.size)}.`],
    notes: [
      caution,
      peers.noteOnOthers(values),
      leftOut.size > 0 &&
        `Not ranked, as their rates rest on ${hasChance(catalog) ? `fewer than ${FEW_DEATHS} deaths` : 'a few rounded estimates of deaths'}: ${placesNamed([...leftOut])}.`,
    ],
    noted: inOrder(withBars),
  };
}

export const allCountries = definePage({
  ...ROUTES.allCountries,
  name: 'All countries',
  section: 'World',
  summary: 'Every place side by side in one year, by deaths and by death rate.',
  fields: (catalog) => ({
    age_group: ageField(catalog),
    gender: genderField(catalog),
    year: yearField(catalog),
    sort: sortField,
    top: {
      ...topField,
      label: 'place_level' in levelFields(catalog) ? 'Show' : capitalized(rankedPlaces(catalog).plural),
    },
    ...levelFields(catalog),
  }),

  async build(params, whole) {
    const context = atLevel(whole, params.place_level);
    const { age_group, gender, year } = params;
    const measured = await measureBasics({ years: [year], genders: [gender] }, age_group, context);
    return {
      name: nameForPlaces('All countries', context.catalog),
      figures: measured.map((one) => everyCountry(one, params, context)),
    };
  },
});
