import type { MapChart } from '../charts/figure.ts';
import { world } from '../charts/world.ts';
import type { Gender } from '../mortality/gender.ts';
import { LIFE_EXPECTANCY, type Metric, metricNamed, metricValue } from '../mortality/metrics.ts';
import type { Measurement } from '../mortality/observation.ts';
import { binSample } from './bin-sample.ts';
import { metricTable } from './columns.ts';
import { type Context, definePage, type UnsourcedPanel } from './define.ts';
import { genderField, yearField } from './fields.ts';
import { crudeRateCaution, ignoredAgeNotes } from './metric-advice.ts';
import { chosenMetric, metricControls, metricFields, settleMetric } from './metric-choice.ts';
import { placesNamed } from './naming.ts';
import { valueNotes } from './notes.ts';
import { plotted, rankingOf, styleOf } from './points.ts';
import { rankedPlaces } from './ranked-places.ts';
import { ROUTES } from './routes.ts';
import { type Basis, worded } from './shown-metrics.ts';
import { metricTitle } from './wording.ts';

interface MapChoice {
  year: number;
  age_group: string;
  gender: Gender;
  basis?: Basis;
  sample?: number[];
}

const RAMPS: Partial<Record<Metric['key'], MapChart['ramp']>> = {
  life_expectancy: 'cool',
  mortality_ratio: 'diverging',
};

export function mapFigure(
  chosen: Metric,
  rows: Measurement[],
  { year, age_group, gender, basis = {}, sample }: MapChoice,
  { catalog, link }: Context,
): UnsourcedPanel {
  const [metric, peers] = [worded(chosen, catalog, age_group, basis), rankedPlaces(catalog)];
  const hrefOf = (country_code: string): string => link(ROUTES.country, { country_code, year, gender });
  const alike = rows.filter(peers.has);
  const mapped = rows.filter((row) => world().shapes.has(row.country_code));
  const unmapped = alike.filter((row) => !world().shapes.has(row.country_code));
  const isOffMap = mapped.length === 0 && rows.some((row) => metricValue(metric, row) !== null);
  return {
    id: 'map',
    title: metricTitle(metric, '', age_group, gender, String(year)),
    subtitle: metric.explanation,
    ...metricTable(metric, rows, ['country_code', 'country_name'], basis),
    notes: [
      ...ignoredAgeNotes(metric, age_group),
      ...peers.notes(rows),
      ...valueNotes(metric, alike, placesNamed, catalog),
      ...(unmapped.length > 0 ? [`In the ranking but not on the map: ${placesNamed(unmapped)}.`] : []),
    ],
    undrawn: isOffMap ? 'The map shows countries, and none of these places is one.' : undefined,
    chart: {
      kind: 'map',
      size: 'full',
      ramp: RAMPS[metric.key] ?? 'warm',
      binSample: sample,
      ...styleOf(metric),
      points: mapped.map((row) => ({
        x: row.country_code,
        name: row.country_name,
        ...plotted(metric, row),
        href: hrefOf(row.country_code),
      })),
    },
    ranking: rankingOf(`Highest first, ${year}`, metric, alike, hrefOf),
  };
}

export const map = definePage({
  ...ROUTES.map,
  name: 'Map',
  section: 'World',
  summary: 'Any measure across the world, with every country ranked.',
  fields: (catalog) => ({
    ...metricFields(catalog, LIFE_EXPECTANCY),
    year: yearField(catalog),
    gender: genderField(catalog),
  }),
  settle: settleMetric,
  shown: (values) => [...metricControls(values), 'gender', 'year'],

  async build(values, context) {
    const { year, age_group, gender } = values;
    const { metric, basis, lacking } = chosenMetric(values, context.catalog);
    if (lacking) return lacking;
    const selection = { genders: [gender], ...basis };
    const rows = await context.measure(metric, { ...selection, years: [year] }, age_group);
    const isBlank = rows.every((row) => metricValue(metric, row) === null);
    const sample = isBlank ? undefined : await binSample(metric, selection, age_group, context);
    return {
      lead: crudeRateCaution(ROUTES.map, values, context),
      figures: [mapFigure(metricNamed(values.metric), rows, { ...values, basis, sample }, context)],
    };
  },
});
