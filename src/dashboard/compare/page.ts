import { listed } from '../../format.ts';
import { LIFE_EXPECTANCY, metricValue, RATE } from '../../mortality/metrics.ts';
import { chanceSentence } from '../chance-sentence.ts';
import { metricTable } from '../columns.ts';
import { definePage } from '../define.ts';
import { genderField } from '../fields.ts';
import { isProjected } from '../figure-kind.ts';
import { crudeRateCaution } from '../metric-advice.ts';
import { chosenMetric, metricControls, metricFields, settleMetric } from '../metric-choice.ts';
import { placeYearsNamed, reliability } from '../naming.ts';
import { valueNotes } from '../notes.ts';
import { plotted, rankingOf, styleOf } from '../points.ts';
import { placeKinds } from '../ranked-places.ts';
import { ROUTES } from '../routes.ts';
import { inSentence, joined, metricTitle } from '../wording.ts';
import { yearSeries } from '../year-series.ts';
import { chosenPlaces, overLimit, placeControls, placeFields, settlePlaces, withLargest } from './places.ts';

export const compare = definePage({
  ...ROUTES.compare,
  name: 'Compare countries',
  section: 'Compare',
  summary: 'Follow up to eight countries over time on one chart.',
  overYears: true,

  fields: (catalog) => ({
    ...placeFields(catalog),
    ...metricFields(catalog, RATE),
    gender: genderField(catalog),
  }),
  settle: (values, catalog, params) => settlePlaces(settleMetric(values, catalog), catalog, params),
  conflicts: overLimit,
  shown: (values, catalog) => [...placeControls(catalog), ...metricControls(values), 'gender'],

  async build(values, context) {
    const { catalog, placeName, link } = context;
    const { age_group, gender } = values;
    const { metric, basis, lacking, notes } = chosenMetric(values, catalog);
    if (lacking) return lacking;
    const { slots, notes: added } = await withLargest(values, context);
    const filled = { ...slots, add_largest: '' };
    const chosen = chosenPlaces(slots);
    const places = [...new Set(chosen)];
    const measured = await context.measure(metric, { places, genders: [gender], ...basis }, age_group);
    const { rows, span, notes: spanNotes } = yearSeries(metric, measured, catalog);
    const names = places.map((code) => inSentence(placeName(code)));
    const noun = places.every((code) => placeKinds(catalog).get(code) === 'country') ? 'countries' : 'places';
    const where = names.length <= 3 ? listed(names) : `${names.length} ${noun}`;
    const hrefOf = (country_code: string): string =>
      link(ROUTES.oneCountry, { country_code, age_group, gender });
    const known = rows.filter((row) => metricValue(metric, row) !== null);
    const past = known.filter(({ year }) => !isProjected(catalog, year));
    const lastYear = (past.length > 0 ? past : known).reduce((last, { year }) => Math.max(last, year), 0);
    const repeated =
      places.length < chosen.length && catalog.places.length > 1
        ? ['A country that is chosen twice is drawn once.']
        : [];
    const lineNames = new Map(
      places.map((code) => [
        code,
        placeName(code) + reliability(known.filter((row) => row.country_code === code)),
      ]),
    );
    const caution = crudeRateCaution(ROUTES.compare, { ...values, ...filled }, context);
    const text = joined(chanceSentence(metric, past, catalog, basis.reference), caution?.text);

    return {
      defaults: values.add_largest ? filled : undefined,
      lead: text ? { ...caution, text } : undefined,
      figures: [
        {
          id: 'comparison',
          title: metricTitle(metric, where, age_group, gender, span),
          subtitle: metric.explanation,
          ...metricTable(metric, rows, ['country_name', 'year'], basis),
          notes: [
            ...added,
            ...repeated,
            ...notes,
            ...spanNotes,
            ...valueNotes(metric, rows, placeYearsNamed, catalog),
          ],
          chart: {
            kind: 'line',
            size: 'full',
            xScale: 'year',
            floating: metric === LIFE_EXPECTANCY,
            ...styleOf(metric),
            color: 0,
            points: rows.map((row) => ({
              x: row.year,
              series: lineNames.get(row.country_code),
              ...plotted(metric, row),
              href: hrefOf(row.country_code),
            })),
          },
          ranking: rankingOf(
            `In ${lastYear}${isProjected(catalog, lastYear) ? ', projected' : ''}`,
            metric,
            known.filter(({ year }) => year === lastYear),
            hrefOf,
          ),
        },
      ],
    };
  },
});
