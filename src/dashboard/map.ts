import { roundBreaks } from '../charts/kinds/bins.ts';
import { LIFE_EXPECTANCY, metricNamed } from '../mortality/metrics.ts';
import type { Value } from '../mortality/observation.ts';
import { isSound } from '../mortality/rank.ts';
import { spanLength } from '../mortality/spans.ts';
import { type ChosenMetric, chooseMetric } from './chosen-metric.ts';
import type { Context } from './context.ts';
import { definePage } from './define.ts';
import { isOnMap } from './figure/marks.ts';
import { metricMap } from './figure/metric-map.ts';
import { genderField, yearField } from './form/fields.ts';
import { atLevel, levelFields } from './form/level-field.ts';
import { dropUnusedParameters, isCrudeRate, metricControls, metricFields } from './form/metric-choice.ts';
import { ROUTES } from './routes.ts';
import { CRUDE_CAUTION, crudeRateCaution } from './words/crude-rates.ts';
import { lacksMetric } from './words/lacks.ts';

/** The default year's breaks serve every year, so that a colour keeps its meaning. There are none where its values are all alike, or are counts over another length of time. */
async function breaksOfDefaultYear(
  metric: ChosenMetric,
  shown: Value[],
  context: Context,
): Promise<number[] | undefined> {
  const { year, gender } = shown[0]!;
  const { catalog } = context;
  const { openingYear } = catalog;
  if (metric.quantity === 'count' && spanLength(catalog, year) !== spanLength(catalog, openingYear))
    return undefined;
  const values =
    year === openingYear ? shown : await context.measure(metric, { years: [openingYear], genders: [gender] });
  const breaks = roundBreaks(
    values.filter((one) => isOnMap(one, catalog) && isSound(one)).map(({ value }) => value!),
  );
  return breaks.length > 0 ? breaks : undefined;
}

export const map = definePage({
  ...ROUTES.map,
  name: 'Map',
  section: 'World',
  summary: 'Any measure on a map, with every place ranked.',
  fields: (catalog) => ({
    ...metricFields(catalog, LIFE_EXPECTANCY),
    year: yearField(catalog),
    gender: genderField(catalog),
    ...levelFields(catalog),
  }),
  adjust: dropUnusedParameters,
  controls: (params) => [
    ...metricControls(params),
    ...(params.place_level ? ['place_level'] : []),
    'gender',
    'year',
  ],

  async build(params, whole) {
    const context = atLevel(whole, params.place_level);
    const { catalog } = context;
    const metric = chooseMetric(metricNamed(params.metric), catalog, params);
    const lacking = lacksMetric(metric, catalog);
    if (lacking) return lacking;
    const values = await context.measure(metric, { years: [params.year], genders: [params.gender] });
    const breaks = metric.breaks ?? (await breaksOfDefaultYear(metric, values, context));
    const [figure, isCrude] = [
      metricMap({ ...metric, breaks }, values, context),
      isCrudeRate(params, catalog),
    ];
    return {
      lead: isCrude ? crudeRateCaution(ROUTES.map, params, context) : undefined,
      figures: [{ ...figure, cautions: [isCrude && CRUDE_CAUTION] }],
    };
  },
});
