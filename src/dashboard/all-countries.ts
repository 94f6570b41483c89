import * as z from 'zod';
import { capitalized } from '../format.ts';
import { byName, type Catalog } from '../mortality/catalog.ts';
import { FEW_DEATHS, flagsWeighing, wordsOf } from '../mortality/flags.ts';
import type { Gender } from '../mortality/gender.ts';
import type { Value } from '../mortality/observation.ts';
import { isPartial } from '../mortality/partial-years.ts';
import { highestFirst, isUnranked, rank } from '../mortality/rank.ts';
import { hasChance } from '../mortality/reliability.ts';
import { choiceField, type Field } from '../page/field.ts';
import { type MetricValues, measureBasics } from './basic-metrics.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { metricColumns } from './figure/columns.ts';
import { bars } from './figure/marks.ts';
import { isWidespread } from './figure/notes.ts';
import { barNames, chanceOfOrder, rankedPlaces } from './figure/ranking.ts';
import type { FigureSpec } from './figure/spec.ts';
import { ageField } from './form/age-field.ts';
import { countryField, genderField, yearField } from './form/fields.ts';
import { atLevel, levelFields } from './form/level-field.ts';
import { isCrudeRate } from './form/metric-choice.ts';
import { ROUTES } from './routes.ts';
import { CRUDE_CAUTION } from './words/crude-rates.ts';
import { valueClause } from './words/finding.ts';
import { nameForPlaces, placeInSentence, placesNamed } from './words/naming.ts';
import { metricInSentence, paragraph } from './words/phrases.ts';
import { rankAmong, rankPhrase } from './words/rank.ts';
import { warning } from './words/warnings.ts';

const MAX_TOP = 250;
const MAX_BARS = 400;
/** More bars than this stand in columns, across the whole page. */
const MAX_IN_ONE_COLUMN = 60;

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
  country_code: string;
}

function everyCountry(
  { metric, values }: MetricValues,
  { age_group, gender, year, sort, top, country_code: chosen }: Params,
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
  const inColumns = withBars.length > MAX_IN_ONE_COLUMN;
  const { alike, noExtremes } = chanceOfOrder(metric, ranked, catalog);
  const whyLeftOut = `Not ranked, as their rates rest on ${hasChance(catalog) ? `fewer than ${FEW_DEATHS} deaths` : 'a few rounded estimates of deaths'}: ${placesNamed([...leftOut])}.`;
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
        x: barNames(withBars, catalog),
        marked: ({ country_code }) => country_code === chosen,
        href: ({ country_code }) => link(ROUTES.oneCountry, { country_code, age_group, gender, year }),
      }),
    ],
    style: { size: inColumns ? 'wide' : 'half', horizontal: true, inColumns, noExtremes },
    cautions: [
      isCrudeRate({ metric: metric.name, age_group }, catalog) && CRUDE_CAUTION,
      leftOut.size > 0 && `Not shown, for too few deaths: ${peers.count(leftOut.size)}.`,
    ],
    notes: [
      alike,
      peers.noteOnOthers(values),
      leftOut.size > 0 && (isWidespread([...leftOut], values) ? warning(whyLeftOut) : whyLeftOut),
    ],
    noted: inOrder(withBars),
  };
}

/** A chosen place may be far down its chart, so a sentence gives its value and says where to look. */
function chosenSentence({ metric, values }: MetricValues, code: string, catalog: Catalog): string {
  const own = values.find(({ country_code }) => country_code === code);
  const where = placeInSentence(catalog, code);
  if (own?.value == null) {
    const [reason] = own ? flagsWeighing(own, 'withholds') : [];
    return `${metric.noun} cannot be given for ${where}: ${wordsOf(reason ?? { code: 'no-data' })}.`;
  }
  if (isUnranked(own))
    return `${capitalized(metricInSentence(metric))} in ${where} rests on too few deaths to rely on.`;
  const peers = rankedPlaces(catalog);
  const isPart = isPartial(catalog, own.year, code);
  const position = peers.has(own) && !isPart && rankAmong(metric, own, values.filter(peers.has), catalog);
  const more = position
    ? `, ${rankPhrase(position, catalog, 'the ')}`
    : isPart
      ? ', in a part of the year'
      : '';
  return `${capitalized(valueClause(metric, own, where, catalog))}${more}.`;
}

export const allCountries = definePage({
  ...ROUTES.allCountries,
  name: 'All countries',
  section: 'World',
  summary: 'Every place side by side in one year, by deaths and by death rate.',
  fields: (catalog) => ({
    country_code: { ...countryField(catalog, 'Highlight', ''), lenient: true },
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
    const { age_group, gender, year, country_code } = params;
    const measured = await measureBasics({ years: [year], genders: [gender] }, age_group, context);
    return {
      name: nameForPlaces('All countries', context.catalog),
      lead: country_code
        ? { text: paragraph(...measured.map((one) => chosenSentence(one, country_code, context.catalog))) }
        : undefined,
      figures: measured.map((one) => everyCountry(one, params, context)),
    };
  },
});
