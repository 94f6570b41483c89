import { max } from 'd3-array';
import { metricNamed, RATE } from '../../mortality/metrics.ts';
import type { Value } from '../../mortality/observation.ts';
import { isPartial } from '../../mortality/partial-years.ts';
import { isProjected } from '../../mortality/projections.ts';
import { chooseMetric } from '../chosen-metric.ts';
import { definePage } from '../define.ts';
import { lines } from '../figure/marks.ts';
import { lineNames, metricOverYears } from '../figure/over-years.ts';
import { rankingList } from '../figure/ranking.ts';
import { genderField, placeNoun } from '../form/fields.ts';
import { dropUnusedParameters, isCrudeRate, metricControls, metricFields } from '../form/metric-choice.ts';
import { ROUTES } from '../routes.ts';
import { CRUDE_CAUTION, crudeRateCaution } from '../words/crude-rates.ts';
import { lacksMetric } from '../words/lacks.ts';
import { paragraph } from '../words/phrases.ts';
import { yearNamed } from '../words/years.ts';
import { chanceSentence } from './chance-sentence.ts';
import { addAndRemove, addLargest, chosenPlaces, overLimit, placeControls, placeFields } from './places.ts';

export const compare = definePage({
  ...ROUTES.compare,
  name: 'Compare countries',
  section: 'Compare',
  summary: 'Follow up to eight places over time on one chart.',
  overYears: true,

  fields: (catalog) => ({
    ...placeFields(catalog),
    ...metricFields(catalog, RATE),
    gender: genderField(catalog),
  }),
  adjust: (params, catalog, given) => addAndRemove(dropUnusedParameters(params, catalog), catalog, given),
  conflicts: overLimit,
  controls: (params, catalog) => [...placeControls(catalog), ...metricControls(params), 'gender'],

  async build(params, context) {
    const { catalog, link } = context;
    const { age_group, gender } = params;
    const metric = chooseMetric(metricNamed(params.metric), catalog, params);
    const lacking = lacksMetric(metric, catalog);
    if (lacking) return lacking;

    const { slots, notes: notesOnAdded } = await addLargest(params, context);
    const chosen = chosenPlaces(slots);
    const places = [...new Set(chosen)];
    const figure = metricOverYears(
      metric,
      await context.measure(metric, { places, genders: [gender] }),
      catalog,
    );
    const known = figure.rows.filter(({ value }) => value !== null);
    const past = known.filter(({ year }) => !isProjected(catalog, year));
    const partial = new Set(
      past.flatMap(({ year, country_code }) => (isPartial(catalog, year, country_code) ? year : [])),
    );
    const whole = past.filter(({ year }) => !partial.has(year));
    const lastYear = max([whole, past].find(({ length }) => length > 0) ?? known, ({ year }) => year) ?? 0;
    const href = ({ country_code }: Value): string =>
      link(ROUTES.oneCountry, { country_code, age_group, gender });

    const filledSlots = { ...slots, add_largest: '' };
    const caution = isCrudeRate(params, catalog)
      ? crudeRateCaution(ROUTES.compare, { ...params, ...filledSlots }, context)
      : undefined;
    const text = paragraph(chanceSentence(metric, whole, catalog), caution?.text);
    return {
      defaults: params.add_largest ? filledSlots : undefined,
      lead: text ? { ...caution, text } : undefined,
      figures: [
        {
          ...figure,
          id: 'comparison',
          shown: ['country_name', 'year', metric.key],
          marks: [lines(figure.rows, { x: 'year', series: lineNames(figure.rows, catalog), href })],
          style: { size: 'full', color: 0 },
          ranking: rankingList(
            `In ${yearNamed(catalog, lastYear, places)}${isProjected(catalog, lastYear) ? ', projected' : ''}`,
            metric,
            known.filter(({ year }) => year === lastYear),
            href,
            catalog,
          ),
          cautions: [caution && CRUDE_CAUTION],
          notes: [
            ...notesOnAdded,
            places.length < chosen.length &&
              catalog.places.length > 1 &&
              `A ${placeNoun(catalog)} that is chosen twice is drawn once.`,
            ...figure.notes,
          ],
        },
      ],
    };
  },
});
